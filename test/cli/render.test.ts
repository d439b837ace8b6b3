import { copyFileSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { progressLine } from '../../src/cli/progress.js';
import { fade } from '../../src/emulator/fade.js';
import * as cli from '../support/cli.js';
import { emulate, phasor, samplesOf } from '../support/signals.js';

const { bytesOf, CLI, fadecast, rendered, run, scenarioFile, scratch, startFadecast } = cli;

const timeline = ['clear', 'rain', 'cloudy.full'].map((state, index) => ({ at: index / 10, state }));
const SCENARIO = {
  seed: 7,
  sampleRate: 1e5,
  duration: 3,
  source: { type: 'qpsk', symbolRate: 38_625 },
  noise: { snrDb: 10 },
  weather: { timeline, loop: 0.35 },
};
const RECORDING = samplesOf(70_000, (n) => phasor(1e-6 * n * n).map((value) => value / 4));

function recordingIn(folder, name = 'in.cf32') {
  writeFileSync(join(folder, name), bytesOf(RECORDING));
  return join(folder, name);
}

test('samples, gains and events are the library’s, with any number of threads', async () => {
  const wanted = await emulate(SCENARIO, { startSample: 15_000 });
  for (const more of [
    ['--threads', '1'],
    ['--threads', '3', '--block-size', '5000'],
  ]) {
    const cwd = scratch();
    const outputs = ['-o', 'y.cf32', '--gains', 'h.cf32', '--events', 'e.jsonl'];
    const result = await fadecast(
      ['render', scenarioFile(SCENARIO), '--start', '150ms', ...outputs, ...more],
      { cwd },
    );
    expect(result).toMatchObject({
      code: 0,
      text: '',
      stderr: expect.stringContaining('wrote 285000 samples'),
    });
    expect(readFileSync(join(cwd, 'y.cf32')).equals(bytesOf(wanted.iq))).toBe(true);
    expect(readFileSync(join(cwd, 'h.cf32')).equals(bytesOf(wanted.gains))).toBe(true);
    const lines = readFileSync(join(cwd, 'e.jsonl'), 'utf8').trimEnd().split('\n');
    expect(lines[0]).toBe('{"type":"weather","sample":15000,"state":"rain"}');
    expect(lines.map((line) => JSON.parse(line))).toEqual(wanted.events);
  }
});

test.each(['1', '2'])(
  'on %s thread(s), --bits are the signs of --clean at the peaks of its symbols',
  async (threads) => {
    const cwd = scratch();
    // At this roll-off, the echoes of a pulse are too weak to turn another's sign.
    const source = { type: 'qpsk', symbolRate: 25_000, rolloff: 1 };
    const args = ['--start-sample', '1001', '--samples', '600000', '--threads', threads];
    const files = ['-o', 'y.cf32', '--clean', 'x.cf32', '--bits', 'sent.bits'];
    await fadecast(['render', scenarioFile({ ...SCENARIO, source }), ...args, ...files], { cwd });
    const clean = cli.floatsOf(readFileSync(join(cwd, 'x.cf32')));
    expect(clean).toHaveLength(1_200_000);
    // Symbol k peaks at sample 4k, so the first in the stretch is 3 samples in.
    const signs = Buffer.alloc(300_000).map((_, bit) =>
      Number(clean[2 * (3 + 4 * (bit >> 1)) + (bit & 1)] < 0),
    );
    expect(readFileSync(join(cwd, 'sent.bits')).equals(signs)).toBe(true);
  },
);

test('drops are cut from the file, and the log, the events and the annotations say where', async () => {
  const cwd = scratch();
  const drops = [
    { at: 1, samples: 300 },
    { at: 2, samples: 50, fill: 'zeros' },
    { at: 2.999, samples: 5000 },
  ];
  const args = ['-o', 'y.sigmf-meta', '--events', 'e.jsonl', '--threads', '2'];
  const { stderr } = await fadecast(['render', scenarioFile({ ...SCENARIO, receiver: { drops } }), ...args], {
    cwd,
  });
  const whole = Buffer.from(bytesOf((await emulate(SCENARIO)).iq)).fill(0, 8 * 200_000, 8 * 200_050);
  const wanted = Buffer.concat([whole.subarray(0, 8 * 100_000), whole.subarray(8 * 100_300, 8 * 299_900)]);
  expect(readFileSync(join(cwd, 'y.sigmf-data')).equals(wanted)).toBe(true);
  expect(stderr).toMatch(
    /300 samples cut at 1s, which is sample 100000 .*\n.*50 samples zeroed at 2s, which is sample 199700 /,
  );
  expect(readFileSync(join(cwd, 'e.jsonl'), 'utf8')).toContain(
    '{"type":"drop","sample":100000,"samples":300,"fill":"cut"}',
  );
  const { annotations } = JSON.parse(readFileSync(join(cwd, 'y.sigmf-meta'), 'utf8'));
  const marked = annotations.filter((note) => /drop/.test(note['core:label']));
  expect(marked.map((note) => note['core:sample_start'])).toEqual([100_000, 199_700, 299_600]);
  expect((await rendered([join(cwd, 'y.sigmf-meta')])).equals(wanted)).toBe(true);
});

test('a file, threads on it, and a pipe split mid-sample give the same bytes', async () => {
  const args = [scenarioFile(SCENARIO), '--format', 'cs16', '--set', 'delay=13.5us'];
  const input = recordingIn(scratch());
  const wanted = await rendered([...args, '--input', input]);
  expect(wanted).toHaveLength(4 * 70_000);
  expect(
    (await rendered([...args, '--input', input, '--threads', '2', '--block-size', '999'])).equals(wanted),
  ).toBe(true);

  const { child, done } = startFadecast([
    'render',
    ...args,
    '--input',
    '-',
    '--input-format',
    'cf32',
    '-o',
    '-',
  ]);
  const bytes = Buffer.concat([bytesOf(RECORDING), Buffer.alloc(3)]);
  for (let at = 0; at < bytes.length; at += 70_001) {
    await new Promise((resolve) => child.stdin.write(bytes.subarray(at, at + 70_001), resolve));
  }
  child.stdin.end();
  expect((await done).stdout.equals(wanted)).toBe(true);
  expect((await done).stderr).toMatch(/warning: .*mid-sample/);
});

test('a drawn seed is printed, and repeats the run', async () => {
  const { stdout, stderr } = await fadecast(['render', '--samples', '100', '-o', '-']);
  const [, seed] = /--seed (\d+)/.exec(stderr);
  expect((await rendered(['--samples', '100', '--seed', seed])).equals(stdout)).toBe(true);
  expect((await rendered(['--samples', '100'])).equals(stdout)).toBe(false);
});

test('a scenario’s path counts from its folder, and the file’s name gives the rate', async () => {
  const folder = join(scratch(), 'météo');
  mkdirSync(folder);
  recordingIn(folder, 'in_250k.cf32');
  writeFileSync(join(folder, 's.yaml'), 'seed: 1\nsampleRate: 1M\nsource: { path: in_250k.cf32 }');
  const { stdout, stderr } = await fadecast(['render', join(folder, 's.yaml'), '-o', '-']);
  expect(stderr).toMatch(/disagree: using 250 kS\/s from the file's name, not 1 MS\/s from the scenario/);
  expect(stdout.equals(bytesOf(fade({ seed: 1, sampleRate: '250k' }, RECORDING)))).toBe(true);
});

test('a SigMF recording renders itself again, and reads nothing outside its folder unasked', async () => {
  const [cwd, elsewhere] = [scratch(), scratch()];
  const input = recordingIn(cwd, 'in_250k.cf32');
  const flags = [
    '--input',
    input,
    '--sample-rate',
    '300k',
    '--set',
    'noise.snrDb=3',
    '--start',
    '0.1',
    '--format',
    'cu8',
  ];
  await fadecast(['render', ...flags, '-o', 'a.sigmf-meta'], { cwd });
  const wanted = readFileSync(join(cwd, 'a.sigmf-data'));
  expect((await rendered([join(cwd, 'a.sigmf-meta')])).equals(wanted)).toBe(true);

  const meta = join(elsewhere, 'b.sigmf-meta');
  writeFileSync(
    meta,
    readFileSync(join(cwd, 'a.sigmf-meta'), 'utf8').replace('"in_250k.cf32"', JSON.stringify(input)),
  );
  copyFileSync(join(cwd, 'a.sigmf-data'), join(elsewhere, 'b.sigmf-data'));
  expect(await fadecast(['render', meta, '-o', '-'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/outside.*--input/),
  });
  expect((await rendered([meta, '--input', input])).equals(wanted)).toBe(true);
});

test.each([
  [['bad.yaml'], /bad\.yaml:2: noise\.snr: .*Did you mean "snrDb"/],
  [['dmeo'], /no file dmeo.*Did you mean "demo"/],
  [['demo', '--set', 'states.rain.dopplerHz=1M'], /--set: states\.rain\.dopplerHz: .*too high/],
  [['demo', '--duration', '5m'], /--duration: .*ambiguous/],
  [['demo', '--start', '1', '--start-sample', '1'], /Keep one/],
  [['storm', '--start', '1h'], /past the end of the scenario/],
  [['demo', '--format', 'f64'], /--format: .*cf32, cs16/],
  [['demo', '--threads', '0'], /--threads is 0/],
  [['demo', '--samples', '9', '--bits', 'b.bits', '--clean', 'b.bits'], /Two outputs would go to .*b\.bits/],
  [['demo', '--samples', '9', '--bits', 'b.npy'], /--bits writes one raw byte/],
  [['--samples', '9', '--bits', 'b.bits'], /tone/],
  [['demo'], /no end.*--duration/],
  [['--input', 'none.cu8'], /none\.cu8/],
  [['--input', 'in.cf32'], /sample rate of in\.cf32.*--sample-rate/],
  [['--input', '-', '--sample-rate', '1M'], /--input-format/],
  [['--input', 'nan.cf32', '--sample-rate', '1M'], /sample 69000 is NaN.*unchanged/],
  [['--input', 'nan.cf32', '--sample-rate', '1M', '--threads', '2'], /sample 69000 is NaN/],
  [['--input', 'link.cf32', '--sample-rate', '1M'], /also an input/],
  [['demo', '--samples', '1', '--events', 'nowhere/e'], /folder does not exist/],
])('%j exits 2, says why, and leaves the old output', async (args, message) => {
  const cwd = scratch();
  recordingIn(cwd);
  linkSync(recordingIn(cwd, 'old.cf32'), join(cwd, 'link.cf32'));
  writeFileSync(join(cwd, 'nan.cf32'), bytesOf(RECORDING.with(138_000, NaN)));
  writeFileSync(join(cwd, 'bad.yaml'), 'noise:\n  snr: 3');
  const { code, stderr } = await fadecast(['render', ...args, '-o', 'old.cf32'], { cwd });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(code).toBe(2);
  expect(readFileSync(join(cwd, 'old.cf32')).equals(bytesOf(RECORDING))).toBe(true);
  expect(readdirSync(cwd)).toHaveLength(5);
});

test.each(['1', '2'])('a closed pipe ends %s thread(s) quietly', async (threads) => {
  const script = 'set -o pipefail; "$0" "$1" render demo --threads "$2" -o - | head -c 100';
  const { code, stdout, stderr } = await run('bash', ['-c', script, process.execPath, CLI, threads]);
  expect({ code, bytes: stdout.length, stderr }).toEqual({ code: 0, bytes: 100, stderr: '' });
});

test('clipping is counted', async () => {
  const args = [
    '--samples',
    '9',
    '--set',
    'outputScale=2',
    '--set',
    'states.clear.model=none',
    '--format',
    'cs8',
  ];
  expect((await fadecast(['render', ...args, '-o', '-'])).stderr).toMatch(
    /warning: 9 samples \(100 %\) were clipped/,
  );
});

test('progress shows the rate and the time left, and no NaN for a pipe', () => {
  expect(progressLine(25e6, 1e8, 1e6, 0.5)).toMatch(/^█{6}░{18} 25%, 50 MS\/s, 2s left$/);
  expect(progressLine(25e6, Infinity, 1e6, 0.5)).toBe('25s of signal, 50 MS/s');
});

test.each([
  [{ duration: 0.5 }, [], /warning: The scenario ends at 500ms, before the input does at 700ms/],
  [
    { startSample: 0, samples: 9, outputScale: 0.5 },
    [],
    /warning: .*keeps samples 9, outputScale 0.5 from another/,
  ],
  [{ startSample: 0, samples: 9 }, ['--set', 'duration=1'], /^(?!.*warning).*wrote 70000 samples/s],
  [{}, ['--gains', 'h.wav'], /error: --gains writes raw cf32/],
  [
    { carrier: '1M', link: { maxElevationDeg: 50 } },
    ['--set', 'source.loop=true', '--start', '1h', '--samples', '1'],
    /below the horizon/,
  ],
])('an input with %j and %j is not cut or misread in silence', async (scenario, args, message) => {
  const cwd = scratch();
  const file = scenarioFile({ sampleRate: 1e5, ...scenario });
  const { stderr } = await fadecast(['render', file, '--input', recordingIn(cwd), ...args, '-o', 'y.cf32'], {
    cwd,
  });
  expect(stderr).toMatch(message);
});
