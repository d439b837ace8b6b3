// The Python module and the example receivers, as a user would run them.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ask, REACTING, SCENARIO, serving } from '../server/harness.js';
import { CLI, fadecast, rendered, ROOT, run, scenarioFile, scratch } from '../support/cli.js';
import { needing, PYTHON } from '../support/interop.js';
import { blocksOf } from '../support/markdown.js';
import { PYTHON_ENV } from './flowgraphs/python.js';

const test = needing('python:numpy', 'python:websockets');
const RECEIVER = join(ROOT, 'examples/qpsk_receiver.py');

async function python(args, env = {}, options = {}) {
  const result = await run(PYTHON, args, { env: { ...PYTHON_ENV, ...env }, ...options });
  expect({ code: result.code, stderr: result.stderr }).toEqual({ code: 0, stderr: '' });
  return result;
}
/** Runs a program against a server, and returns the JSON that it prints. */
async function script({ url }, text) {
  const program = `import fadecast, json, numpy as np\nserver = fadecast.Server()\n${text}`;
  return JSON.parse((await python(['-c', program], { FADECAST_URL: url })).text);
}

needing(
  'python:pip',
  'python:setuptools',
  'python:wheel',
  'python:numpy',
  'python:websockets',
)('pip installs the module from its folder, with its types and the package’s version', async () => {
  const [source, target] = [scratch(), scratch()];
  cpSync(join(ROOT, 'python'), source, { recursive: true });
  const flags = ['--no-build-isolation', '--no-deps', '--no-index', '--target', target];
  const { code, stderr } = await run(PYTHON, ['-m', 'pip', 'install', ...flags, source]);
  expect(code, stderr).toBe(0);
  const program = 'import fadecast, importlib.metadata as m; print(m.version("fadecast"), fadecast.__file__)';
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect((await python(['-c', program], { PYTHONPATH: target })).text).toContain(`${version} ${target}`);
  expect(readFileSync(join(target, 'fadecast/py.typed'), 'utf8')).toBe('');
});

test('blocks hold aligned arrays, the verbs steer, and bits go back', async () => {
  const scenario = { ...REACTING, noise: undefined, interferers: [{ powerDb: 0, on: false }] };
  const server = await serving(scenario, { run: { samples: 200_000 } });
  const seen = await script(
    server,
    `
starts = [server.set_weather("rain", at=0.05, ramp=0), server.follow_script(at="60ms"), server.send("unlocked"),
          server.set_state("rain", {"powerDb": np.float32(-3)}, at=0.01), server.set_snr(None, at=0.02),
          server.set_interferer("tone", False), server.drop(4, at=0.199996, fill="cut"), server.pause(), server.resume()]
with server.scorer() as scorer, server.stream(gains=True, clean=True, bits=True) as stream:
    blocks = list(stream)
    y, h, x, bits = (np.concatenate([getattr(b, key) for b in blocks]) for key in ("iq", "gains", "clean", "bits"))
    decided = np.column_stack([x[::4].real, x[::4].imag]).ravel() < 0
    wrong = int(np.sum(decided != bits))
    decided[20000:20070:10] ^= True
    scorer.send(decided)
    score = scorer.score()
print(json.dumps(dict(starts=starts, samples=len(y), misfit=float(abs(y - h * x).max()), wrong=wrong, score=score,
    source=stream.source, weather=[e["state"] for b in blocks for e in b.events if e["type"] == "weather"])))`,
  );
  expect(seen).toMatchObject({
    starts: [50_000, 60_000, 0, 10_000, 20_000, 0, 199_996, 0, 0],
    samples: 199_996,
    wrong: 0,
    score: { locked: true, errors: 7 },
    source: { modulation: 'qpsk', symbolRate: 250e3 },
    weather: ['clear', 'rain', 'clear'],
  });
  expect(seen.misfit).toBeLessThan(1e-6);
});

