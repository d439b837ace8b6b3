import { expect, test } from 'vitest';
import { ROOT, run } from './support/cli.js';

const example = async (name) => (await run(process.execPath, [`examples/${name}`], { cwd: ROOT })).text;

test('the streams example sees the rain, and every sample', async () => {
  expect(await example('streams.mjs')).toMatch(
    /^clear from sample 0\n.*rain from sample 300000\n.*600000 faded samples\n$/s,
  );
});

test('the fade example gets the same from an array and a stream', async () => {
  expect(await example('fade.mjs')).toMatch(
    /^array: 48000 samples, first I = (\S+)\nstream: \d+ samples from 0, first I = \1\n/,
  );
});
