import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fadecast, scenarioFile, scratch, startFadecast } from '../support/cli.js';
import { BLOCKED, countsOf, decoder, NUMBERED, reportIn } from './support.js';

/** The lower SNR loses about half of the frames, by the luck of each seed. */
const CAMPAIGN = ['--duration', '2s', '--seeds', '1..3', '--sweep', 'noise.snrDb=9,30', ...NUMBERED];

test('killed and resumed, sharded and merged, or in parallel, a campaign gives the counts of one run', async () => {
  const cwd = scratch();
  // While the file `wait` exists, seed 2 waits to be killed.
  const command = `echo {seed} >>started; [ {seed} = 2 ] && [ -e wait ] && touch waiting && sleep 100; ${decoder('frames', 'number')}`;
  const args = ['soak', scenarioFile(BLOCKED), '--decoder', command, ...CAMPAIGN];
  const counts = (out) => countsOf(reportIn(join(cwd, out)));

  writeFileSync(join(cwd, 'wait'), '');
  const killed = startFadecast([...args, '--out', 'resumed'], { cwd });
  await vi.waitFor(() => expect(existsSync(join(cwd, 'waiting'))).toBe(true), 60_000);
  killed.child.kill('SIGKILL');
  await killed.done;
  rmSync(join(cwd, 'wait'));
  expect((await fadecast([...args, '--out', 'resumed'], { cwd })).stderr).toContain(
    '2 of 6 runs already done',
  );
  expect(readFileSync(join(cwd, 'started'), 'utf8').replaceAll('\n', '')).toBe('1122233');

  await Promise.all([
    fadecast([...args, '--out', 'whole'], { cwd }),
    fadecast([...args, '--out', 'parallel', '--jobs', '2'], { cwd }),
    ...[1, 2].map((index) => fadecast([...args, '--out', `shard${index}`, '--shard', `${index}/2`], { cwd })),
  ]);
  expect((await fadecast(['merge', 'shard2', 'shard1', '--out', 'merged'], { cwd })).code).toBe(0);

  const whole = counts('whole');
  const [noisy, quiet] = whole.sweep.points;
  expect([quiet.sent, quiet.lost, noisy.lost > 5, noisy.received > 5]).toEqual([60, 0, true, true]);
  for (const out of ['resumed', 'parallel', 'merged']) expect(counts(out)).toEqual(whole);
});

test('merge names missing and foreign shards, and soak keeps another campaign’s results', async () => {
  const cwd = scratch();
  const soak = (...args) =>
    fadecast(['soak', '--duration', '10ms', '--decoder', 'cat >/dev/null', '--seeds', '1..3', ...args], {
      cwd,
    });
  await Promise.all([
    soak('--shard', '1/3', '--out', 'a'),
    soak('--shard', '3/3', '--out', 'c'),
    soak('--shard', '2/3', '--out', 'b', '--set', 'noise.snrDb=3'),
  ]);
  const [partial, foreign, refused] = await Promise.all([
    fadecast(['merge', 'a', 'c', '--out', 'partial'], { cwd }),
    fadecast(['merge', 'b', 'a', 'c', '--out', 'mixed'], { cwd }),
    soak('--shard', '2/3', '--out', 'b'),
  ]);
  expect([partial.code, reportIn(join(cwd, 'partial')).verdict]).toEqual([1, 'incomplete']);
  const casesIn = (out) => readFileSync(join(cwd, out, 'junit.xml'), 'utf8').match(/(?<=name=")run \d/g);
  expect(['a', 'c', 'partial'].map(casesIn)).toEqual([['run 1'], ['run 3'], ['run 1', 'run 3', 'run 2']]);
  expect(partial.text).toContain('shard 2/3');
  expect([foreign.code, existsSync(join(cwd, 'mixed'))]).toEqual([2, false]);
  expect(foreign.stderr).toContain('b is from another campaign than a: it differs in scenario');
  expect([refused.code, existsSync(join(cwd, 'b/runs/2.json'))]).toEqual([2, true]);

  await soak('--shard', '2/3', '--out', 'b', '--fresh');
  expect((await fadecast(['merge', 'a', 'b', 'c', '--out', 'partial'], { cwd })).code).toBe(0);
});

test('a drawn seed is kept on resuming, and a damaged result is made again', async () => {
  const cwd = scratch();
  const soak = () =>
    fadecast(['soak', '--duration', '10ms', '--decoder', 'cat >/dev/null', '--out', 'out'], { cwd });
  await soak();
  const { seed } = reportIn(join(cwd, 'out')).runs[0];
  writeFileSync(join(cwd, 'out/runs/1.json'), '{"formatVer');
  const again = await soak();
  expect([again.code, reportIn(join(cwd, 'out')).runs[0].seed]).toEqual([0, seed]);
  expect(again.stderr).toContain('runs/1.json is left out');
});

test.each([
  [[], /needs a length. Add --duration/],
  [['--duration', '1s', '--max-loss', '0.1'], /--max-loss needs the number of frames/],
  [['--duration', '1s', '--sweep', 'noise.snr=1,2'], /--sweep.*snrDb/],
  [['--duration', '1s', '--shard', '1/2'], /Shards must agree on their seeds/],
  [['--input', '-'], /must be repeatable/],
])('%j is refused before anything is written', async (args, message) => {
  const out = join(scratch(), 'out');
  const { code, stderr } = await fadecast(['soak', '--decoder', 'cat', '--out', out, ...args]);
  expect(stderr).toMatch(message);
  expect([code, existsSync(out)]).toEqual([2, false]);
});

test('--with says what to install, and which signals it takes', async () => {
  const soak = (name) => fadecast(['soak', name, '--with', 'goesrecv'], { env: { PATH: scratch() } });
  const [missing, unfit] = await Promise.all([soak('hrit-storm'), soak('demo')]);
  expect([missing.code, missing.stderr]).toEqual([
    2,
    expect.stringMatching(/not on PATH. To install it, build goestools/),
  ]);
  expect([unfit.code, unfit.stderr]).toEqual([2, expect.stringMatching(/decodes GOES HRIT and LRIT/)]);
});

test('a report that is not ours is not replaced', async () => {
  const out = scratch();
  writeFileSync(join(out, 'junit.xml'), 'mine');
  const { code } = await fadecast([
    'soak',
    '--duration',
    '10ms',
    '--decoder',
    'cat',
    '--out',
    out,
    '--fresh',
  ]);
  expect([code, readFileSync(join(out, 'junit.xml'), 'utf8')]).toEqual([2, 'mine']);
});

test('--fresh discards a campaign of any version, but not another program’s files', async () => {
  const cwd = scratch();
  const soak = (out) =>
    fadecast(['soak', '--duration', '10ms', '--decoder', 'cat >/dev/null', '--out', out, '--fresh'], { cwd });
  const names = ['campaign.json', 'runs/1.json'];
  mkdirSync(join(cwd, 'runs'));
  for (const name of names) writeFileSync(join(cwd, name), '{"id":"mine"}');
  expect(await soak('.')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/not a fadecast campaign/),
  });
  for (const name of names) expect(readFileSync(join(cwd, name), 'utf8')).toBe('{"id":"mine"}');
  expect((await soak('campaign.json')).stderr).toContain('campaign.json is a file. Give --out a folder.');

  writeFileSync(join(cwd, 'campaign.json'), '{"id":"later","formatVersion":999}');
  expect((await soak('.')).code).toBe(0);
});
