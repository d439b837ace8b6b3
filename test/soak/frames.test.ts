import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scenarioFile, scratch, fadecast } from '../support/cli.js';
import { BLOCKED, decoder, NUMBERED, RATE, soak } from './support.js';

test.each([
  ['a counter in --match, on stdin', ['number'], NUMBERED],
  ['hex dumps, from a file', ['hex', '{file}'], []],
  ['a counter in --match, over TCP', ['number', '{port}'], NUMBERED],
])('losses are attributed exactly by %s', async (_, words, args) => {
  const { code, run: result } = await soak(decoder('frames', ...words), args);
  expect(code).toBe(0);
  expect(result.frames).toMatchObject({ exact: true, sent: 100, received: 79, corrupt: 0, stray: 0 });
  expect(result.byState).toEqual([
    { state: 'open', seconds: expect.closeTo(8), sent: 80, received: 79 },
    { state: 'blocked', seconds: expect.closeTo(2), sent: 20, received: 0 },
  ]);
  expect(result.outages).toEqual({
    count: 1,
    longest: { startSample: 4 * RATE, samples: 2.1 * RATE, frames: 21 },
  });
  expect(result.recoveries).toMatchObject([
    { from: 'blocked', to: 'open', fades: 1, longestS: expect.closeTo(0.05, 4) },
  ]);
});

test('without numbers the count is right, and the timing is called approximate', async () => {
  const { run: result, out } = await soak(decoder('frames', 'plain'), ['--match', 'good frame']);
  expect(result.frames).toMatchObject({ exact: false, sent: 100, received: 79 });
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('approximate, because decoders buffer');
});

test('a dumped frame with a wrong byte is not good, also with a payload file and a late start', async () => {
  const payload = join(scratch(), 'payload.bin');
  writeFileSync(payload, 'The quick brown fox');
  const args = ['--set', `source.framing.payload=${payload}`, '--start', '500h', '--duration', '3s'];
  const { code, run: result } = await soak(decoder('frames', 'spoilt'), args);
  expect([code, result.verdict, result.failure.sample]).toEqual([1, 'corrupt', (500 * 3600 + 0.1) * RATE]);
  // Frame 18,000,000 comes after the counter has wrapped.
  expect(result.frames).toMatchObject({ exact: true, sent: 30, received: 27, corrupt: 3, stray: 0 });
});

test('--max-loss sets the limit, and the replay covers the outage', async () => {
  const command = decoder('frames', 'number');
  const [within, over] = await Promise.all([
    soak(command, [...NUMBERED, '--max-loss', '21%']),
    soak(command, [...NUMBERED, '--max-loss', '0.2', '--replay-time', '100']),
  ]);
  expect([within.code, over.code, over.run.verdict]).toEqual([0, 1, 'loss']);
  const { startSample, samples } = over.run.replay.window;
  expect([startSample < 4 * RATE, startSample + samples > 4.2 * RATE, samples < 5 * RATE]).toEqual([
    true,
    true,
    true,
  ]);
  expect((await run('sh', ['-c', over.run.replayCommand])).text).toContain('Failed: too much loss');
});

test('a recording is judged against --expect-frames', async () => {
  const recording = join(scratch(), 'pass.sigmf');
  await fadecast(['render', scenarioFile(BLOCKED), '-o', recording]);
  const args = ['--input', recording, '--match', 'good', '--expect-frames', '100', '--max-loss', '0.1'];
  const { code, run: result } = await soak(decoder('frames', 'plain'), args, {
    seed: 1,
    weather: { state: 'open' },
    states: BLOCKED.states,
  });
  expect([code, result.verdict, result.frames.lost]).toEqual([1, 'loss', 21]);
});

test('what a decoder writes, and its command, stay text in the page, the XML and the terminal', async () => {
  const { out, text } = await soak(`printf '<img src=x>]]>\\033[2J\\001&\\n'; exit 3 # <b>`);
  const [page, xml] = ['report.html', 'junit.xml'].map((name) => readFileSync(join(out, name), 'utf8'));
  expect(page).toContain('&#60;img src=x&#62;]]&#62;\uFFFD&#38;');
  expect(page + xml).not.toMatch(/<img|<b>|<script|(?:src|href)="(?!data:)/);
  expect(page + xml + text).not.toMatch(/(?!\n)\p{Cc}/u);
});
