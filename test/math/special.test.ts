import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  besselI0Scaled,
  besselJ0,
  gammaP,
  gammaQuantileOfGaussian,
  gaussianTail,
  inverseGaussianTail,
  lnGamma,
  lnGammaTail,
} from '../../src/math/special.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const holds = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

const gammaQ = (shape, x) => Math.exp(lnGammaTail(shape, x, true));

test('known values', () => {
  expect(gaussianTail(0)).toBe(0.5);
  expect(gaussianTail(1.959963984540054)).toBeCloseTo(0.025, 14);
  expect(gaussianTail(10) / 7.61985302416e-24).toBeCloseTo(1, 10);
  expect(besselJ0(2.404825557695773)).toBeCloseTo(0, 14);
  expect(besselJ0(30.634606468431976)).toBeCloseTo(0, 14);
  expect(besselI0Scaled(1) * Math.E).toBeCloseTo(1.2660658777520084, 14);
  expect(Math.exp(lnGamma(0.5))).toBeCloseTo(Math.sqrt(Math.PI), 13);
  expect(Math.exp(lnGamma(11))).toBeCloseTo(3628800, 6);
  expect(gammaQ(2, 50) / (51 * Math.exp(-50))).toBeCloseTo(1, 12);
  expect(gammaP(2, 5)).toBeCloseTo(1 - 6 * Math.exp(-5), 14);
});

test('the inverse of Q undoes Q', () => {
  holds(fc.property(between(-4, 37), (x) => Math.abs(inverseGaussianTail(gaussianTail(x)) - x) < 1e-10));
  expect([0, 1].map(inverseGaussianTail)).toEqual([Infinity, -Infinity]);
});

test('the Gamma quantile leaves the same tail as its Gaussian value', () => {
  const agrees = (tail, z) => Math.abs(tail / gaussianTail(z) - 1) < 1e-9;
  holds(
    fc.property(between(0.5, 1000), between(-8, 8), (shape, z) =>
      agrees((z > 0 ? gammaQ : gammaP)(shape, gammaQuantileOfGaussian(shape, z)), Math.abs(z)),
    ),
  );
  // For a whole shape, the upper tail is a sum of Poisson terms.
  holds(
    fc.property(fc.integer({ min: 1, max: 200 }), between(0, 8), (shape, z) => {
      const x = gammaQuantileOfGaussian(shape, z);
      let tail = 0;
      for (let k = 0, term = Math.exp(-x); k < shape; term *= x / ++k) tail += term;
      return agrees(tail, z);
    }),
  );
});
