import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyTo } from '../../src/kernels/copy.js';

const arrayOf = (Kind, isShared, skip, length, first) => {
  const memory = new (isShared ? SharedArrayBuffer : ArrayBuffer)(
    Kind.BYTES_PER_ELEMENT * (skip + length + 9),
  );
  const whole = new Kind(memory);
  whole.forEach((_, n) => (whole[n] = first + (n % 101)));
  return { whole, part: whole.subarray(skip, skip + length) };
};

test('copyTo does what set does, in shared memory or not', () => {
  const kinds = fc.constantFrom(Uint8Array, Float32Array);
  const side = fc.tuple(fc.boolean(), fc.nat(9));
  const property = fc.property(
    kinds,
    side,
    side,
    fc.nat(5000),
    fc.nat(9),
    (Kind, to, from, length, offset) => {
      const [target, wanted] = [0, 1].map(() => arrayOf(Kind, ...to, offset + length + 3, 0));
      const source = arrayOf(Kind, ...from, length, 128).part;
      wanted.part.set(source, offset);
      copyTo(target.part, source, offset);
      return target.whole.every((value, n) => value === wanted.whole[n]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('copyTo refuses to write past its target, though the memory goes on', () => {
  const { part } = arrayOf(Uint8Array, true, 0, 4096, 0);
  expect(() => copyTo(part, new Uint8Array(4096), 1)).toThrow(RangeError);
});
