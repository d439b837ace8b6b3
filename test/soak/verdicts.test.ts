import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fadecast, rendered, run, scenarioFile, scratch, startFadecast } from '../support/cli.js';
import { BLOCKED, decoder, isRunning, RATE, reportIn, soak } from './support.js';

const onLinux = test.runIf(process.platform === 'linux');

test('a crash in a deep fade is found, and its short replay command reproduces it', async () => {
  const {
    code,
    run: result,
    text,
    out,
  } = await soak(decoder('faulty', 'crash-in-fade'), ['--replay-time', '100']);
  expect([code, result.verdict, result.failure.state]).toEqual([1, 'crash', 'blocked']);
  expect(result.reason).toContain('SIGKILL');
  // It dies on the first of its 4096-sample blocks that is nearly all fade.
  expect(result.failure.sample - 4.05 * RATE).toBeGreaterThan(4000);
  expect(result.failure.sample - 4.05 * RATE).toBeLessThan(2 * 4096 + 200);
  expect(result.replay.reproduced).toBe(true);
  expect(result.replay.window.samples).toBeLessThan(RATE / 2);
  expect(text).toContain(result.replayCommand);
  expect(readFileSync(join(out, 'junit.xml'), 'utf8')).toContain('<failure type="crash"');

  const again = await run('sh', ['-c', result.replayCommand]);
  expect(again.code).toBe(1);
  expect(again.text).toMatch(/Failed: crash[^]*AGC overflow/);
  expect(again.text).toContain(`sample ${result.failure.sample},`);
});

test('a failure that needs the whole run says so, and gives the whole run', async () => {
  const { run: result, text } = await soak(`test $(wc -c) -lt ${8 * 10 * RATE}`, ['--replay-time', '100']);
  expect(result.replay).toMatchObject({ reproduced: false, window: { startSample: 0, samples: 10 * RATE } });
  expect(result.replay.windowsTried).toBeGreaterThan(1);
  expect(text).toContain('No shorter window reproduced the failure');
});

test('a decoder that stops reading hangs', async () => {
  const { code, run: result } = await soak(decoder('faulty', 'hang-in-fade'), ['--stall-timeout', '3s']);
  expect([code, result.verdict, result.failure.state]).toEqual([1, 'hang', 'blocked']);
});

test('a decoder that never exits hangs, unless --stop-after expects that', async () => {
  const command = 'cat >/dev/null; sleep 100';
  const [hung, stopped] = await Promise.all([
    soak(command, ['--stall-timeout', '1s']),
    soak(command, ['--stop-after', '300ms']),
  ]);
  expect([hung.code, hung.run.verdict]).toEqual([1, 'hang']);
  expect(hung.run.reason).toContain('after its input was complete');
  expect([stopped.code, stopped.run.verdict]).toEqual([0, 'held']);
});

onLinux('steady growth is a leak, and memory that levels off is not', async () => {
  const [leak, plateau] = await Promise.all(
    ['leak', 'plateau'].map((fault) => soak(decoder('faulty', fault))),
  );
  expect([leak.code, leak.run.verdict]).toEqual([1, 'leak']);
  expect([plateau.code, plateau.run.verdict, plateau.run.peakMemoryMb > 80]).toEqual([0, 'held', true]);
});

onLinux('--max-memory stops a decoder', async () => {
  const { run: result } = await soak(decoder('faulty', 'leak'), ['--max-memory', '60']);
  expect(result.reason).toBe("The decoder's memory passed the limit of 60 MB.");
  expect(result.failure.sample).toBeLessThan(10 * RATE);
});

test('a flood of output is counted and not kept, and does not hide a hang', async () => {
  const flood = 'head -c 30000000 /dev/zero >&2; yes "frame" | head -n 500000; cat';
  const [held, hung] = await Promise.all([
    soak(flood, ['--match', '^frame$'], { ...BLOCKED, source: { type: 'tone' } }),
    soak('yes', ['--stall-timeout', '500ms']),
  ]);
  expect([held.code, held.run.frames.received]).toEqual([0, 500_000]);
  expect(held.run.outputBytes).toBe(33_000_000 + 8 * 10 * RATE);
  expect(statSync(join(held.out, 'report.html')).size).toBeLessThan(500_000);
  expect([hung.code, hung.run.verdict]).toEqual([1, 'hang']);
});

test('an exit with status 0 before the end is an early exit', async () => {
  const { code, run: result } = await soak('dd bs=8 count=1000 of=/dev/null');
  expect([code, result.verdict, result.failure.sample]).toEqual([1, 'early-exit', 1000]);
});

test('a missing decoder fails, and is tried again by the same command', async () => {
  const folder = scratch();
  const args = ['soak', scenarioFile(BLOCKED), '--decoder', './reader >/dev/null', '--out', 'out'];
  const missing = await fadecast(args, { cwd: folder });
  expect([missing.code, reportIn(join(folder, 'out')).runs[0].verdict]).toEqual([1, 'not-found']);
  await run('sh', ['-c', 'printf "#!/bin/sh\\ncat" >reader; chmod +x reader'], { cwd: folder });
  expect((await fadecast(args, { cwd: folder })).code).toBe(0);
});

test.each([
  ['cf32', 'cat'],
  ['cs16', 'cat /dev/stdin'],
  ['cu8', 'cat {file}'],
])('%s by `%s` is what render makes', async (format, reader) => {
  const copy = join(scratch(), 'copy');
  const window = ['--format', format, '--start', '3s', '--duration', '2s'];
  const [{ code }, expected] = await Promise.all([
    soak(`${reader} >${copy}`, window),
    rendered([scenarioFile(BLOCKED), ...window]),
  ]);
  expect(code).toBe(0);
  expect(readFileSync(copy).equals(expected)).toBe(true);
});

onLinux.each([
  ['SIGINT', 130],
  ['SIGKILL', null],
])('%s leaves no process and no scratch folder behind', async (signal, status) => {
  const folder = scratch();
  // The second child leaves the session, and the third ignores SIGTERM.
  const children = `sleep 100 & a=$!; setsid sleep 100 & b=$!; (trap '' TERM; exec sleep 100) & c=$!`;
  const command = `${children}; sleep 0.5; echo $$ $a $b $c {dir} >tmp; mv tmp seen; wait`;
  const { child, done } = startFadecast(
    ['soak', scenarioFile(BLOCKED), '--decoder', command, '--out', 'out'],
    { cwd: folder },
  );
  const words = await vi.waitFor(() => readFileSync(join(folder, 'seen'), 'utf8').trim().split(' '), 60_000);
  const pids = words.slice(0, 4).map(Number);
  expect(pids.filter(isRunning)).toHaveLength(4);
  child.kill(signal);
  expect((await done).code).toBe(status);
  await vi.waitFor(() => expect([pids.filter(isRunning), existsSync(words[4])]).toEqual([[], false]), 20_000);
  expect(reportIn(join(folder, 'out')).verdict).toBe('incomplete');
});
