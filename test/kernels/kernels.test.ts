import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawCurve } from '../../src/kernels/curve.js';
import { splitProduct } from '../../src/kernels/exact.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { streamKey } from '../../src/random/keys.js';
import { RandomStream } from '../../src/random/stream.js';
import { largestError, phasor } from '../support/signals.js';
import { normals, threefry, words } from './twins.js';

const space = new Workspace();
const { kernels } = space;
const [a, b, c, out] = Array.from({ length: 4 }, () => space.buffer());
const key = streamKey(1, 'test');
const stream = new RandomStream(space, key);
const read = (at, count) => {
  const q = space.view(at + space.planeBytes, count);
  return Array.from(space.view(at, count), (i, index) => [i, q[index]]);
};
const expectClose = (at, wanted, tolerance) =>
  expect(largestError(read(at, wanted.length).flat(), wanted.flat())).toBeLessThan(tolerance);
const check = (property) => fc.assert(property, { seed: 1, numRuns: 40 });

test('the twin of Threefry gives the known answers of Random123', () => {
  const hex = (value) =>
    [...threefry(Array(4).fill(value), Array(4).fill(value))].map((word) => word.toString(16));
  expect(hex(0)).toEqual(['9c6ca96a', 'e17eae66', 'fc10ecd4', '5256a7d8']);
  expect(hex(0xffffffff)).toEqual(['2a881696', '57012287', 'f6c7446e', 'a16a6732']);
});

test.each([0, 1, -3, 2 ** 32, 2 ** 40 + 5])('random chunk %d equals its twin', (chunk) => {
  expect([...new Uint32Array(stream.bytes(chunk, 256).buffer)]).toEqual(words(key, chunk, 0, 64));
  expectClose(stream.normals(out, chunk * 1024, 1024), normals(key, chunk, 1024), 4e-6);
});

test('a stream gives the same values wherever a read begins', () => {
  const whole = read(stream.normals(a, -1024, 4096), 4096);
  check(
    fc.property(fc.nat(2000), fc.nat(2000), (first, count) => {
      expect(read(stream.normals(b, first - 1024, count), count)).toEqual(whole.slice(first, first + count));
    }),
  );
});

test('knots on a cubic are interpolated to that cubic', () => {
  const curve = (t) => [0.3 - t + 0.2 * t ** 2 - 0.01 * t ** 3, 0.1 * t ** 2];
  for (let knot = 0; knot < 16; knot++) {
    [space.floats[a / 4 + knot], space.floats[(a + space.planeBytes) / 4 + knot]] = curve(knot - 1);
  }
  kernels.interpolateKnots(out, 150, a, 5, 16, 0, 1 / 16, 2, 1, -1);
  const wanted = Array.from({ length: 150 }, (_, k) => curve((k + 5) / 16)).map(([i, q]) => [
    2 * i + 1,
    2 * q - 1,
  ]);
  expectClose(out, wanted, 2e-5);
});

test('a curve is drawn within its cubics’ error, and with the same bits from any start', () => {
  const curve = { at: (sample) => Math.sin(sample / 500), cellSamples: 64 };
  drawCurve(space, a, 4096, 4096, curve);
  const whole = space.view(a, 4096).slice();
  expect(
    largestError(
      whole,
      whole.map((_, k) => curve.at(4096 + k)),
    ),
  ).toBeLessThan(1e-6);
  drawCurve(space, b, 4096 + 77, 1000, curve);
  expect(space.view(b, 1000)).toEqual(whole.slice(77, 1077));
});

test('resample equals the plain sum', () => {
  const sequence = read(stream.normals(a, 0, 1024), 1024);
  const table = space.view(stream.normals(b, 5120, 1024), 1024).slice();
  check(
    fc.property(
      fc.constantFrom(8, 16, 32, 40),
      fc.nat(2 ** 31 - 1),
      fc.nat(2 ** 31 - 1),
      (taps, start, step) => {
        kernels.resample(out, 99, a, b, taps, 4, 2 * start, 2 * step);
        const wanted = Array.from({ length: 99 }, (_, k) => {
          const position = (start + k * step) / 2 ** 31;
          const row = table.subarray(Math.floor((position % 1) * 16) * taps).subarray(0, taps);
          return [0, 1].map((part) =>
            row.reduce((sum, tap, j) => sum + tap * sequence[Math.floor(position) + j][part], 0),
          );
        });
        expectClose(out, wanted, 1e-5);
      },
    ),
  );
});

test('convolve equals the plain sum', () => {
  const values = space.view(stream.normals(a, 0, 1024), 1024).slice();
  const row = space.view(stream.normals(b, 1024, 32), 32).slice();
  kernels.convolve(out, 101, a + 4, b, 32);
  const wanted = Array.from({ length: 101 }, (_, k) =>
    row.reduce((sum, tap, j) => sum + tap * values[1 + k + j], 0),
  );
  expect(largestError(space.view(out, 101), wanted)).toBeLessThan(1e-5);
});

test('the fused kernel is h·x + σ·w', () => {
  const [h, x, w] = [a, b, c].map((at, index) => read(stream.normals(at, 1024 * index, 101), 101));
  kernels.fadeInterleave(out, 101, a, b, c, 0.5);
  const wanted = h.flatMap(([i, q], n) => [
    i * x[n][0] - q * x[n][1] + 0.5 * w[n][0],
    i * x[n][1] + q * x[n][0] + 0.5 * w[n][1],
  ]);
  expect(largestError(space.view(out, 202), wanted)).toBeLessThan(2e-6);
});

test('rotate equals sine and cosine', () => {
  const turns = read(stream.normals(a, 0, 500), 500);
  check(
    fc.property(fc.integer(), fc.integer(), (phase, step) => {
      kernels.rotate(out, 500, phase, step, a);
      expectClose(
        out,
        turns.map(([extra], k) => phasor((phase + k * step) / 2 ** 32 + extra)),
        6e-7,
      );
    }),
  );
});

test('splitProduct keeps the fraction that BigInt finds', () => {
  check(
    fc.property(fc.maxSafeNat(), fc.maxSafeNat(), (index, numerator) => {
      const exact = BigInt(index >>> 0) * 2n ** 17n * BigInt(numerator);
      const { whole, fraction } = splitProduct((index >>> 0) * 2 ** 17, numerator / 2 ** 53);
      expect(whole - Number(exact >> 53n) + fraction).toBeCloseTo(Number(exact % 2n ** 53n) / 2 ** 53, 12);
    }),
  );
});

test('seeds and names do not collide, and 0 is a seed', () => {
  const seeds = [0, 1, 11, 111, '1.0', '01', '', 'a', 'aa', 'é', 'ǩ'];
  const keys = seeds.flatMap((seed) => ['noise', '1noise'].map((name) => streamKey(seed, name).join()));
  expect(new Set(keys).size).toBe(keys.length);
  expect(streamKey(0, 'noise')).toEqual(streamKey('0', 'noise'));
});
