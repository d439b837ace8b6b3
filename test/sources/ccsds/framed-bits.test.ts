import fc from 'fast-check';
import { expect, test } from 'vitest';
import { caduOf } from '../../../src/sources/ccsds/cadu.js';
import { framedBits } from '../../../src/sources/ccsds/framed-bits.js';
import { numberedFrames } from '../../../src/sources/ccsds/frames.js';

const key = Uint32Array.of(1, 2, 3, 4);
const framings = fc.record({
  nrzm: fc.boolean(),
  invertC2: fc.boolean(),
  interleave: fc.constantFrom(1, 2, 3, 4, 5, 8),
});
const payloads = fc.option(
  fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 3000, size: 'max' }),
    fc.constantFrom(31, 217, 443, 886, 1772).chain((n) => fc.uint8Array({ minLength: n, maxLength: n })),
  ),
  { nil: undefined },
);

/** The line code from its equations, one bit at a time. */
function plainEncoder({ nrzm, invertC2 }) {
  let u = [0, 0, 0, 0, 0, 0, 0];
  return (cadu) => {
    const coded = new Uint8Array(2 * cadu.length);
    for (let n = 0; n < 8 * cadu.length; n++) {
      const x = (cadu[n >> 3] >> (7 - (n & 7))) & 1;
      u = [nrzm ? u[0] ^ x : x, u[0], u[1], u[2], u[3], u[4], u[5]];
      const c1 = u[0] ^ u[1] ^ u[2] ^ u[3] ^ u[6];
      const c2 = u[0] ^ u[2] ^ u[3] ^ u[5] ^ u[6] ^ Number(invertC2);
      coded[n >> 2] |= (2 * c1 + c2) << (6 - 2 * (n & 3));
    }
    return coded;
  };
}

test('frames made alone or in order equal one unbroken bit-by-bit encoding', () => {
  fc.assert(
    fc.property(framings, payloads, (framing, payload) => {
      const frames = numberedFrames(framing.interleave, { key, payload });
      const inOrder = framedBits(framing, { key, payload });
      const encode = plainEncoder(framing);
      for (let index = 0; index < 12; index++) {
        const expected = encode(caduOf(frames.frame(index)));
        expect(Buffer.compare(inOrder.group(index), expected)).toBe(0);
        expect(Buffer.compare(framedBits(framing, { key, payload }).group(index), expected)).toBe(0);
        expect(inOrder.groupBytes).toBe(expected.length);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a seek agrees with running on, across the wrap of the counter and far beyond', () => {
  const starts = fc.constantFrom(2 ** 24 - 4, 2 ** 25 - 4, 2 ** 32 - 4, 4_888_512, 2 ** 38 + 1);
  fc.assert(
    fc.property(framings, payloads, starts, (framing, payload, start) => {
      const source = () => framedBits({ ...framing, nrzm: true }, { key, payload });
      const inOrder = source();
      for (let index = start; index < start + 8; index++) {
        expect(Buffer.compare(source().group(index), inOrder.group(index))).toBe(0);
      }
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('the header counts frames modulo 2²⁴, and seeded data does not repeat with it', () => {
  const frames = numberedFrames(4, { key });
  const [early, late] = [frames.frame(0x010203), frames.frame(2 ** 24 + 0x010203)];
  expect([...early.subarray(0, 6)]).toEqual([0x7f, 0x01, 1, 2, 3, 0]);
  expect(late.subarray(0, 6)).toEqual(early.subarray(0, 6));
  expect(late.subarray(6)).not.toEqual(early.subarray(6));
  expect(numberedFrames(4, { key: Uint32Array.of(1, 2, 3, 5) }).frame(0x010203)).not.toEqual(early);
});

test('seeded bytes are uniform', () => {
  const frames = numberedFrames(4, { key });
  const counts = new Array(256).fill(0);
  for (let index = 0; index < 256; index++)
    for (const byte of frames.frame(index).subarray(6)) counts[byte]++;
  const chiSquare = counts.reduce((sum, count) => sum + (count - 886) ** 2 / 886, 0);
  expect(Math.abs(chiSquare - 255)).toBeLessThan(4 * Math.sqrt(2 * 255));
});

test("a user's bytes fill the data fields unchanged, and repeat", () => {
  const payload = Uint8Array.from({ length: 1000 }, (_, i) => (i * i) % 251);
  const frames = numberedFrames(4, { key, payload });
  const sent = Buffer.concat([0, 1, 2].map((index) => frames.frame(index).subarray(6)));
  expect(sent).toEqual(Buffer.concat([payload, payload, payload]).subarray(0, 3 * 886));
});

test('an empty payload is refused', () => {
  expect(() => numberedFrames(4, { key, payload: new Uint8Array() })).toThrow(/payload file is empty/);
});