test('refusals and gaps are errors with a code', async () => {
  const server = await serving({ ...SCENARIO, source: { type: 'tone' } }, { run: { pace: 'realtime' } });
  const codes = await script(
    server,
    `
import time
def code(action):
    try:
        action()
    except fadecast.FadecastError as error:
        return error.code
def dawdle():
    with server.stream() as stream:
        while server.status()["droppedSamples"] == 0:
            time.sleep(0.05)
        for block in stream:
            pass
print(json.dumps([code(lambda: server.set_weather("rian")), code(lambda: server.stream(bits=True)), code(dawdle),
                  code(lambda: fadecast.fade([1], 1e3, command=["no-such-command"]))]))`,
  );
  expect(codes).toEqual(['UNKNOWN_STATE', 'BAD_QUERY', 'GAP', 'NO_COMMAND']);
});

test('fade gives what render gives', async () => {
  const input = await rendered(['demo', '--samples', '5000']);
  const program = `import fadecast, sys, numpy as np
x = np.frombuffer(sys.stdin.buffer.read(), "<c8").astype(complex)
y = fadecast.fade(x, 48e3, seed=3, settings={"weather.state": "rain", "noise.snrDb": 10}, command=sys.argv[1:])
sys.stdout.buffer.write(y.tobytes())`;
  const { stdout } = await python(['-c', program, process.execPath, CLI], {}, { input });
  const flags =
    '--input - --input-format cf32 --sample-rate 48k --seed 3 --set weather.state=rain --set noise.snrDb=10';
  expect(stdout).toHaveLength(input.length);
  expect(stdout.equals(await rendered(flags.split(' '), { input }))).toBe(true);
});

test.each(blocksOf('docs/python.md', 'python'))('program %# in the docs runs', async (program) => {
  const { url } = await serving(SCENARIO, { run: program.includes('stream(') ? { samples: 100_000 } : {} });
  const bin = scratch();
  writeFileSync(join(bin, 'fadecast'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
    mode: 0o755,
  });
  expect((await python(['-c', program], { FADECAST_URL: url, PATH: bin })).text).toMatch(/\d/);
});

/** Q(√(2·Eb/N0)) at 6 dB, and at 1 dB less. */
const [THEORY, ONE_DB_WORSE] = [2.388e-3, 5.954e-3];
const CLEAR = {
  seed: 1,
  sampleRate: 400e3,
  duration: 2,
  source: { type: 'qpsk', symbolRate: 100e3 },
  noise: { ebN0Db: 6 },
  phase: 1,
  delay: '13.3us',
  receiver: { frequencyOffsetHz: 1500, clockErrorPpm: 30 },
};

test.each([400e3, 259e3, 200e3])(
  'the example receiver is within 1 dB of theory in clear weather, on a file at %i S/s',
  async (sampleRate) => {
    const path = scenarioFile({ ...CLEAR, sampleRate });
    const flags = ['-', '--sample-rate', `${sampleRate}`, '--symbol-rate', '100e3'];
    const { stdout } = await python([RECEIVER, ...flags], {}, { input: await rendered([path]) });
    const score = JSON.parse(
      (await fadecast(['score', path, '--bits', '-', '--json'], { input: stdout })).text,
    );
    expect(score).toMatchObject({ slips: 0, bits: expect.toSatisfy((bits) => bits > 399_000) });
    expect(score.errors / score.bits).toSatisfy((ber) => ber > 0.8 * THEORY && ber < ONE_DB_WORSE);
    expect(score.lossDb).toBeLessThan(1);
  },
);

test('the example receiver is scored live, and has under 100 lines', async () => {
  const server = await serving(CLEAR);
  expect((await ask(server, '/api/status')).receiver).toBeUndefined();
  expect((await python([RECEIVER, server.url.replace('http', 'ws')])).text).toMatch(/'locked': True/);
  await server.done;
  const { bits, ber } = server.status().receiver;
  expect(bits).toBeGreaterThan(390_000);
  expect(ber).toSatisfy((rate) => rate > 0.8 * THEORY && rate < ONE_DB_WORSE);
  expect(readFileSync(RECEIVER, 'utf8').split('\n').length).toBeLessThan(100);
});
