import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitsOf, caduMaker, framed, packed, PLAIN_CODES } from '../support.js';

const ccsds = fc.record({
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

function expectUnbroken(settings, payload = undefined, frames = 6) {
  const framing = framed(settings, payload);
  const caduOf = caduMaker(settings.interleave ?? 4);
  const cadus = Buffer.concat(Array.from({ length: frames }, (_, index) => caduOf(framing.frame(index))));
  const expected = packed(PLAIN_CODES[settings.code ?? 'ccsds'](bitsOf(cadus), settings));
  expect(8 * expected.length).toBeCloseTo(frames * framing.bitsPerFrame, 6);
  const indices = [...Array(expected.length / framing.bits.groupBytes).keys()];
  const forwards = indices.map((index) => framing.bits.group(index));
  const backwards = indices.toReversed().map((index) => framing.bits.group(index));
  expect(Buffer.concat(forwards).equals(expected)).toBe(true);
  expect(Buffer.concat(backwards.reverse()).equals(expected)).toBe(true);
}

test('CCSDS frames made in order or alone equal one unbroken bit-by-bit encoding', () => {
  fc.assert(
    fc.property(ccsds, payloads, (settings, payload) => expectUnbroken(settings, payload)),
    { seed: 1, numRuns: 25 },
  );
});

test.each(['metop', 'fengyun3', 'fengyun3-mpt', 'aqua'])('so do %s frames', (code) => {
  fc.assert(
    fc.property(payloads, (payload) => expectUnbroken({ code }, payload, 9)),
    { seed: 1, numRuns: 4 },
  );
  expectUnbroken({ code }, Uint8Array.of(0), 9);
});

test.each([
  { nrzm: true, content: 'goes-xrit' },
  { code: 'fengyun3', content: 'virr' },
  { code: 'aqua', content: 'avhrr' },
])('so do frames that carry a picture: %o', (settings) => expectUnbroken(settings, undefined, 18));

const CODES = ['fengyun3', 'aqua', 'terra', 'rdas', 'svissr', 'noaa-hrpt', 'dvbs2-grb', 'dvbs2-ts'];

test('a seek agrees with running on, across the wrap of the counter and far beyond', () => {
  const starts = fc.constantFrom(2 ** 24 - 2, 2 ** 25 - 2, 2 ** 32 - 2, 4_888_512, 2 ** 38 + 1);
  const framings = fc.oneof(
    ccsds.map((settings) => ({ ...settings, nrzm: true })),
    { arbitrary: fc.record({ code: fc.constantFrom(...CODES) }), weight: 3 },
  );
  fc.assert(
    fc.property(framings, payloads, starts, (settings, payload, start) => {
      const [inOrder, alone] = [framed(settings, payload).bits, framed(settings, payload).bits];
      const indices = [0, 1, 2, 3].map((step) => start + step);
      const forwards = indices.map((index) => inOrder.group(index));
      const backwards = indices.toReversed().map((index) => alone.group(index));
      expect(Buffer.concat(forwards).equals(Buffer.concat(backwards.reverse()))).toBe(true);
    }),
    { seed: 2, numRuns: 50 },
  );
});

test('a seek into a long payload agrees with running on, across its end', () => {
  const payload = Uint8Array.from({ length: 150_001 }, (_, i) => (i * i) % 251);
  const [inOrder, alone] = [0, 1].map(() => framed({ code: 'aqua' }, payload).bits);
  const groups = Array.from({ length: 600 }, (_, index) => inOrder.group(index));
  expect(groups.findLastIndex((group, index) => Buffer.compare(group, alone.group(index)))).toBe(-1);
});

test('the header counts frames modulo 2²⁴, and seeded data does not repeat with it', () => {
  const { frame } = framed({});
  const [early, late] = [frame(0x010203), frame(2 ** 24 + 0x010203)];
  expect([...early.subarray(0, 6)]).toEqual([0x7f, 0x01, 1, 2, 3, 0]);
  expect(late.subarray(0, 6)).toEqual(early.subarray(0, 6));
  expect(late.subarray(6)).not.toEqual(early.subarray(6));
  expect(framed({}, undefined, 2).frame(0x010203)).not.toEqual(early);
  expect([...framed({ spacecraft: 52, channel: 63 }).frame(1).subarray(0, 2)]).toEqual([0x4d, 0x3f]);
});

test.each(['ccsds', ...CODES])('a %s frame’s number is read back from its bytes, on any lap', (code) => {
  const framing = framed({ code });
  for (const index of [0, 1, 5, 518_401, 3 * framing.counterModulus - 1]) {
    const bytes = Buffer.concat([Buffer.alloc(3), framing.frame(index)]);
    expect(bytes.length).toBe(3 + framing.frameBytes);
    expect(framing.numberAt(bytes.subarray(0, 3 + framing.headerBytes), 3, index + 1000)).toBe(index);
    expect(framing.numberAt(bytes, 2, index)).toBeUndefined();
    expect(framing.numberAt(bytes.subarray(0, 2 + framing.headerBytes), 3, index)).toBeUndefined();
  }
});

test('seeded bytes are uniform', () => {
  const { frame } = framed({});
  const counts = new Array(256).fill(0);
  for (let index = 0; index < 256; index++) for (const byte of frame(index).subarray(6)) counts[byte]++;
  const chiSquare = counts.reduce((sum, count) => sum + (count - 886) ** 2 / 886, 0);
  expect(Math.abs(chiSquare - 255)).toBeLessThan(4 * Math.sqrt(2 * 255));
});

test.each([
  ['ccsds', 886],
  ['fengyun3', 886],
  ['rdas', 1014],
  ['svissr', 44_350],
  ['dvbs2-grb', 2036],
  ['dvbs2-ts', 1014],
])('a user’s bytes fill the data fields of %s frames unchanged, and repeat', (code, length) => {
  const payload = Uint8Array.from({ length: 1000 }, (_, i) => (i * i) % 251);
  const { frame } = framed({ code }, payload);
  const sent = Buffer.concat([0, 1, 2].map((index) => frame(index).subarray(6, 6 + length)));
  expect(sent.equals(Buffer.alloc(3 * length, payload))).toBe(true);
});

test('an empty payload is refused', () => {
  expect(() => framed({}, new Uint8Array())).toThrow(/payload file is empty/);
});
