import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { noiseBits, plant, turned } from '../analysis/score/support.js';
import { fadecast, scratch } from '../support/cli.js';

const RUN = ['demo', '--seed', '1', '--start', '1s', '--duration', '50ms', '--set', 'noise.snrDb=2'];

test('the bits that render writes, turned and spoiled, get their exact count', async () => {
  const cwd = scratch();
  await fadecast(['render', ...RUN, '-o', 'y.cf32', '--bits', 'sent.bits'], { cwd });
  const bits = new Uint8Array(readFileSync(join(cwd, 'sent.bits')));
  const errors = plant(bits, 0.02, 1);
  const input = turned(bits, 'qpsk', 90);
  const json = await fadecast(['score', ...RUN, '--bits', '-', '--json'], { input });
  expect(JSON.parse(json.text)).toMatchObject({
    bits: bits.length,
    errors,
    slips: 0,
    byState: [{ state: 'clear', errors }],
  });
  const { code, text } = await fadecast(['score', ...RUN, '--bits', '-'], { input });
  expect([code, text]).toEqual([
    0,
    expect.stringMatching(RegExp(`${errors} errors.*loss \\d.*turned by 90°.*\nclear +\\d+`, 's')),
  ]);
});

test('unrelated bits get no lock, and exit code 1', async () => {
  const { code, text } = await fadecast(['score', ...RUN, '--bits', '-'], { input: noiseBits(50_000, 1) });
  expect([code, text]).toEqual([1, expect.stringMatching(/^No lock/)]);
  expect(text).not.toMatch(/\de-\d/);
});

test.each([
  [['--bits', 'nowhere.bits'], /no file nowhere.bits/],
  [['--bits', '.'], /Cannot read \./],
  [['--bits', '-', '--format', 'paked'], /--format.*"packed"/],
  [['--bits', '-', '--set', 'source={type: tone}'], /bits of a tone source are not known/],
])('refuses %j', async (args, message) => {
  const { code, stderr } = await fadecast(['score', ...RUN, ...args]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
