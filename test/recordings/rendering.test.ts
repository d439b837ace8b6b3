// Recordings through the `render` command.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  CLI,
  fadecast,
  floatsOf,
  rendered,
  run,
  scenarioFile,
  scratch,
  startFadecast,
} from '../support/cli.js';
import { cat, chunk, CS16, fmt, read, riff, saved, sparse } from './files.js';

const UNFADED = ['--set', 'states.clear.model=none'];
const timeline = [
  { at: 0, state: 'clear' },
  { at: 1, state: 'rain' },
  { at: 2.5, state: 'cloudy.full' },
];

async function render(args, name) {
  const path = join(scratch(), name);
  const { code, stderr } = await fadecast(['render', ...args, '-o', path]);
  expect(code, stderr).toBe(0);
  return { path, stderr };
}
const dataOf = (path) => readFileSync(path.replace(/meta$/, 'data'));

describe('a SigMF recording renders the same bytes again', () => {
  test('with a drawn seed, a start and an integer format', async () => {
    const scenario = scenarioFile({
      sampleRate: 1000,
      duration: 4,
      noise: { snrDb: 10 },
      weather: { timeline },
    });
    const { path } = await render([scenario, '--start', '0.5s', '--format', 'cs16'], 'x.sigmf-meta');
    expect(JSON.parse(readFileSync(path, 'utf8')).annotations.map(Object.values)).toEqual([
      [0, 500, 'clear'],
      [500, 1500, 'rain'],
      [2000, 1500, 'cloudy.full'],
    ]);
    expect(dataOf((await render([path], 'y.sigmf-meta')).path)).toEqual(dataOf(path));
  });

  test('from an archive, whose source is read only if it is in the same folder or is named', async () => {
    const input = saved('in_1k.cs16', cat(...Array(500).fill(CS16)));
    const path = join(dirname(input), 'x.sigmf');
    await fadecast(['render', '--input', input, '--set', 'noise.snrDb=10', '-o', path]);
    const { iq } = await read(path);
    expect([...floatsOf(await rendered([path]))]).toEqual(iq);

    const elsewhere = (await render([path], 'y.sigmf')).path;
    await expect(rendered([elsewhere])).rejects.toThrow(/outside the recording's folder.*--input/);
    expect([...floatsOf(await rendered([elsewhere, '--input', input]))]).toEqual(iq);
  });
});

describe('the sample rate', () => {
  const scenario = () => scenarioFile({ sampleRate: 3000 });
  const wav = riff(fmt({ rate: 1000 }), chunk('data', CS16));
  test.each([
    ['x_2k.wav', wav, ['--sample-rate', '4k'], 4000, /4 kS\/s from --sample-rate/, 'disagree'],
    ['x_2k.wav', wav, [], 1000, /1 kS\/s from the WAV header/, 'disagree'],
    ['x_2k.cs16', CS16, [], 2000, /2 kS\/s from the file's name/, 'disagree'],
    ['x.cs16', CS16, [], 3000, /3 kS\/s from the scenario/, ''],
  ])('of %s: case %#', async (name, bytes, flags, rateHz, origin, warning) => {
    const { path, stderr } = await render([scenario(), '--input', saved(name, bytes), ...flags], 'y.wav');
    expect((await read(path)).rateHz).toBe(rateHz);
    expect([stderr, /disagree/.exec(stderr)?.[0] ?? '']).toEqual([expect.stringMatching(origin), warning]);
  });

  test('is never guessed', async () => {
    const { code, stderr } = await fadecast(['render', '--input', saved('x.cs16', CS16), '-o', '-']);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/--sample-rate/)]);
  });
});

test('--start seeks in a 10 GB recording', async () => {
  const path = sparse('x_1000k.cs16', 10e9, [[4e6 * 2400, CS16]]);
  const args = [
    '--input',
    path,
    '--start',
    '40min',
    '--samples',
    '4',
    '--format',
    'cs16',
    '--set',
    'outputScale=1',
  ];
  expect(await rendered([...args, ...UNFADED])).toEqual(CS16);
});

test('a pipe equals the file, and shows no NaN', async () => {
  const bytes = cat(...Array(5000).fill(CS16));
  const args = ['--seed', '1', '--sample-rate', '10k', '--input-format', 'cs16', '--set', 'noise.snrDb=10'];
  const { stdout, stderr } = await fadecast(['render', ...args, '--input', '-', '-o', '-'], { input: bytes });
  expect(stdout.equals(await rendered([...args, '--input', saved('x.bin', bytes)]))).toBe(true);
  expect(stderr).not.toMatch(/NaN/);
});

describe.each(['x.cs16', 'x.wav', 'x.sigmf-meta', 'x.sigmf'])('%s', (name) => {
  const RUN = ['--seed', '1', '--format', 'cs16', '--set', 'noise.snrDb=10'];

  /** What is left must be what the message says: the start of the whole run, or nothing at all. */
  async function expectAsSaid(path, stderr) {
    const said = /valid shorter recording of (\d+) samples/.exec(stderr);
    if (!said)
      return expect([stderr, readdirSync(dirname(path))]).toEqual([
        expect.stringMatching(/No recording was written/),
        [],
      ]);
    const tail = await rendered([...RUN, '--start-sample', `${said[1] - 100}`, '--samples', '100']);
    const { iq } = await read(saved('tail.cs16', tail));
    expect(await read(path, { from: -100 })).toMatchObject({ samples: Number(said[1]), iq, warnings: [] });
    expect(readdirSync(dirname(path)).filter((file) => !file.startsWith('x.'))).toEqual([]);
  }

  test('when no more can be written', async () => {
    const path = join(scratch(), name);
    const command = [process.execPath, CLI, 'render', ...RUN, '--duration', '10s', '-o', path];
    const { code, stderr } = await run('sh', ['-c', 'ulimit -f 9001; exec "$@"', 'sh', ...command]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/Cannot write/)]);
    await expectAsSaid(path, stderr);
  });

  test('after Ctrl-C', async () => {
    const folder = scratch();
    const { child, done } = startFadecast([
      'render',
      ...RUN,
      '--duration',
      '10min',
      '-o',
      join(folder, name),
    ]);
    const written = () =>
      Math.max(0, ...readdirSync(folder).map((file) => statSync(join(folder, file)).size));
    await expect.poll(written, { timeout: 60_000, interval: 10 }).toBeGreaterThan(1e6);
    child.kill('SIGINT');
    const { code, stderr } = await done;
    expect([code === 0, stderr]).toEqual([false, expect.stringMatching(/valid shorter recording/)]);
    await expectAsSaid(join(folder, name), stderr);
  });
});

test.runIf(existsSync('/dev/full'))('a full disk is named as the cause', async () => {
  const { code, stderr } = await fadecast(['render', '--samples', '1000', '-o', '/dev/full']);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/the disk is full/)]);
});
