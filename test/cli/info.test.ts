import { expect, test } from 'vitest';
import { cat, chunk, CS16, fmt, pack, riff, saved, sparse } from '../recordings/files.js';
import { fadecast } from '../support/cli.js';

async function info(args, options = {}) {
  const { code, text, stderr } = await fadecast(['info', '--json', ...args], options);
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(text), stderr };
}

// Powers of 0.25, 0.25, 1 and 0. The third is at full scale.
const FOUR = pack('Int16LE', [16384, 0, 0, -16384, -32768, 0, 0, 0]);

test('measures a recording', async () => {
  expect(await info([saved('x_137.5M_8k.cs16', FOUR)])).toMatchObject({
    format: 'cs16',
    sampleRate: 8000,
    carrier: 137_500_000,
    samples: 4,
    duration: 0.0005,
    power: 0.375,
    powerDb: expect.closeTo(-4.26, 2),
    peak: 1,
    clippedSamples: 1,
    clipping: 0.25,
    stderr: '',
  });
});

test('says in words where the rate came from, and warns when a flag overrules it', async () => {
  const path = saved('x.wav', riff(fmt(), chunk('data', FOUR)));
  const { text, stderr } = await fadecast(['info', path, '--sample-rate', '2 MS/s']);
  expect(text).toMatch(
    /sampleRate +2 MS\/s, from --sample-rate\ncarrier +unknown\nsamples +4\nduration +2us\n/,
  );
  expect(text).toMatch(/power +-4\.26 dBFS.*\npeak +0\.00 dBFS.*\nclipping +25 %/);
  expect(stderr).toMatch(/warning: .*not 2\.4 MS\/s from the WAV header/);
});

test('reads a pipe, and guesses no rate', async () => {
  expect(await info(['-', '--input-format', 'cs16'], { input: FOUR })).toMatchObject({
    samples: 4,
    power: 0.375,
    sampleRate: null,
    duration: null,
  });
});

test('leaves NaN out of the levels, and says where it is', async () => {
  expect(await info([saved('x.cf32', pack('FloatLE', [0.5, 0, 0, NaN, Infinity, 0]))])).toMatchObject({
    power: 0.25,
    nonFiniteSamples: 2,
    stderr: expect.stringMatching(/first at sample 1\b/),
  });
});

test('measures a 10 GB file in stretches spread over it', async () => {
  const loud = Buffer.alloc(2 ** 24, cat([64, 0]));
  expect(await info([sparse('x.cs8', 10e9, [[9e9, loud]])])).toMatchObject({
    samples: 5e9,
    measuredSamples: 2 ** 26,
    peak: 0.5,
  });
});

test.each([
  ['x.wav', riff(fmt({ channels: 1 }), chunk('data', CS16)), [], /not IQ/],
  ['x.cs16', CS16, ['--sample-rate', '2,400'], /--sample-rate: .*ambiguous/],
])('refuses %s with exit code 2 and one line', async (name, bytes, flags, message) => {
  const { code, text, stderr } = await fadecast(['info', saved(name, bytes), ...flags]);
  expect([code, text, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
});
