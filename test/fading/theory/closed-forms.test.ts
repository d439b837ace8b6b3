import { expect, test } from 'vitest';
import {
  correlationAt,
  memoryS,
  rmsWidthHz,
  shadowingMotion,
} from '../../../src/fading/theory/correlation.js';
import { crossingRateOf } from '../../../src/fading/theory/crossings.js';
import { envelopeLaw } from '../../../src/fading/theory/envelope.js';
import { bitErrorRate } from '../../../src/fading/theory/error-rate.js';
import { phaseCdf } from '../../../src/fading/theory/phase.js';
import { evenlySpaced, integrate } from '../../../src/math/quadrature.js';
import { gaussianTail } from '../../../src/math/special.js';
import { loo, nakagami, rice, suzuki } from './paths.js';

test.each(['jakes', 'flat', 'gaussian'] as const)(
  '%s: width and memory follow from the autocorrelation',
  (spectrum) => {
    const motion = { spectrum, dopplerHz: 3 };
    const curvature = (2 * (1 - correlationAt(motion, 1e-5))) / 1e-10;
    expect(Math.sqrt(curvature) / (2 * Math.PI)).toBeCloseTo(rmsWidthHz(motion), 4);
    const area = (power) =>
      2 * integrate((lagS) => correlationAt(motion, lagS) ** power, evenlySpaced(0, 100, 601));
    expect(Math.max(area(1), area(2)) / memoryS(motion, 100)).toBeCloseTo(1, 1);
  },
);

test('shadowing falls to 1/e at its correlation time', () => {
  expect(correlationAt(shadowingMotion(7), 7)).toBeCloseTo(1 / Math.E, 12);
});

test('Rayleigh crosses √(2π)·f·ρ·exp(−ρ²) times a second', () => {
  for (const r of [0.01, 0.7, 2]) {
    expect(crossingRateOf(rice(0, 0.5))(r)).toBeCloseTo(Math.sqrt(2 * Math.PI) * r * Math.exp(-r * r), 9);
  }
});

test('Loo with next to no scatter crosses as often as lognormal', () => {
  expect(crossingRateOf(loo(0, 0.5, 0))(1)).toBeCloseTo(1 / (Math.SQRT2 * Math.PI), 9);
  expect(crossingRateOf(loo(0, 0.5, 1e-10))(0.6)).toBeCloseTo(crossingRateOf(loo(0, 0.5, 0))(0.6), 5);
});

test('the phase is uniform without a direct path, and leaves the half plane with probability Q(A/σ)', () => {
  expect(phaseCdf(suzuki(1, 0.5), 1)).toBeCloseTo(0.5 + 1 / (2 * Math.PI), 9);
  expect(2 * phaseCdf(rice(1, 0.25), -Math.PI / 2)).toBeCloseTo(gaussianTail(2), 7);
  expect(phaseCdf(rice(1, 1e-6), 1e-3)).toBeCloseTo(gaussianTail(-1), 4);
});

test('error rates have their closed forms', () => {
  expect(bitErrorRate(rice(1, 0), 10) / gaussianTail(Math.sqrt(20))).toBeCloseTo(1, 8);
  for (const path of [rice(0, 0.5), nakagami(1, 1)]) {
    expect(bitErrorRate(path, 10)).toBeCloseTo(0.5 * (1 - Math.sqrt(10 / 11)), 10);
  }
});

test.each([[loo(-0.3, 0.4, 0.05)], [suzuki(0.5, 0.7)], [nakagami(3, 0.5)]])(
  'the error rate is the mean of Q over the envelope (%#)',
  (path) => {
    const { pdf } = envelopeLaw(path);
    const mean = integrate((r) => pdf(r) * gaussianTail(r * Math.sqrt(20)), [0, 0.02, 0.1, 0.4, 1, 2]);
    expect(bitErrorRate(path, 10) / mean).toBeCloseTo(1, 5);
  },
);
