import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { channelBits } from '../../../src/sources/channel-bits.js';
import { bitsOf, hex, packed } from '../support.js';

const bitsFor = (source, file = undefined) =>
  channelBits({ scenario: resolveScenario({ seed: 1, source }), files: new Map([['a', file]]) });

// ITU-T O.150: the stages whose outputs are added and fed back, and whether the signal is inverted.
const PATTERNS = [
  ['prbs9', 5, 9, 0],
  ['prbs15', 14, 15, 1],
  ['prbs23', 18, 23, 1],
  ['prbs31', 28, 31, 1],
];

test.each(PATTERNS)(
  '%s is its shift register’s output, through several groups',
  (bits, tap, stages, inverted) => {
    const register = new Array(stages).fill(1);
    const expected = Uint8Array.from({ length: 100_000 }, () => {
      register.unshift(register[tap - 1] ^ register[stages - 1]);
      return register.pop() ^ inverted;
    });
    expect(Buffer.compare(bitsFor({ bits }).read(0, expected.length), expected)).toBe(0);
  },
);

test('prbs9 begins as test equipment’s does', () => {
  expect(hex(packed([...bitsFor({ bits: 'PRBS9' }).read(0, 64)]))).toBe('FF83DF1732094ED1');
});

test.each(PATTERNS)('%s repeats after 2ⁿ − 1 bits, however far in', (bits, _, stages) => {
  const { read } = bitsFor({ bits });
  fc.assert(
    fc.property(fc.nat(2 ** 19), fc.nat(50_000), (laps, first) => {
      expect(Buffer.compare(read(laps * (2 ** stages - 1) + first, 40_000), read(first, 40_000))).toBe(0);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test('bits read after many others are those of a fresh reader', () => {
  const { read } = bitsFor({ bits: 'prbs31' });
  read(0, 5e6);
  for (const first of [0, 4.5e6]) {
    expect(Buffer.compare(read(first, 1e5), bitsFor({ bits: 'prbs31' }).read(first, 1e5))).toBe(0);
  }
});

test('a file’s bits repeat with no padding, however they are written', () => {
  const files = fc.uint8Array({ minLength: 1, maxLength: 5000, size: 'max' });
  fc.assert(
    fc.property(files, fc.integer({ min: 0, max: 2 ** 45 }), fc.nat(7), (bytes, first, cut) => {
      const expectBits = (bits, file, bitsFormat = undefined) => {
        const expected = Uint8Array.from({ length: 40_000 }, (_, n) => bits[(first + n) % bits.length]);
        expect(Buffer.compare(bitsFor({ bits: 'a', bitsFormat }, file).read(first, 40_000), expected)).toBe(
          0,
        );
      };
      const uneven = bitsOf(bytes).slice(cut);
      expectBits(bitsOf(bytes), bytes, 'packed');
      expectBits(uneven, Uint8Array.from(uneven));
      expectBits(uneven, Buffer.from(`${uneven.join(' ')}\r\n`));
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('bits that cannot be sent are refused, with the mend', () => {
  expect(() => bitsFor({ bits: 'a' }, new Uint8Array())).toThrow(/holds no bits/);
  expect(() => bitsFor({ bits: 'a', bitsFormat: 'unpacked' }, Uint8Array.of(1, 7))).toThrow(/byte 1 is 7/);
  expect(() => bitsFor({ bits: 'prbs9', framing: {} })).toThrow(/source.framing.payload/);
  expect(() => bitsFor({ bits: 'prbs7' })).toThrow(/prbs9, prbs15, prbs23, prbs31/);
});
