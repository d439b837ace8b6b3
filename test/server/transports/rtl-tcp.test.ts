import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandParser, MAX_RATE_WARNINGS } from '../../../src/server/transports/rtl-tcp.js';
import { cat, pack } from '../../recordings/files.js';
import { bytesFrom, dial, expected, serving, WAIT } from './serving.js';

const command = (id, value) => cat([id], pack('UInt32BE', [value]));
const GREETING = Buffer.from('52544c30000000050000001d', 'hex');
const RTL_433 = cat(command(2, 250_000), command(3, 0), command(1, 433_920_000));

const mutated = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(14), fc.nat(255)), { maxLength: 5 }),
    fc.nat(15),
    fc.uint8Array({ maxLength: 40 }),
  )
  .map(([edits, length, tail]) => {
    const bytes = Buffer.from(RTL_433);
    for (const [at, value] of edits) bytes[at] = value;
    return cat(bytes.subarray(0, length), tail);
  });

test('greets as an R820T, then sends cu8 without waiting for a command', async () => {
  const { urls } = await serving([{ transport: 'rtl-tcp' }]);
  expect((await bytesFrom(dial(urls[0]))).equals(cat(GREETING, await expected('cu8')))).toBe(true);
});

test('warns once of each other rate that a client asks for, and not of the right one', async () => {
  const { urls, reporter } = await serving([{ transport: 'rtl-tcp' }], { waitFor: 2 });
  dial(urls[0]).write(cat(RTL_433, command(2, 2_048_000), command(2, 2_048_000), command(2, 1e6)));
  await expect
    .poll(() => reporter.warnings, WAIT)
    .toEqual([
      expect.stringMatching(/asks for 2\.048 MS\/s, but the stream is 250 kS\/s/),
      expect.stringMatching(/asks for 1 MS\/s/),
    ]);
});

test('mutated commands, split anywhere, are read five bytes at a time', () => {
  const property = fc.property(mutated, fc.integer({ min: 1, max: 12 }), (bytes, step) => {
    const seen = [];
    const parse = commandParser((id, value) => seen.push(command(id, value)));
    for (let at = 0; at < bytes.length; at += step) parse(bytes.subarray(at, at + step));
    expect(cat(...seen)).toEqual(bytes.subarray(0, bytes.length - (bytes.length % 5)));
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test('mutated commands change no sample and do not flood the log', async () => {
  const { urls, reporter } = await serving([{ transport: 'rtl-tcp' }], { waitFor: 2 });
  const noisy = dial(urls[0]);
  noisy.write(cat(...fc.sample(mutated, { seed: 3, numRuns: 5000 })));
  await expect.poll(() => reporter.warnings.length, WAIT).toBeGreaterThanOrEqual(MAX_RATE_WARNINGS);
  const whole = cat(GREETING, await expected('cu8'));
  for (const bytes of await Promise.all([noisy, dial(urls[0])].map(bytesFrom)))
    expect(bytes.equals(whole)).toBe(true);
  expect(reporter.warnings).toHaveLength(MAX_RATE_WARNINGS);
});

test('carries nothing but cu8', async () => {
  await expect(serving([{ transport: 'rtl-tcp', format: 'cf32' }])).rejects.toThrow(/cannot carry cf32/);
});
