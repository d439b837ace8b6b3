import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openStream } from '../../src/recordings/stream-input.js';
import { scratch } from '../support/cli.js';
import { cat, chunk, CS16, fmt, IQ, listener, read, readAll, riff, saved } from './files.js';

const open = (source, format = 'cs16', reporter = listener()) =>
  openStream(source, { format, kind: 'pipe', reporter });

/** Gives `bytes` in pieces, all through one buffer, as a careless source might. */
async function* pieces(bytes, sizes) {
  const buffer = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = Buffer.from(bytes).copy(buffer.fill(0), 0, at, at + sizes[turn % sizes.length]);
    yield buffer.subarray(0, size);
    at += size;
  }
}

test('a pipe that is split anywhere equals the file', async () => {
  const folder = scratch();
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ minLength: 64, maxLength: 400 }),
      fc.constantFrom('cu8', 'cs8', 'cs16', 'cs24', 'cf32', 'cf64be'),
      fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 }),
      fc.integer({ min: 0, max: 3 }),
      fc.integer({ min: 1, max: 30 }),
      async (bytes, format, sizes, from, step) => {
        const reporter = listener();
        const file = await read(saved('x.bin', bytes, folder), { format, from });
        expect(await readAll(open(pieces(bytes, sizes), format, reporter), from, step)).toEqual(file.iq);
        expect(reporter.warnings).toHaveLength(file.warnings.length);
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});

test('takes a chunk only when the last is used up', async () => {
  let taken = 0;
  const input = open(
    (async function* () {
      for (;;) yield (taken++, CS16);
    })(),
  );
  for (let sample = 0; sample < 9; sample++) await input.read(sample, 1);
  expect(taken).toBe(3);
});

test('warns of a last half sample, and refuses a header', async () => {
  const reporter = listener();
  expect(await readAll(open(pieces(cat(CS16, 'ab'), [7]), 'cs16', reporter))).toEqual(IQ);
  expect(reporter.warnings).toEqual([expect.stringMatching(/mid-sample/)]);
  await expect(readAll(open(pieces(riff(fmt(), chunk('data', CS16)), [100])))).rejects.toThrow(/WAV header/);
  await expect(readAll(open(pieces(cat('MATLAB 5.0 MAT-file'), [100])))).rejects.toThrow(/MATLAB/);
});

test('closing ends a read that is waiting', async () => {
  const input = open(new PassThrough());
  const waiting = input.read(0, 10);
  await input.close();
  expect(await waiting).toHaveLength(0);
});
