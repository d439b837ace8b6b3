import fc from 'fast-check';
import { expect, test } from 'vitest';
import { envelopeLaw, envelopeQuantile } from '../../../src/fading/theory/envelope.js';
import { evenlySpaced, integrate } from '../../../src/math/quadrature.js';
import { gaussianTail } from '../../../src/math/special.js';
import { loo, nakagami, rice, riceOfK, suzuki } from './paths.js';

test.each([
  ['Rice, K −100 dB', riceOfK(-100)],
  ['Rice, K 7 dB', riceOfK(7)],
  ['Rice, K 100 dB', riceOfK(100)],
  ['lognormal', loo(-0.5, 0.4, 0)],
  ['Loo', loo(-0.3, 0.3, 0.01)],
  ['Nakagami', nakagami(0.5, 2)],
  ['Suzuki', suzuki(0.2, 0.4)],
])('%s: the density integrates to the CDF and to the mean power', (_, path) => {
  const law = envelopeLaw(path);
  const edges = evenlySpaced(-5.5, 5.5, 12).map((z) => envelopeQuantile(law, gaussianTail(-z)));
  expect(integrate(law.pdf, edges.slice(0, 6))).toBeCloseTo(gaussianTail(0.5), 6);
  expect(integrate((r) => r * r * law.pdf(r), edges) / law.meanPower).toBeCloseTo(1, 4);
});

test('the laws meet at their limits', () => {
  for (const r of [0.01, 0.5, 1, 2]) {
    for (const path of [riceOfK(-100), nakagami(1, 1), suzuki(0.5, 1e-6), loo(-20, 0.3, 0.5)]) {
      expect(envelopeLaw(path).cdf(r)).toBeCloseTo(1 - Math.exp(-r * r), 8);
    }
    expect(envelopeLaw(loo(0, 1, 1e-12)).cdf(r)).toBeCloseTo(gaussianTail(-Math.log(r)), 7);
  }
  expect(envelopeLaw(rice(1, 1e-10)).cdf(1 - 2e-5)).toBeCloseTo(gaussianTail(2), 5);
});

test('a constant envelope is a step', () => {
  for (const path of [rice(2, 0), loo(Math.LN2, 0, 0)]) {
    const law = envelopeLaw(path);
    expect([law.constant, law.meanPower, law.cdf(1.99), law.cdf(2.01), law.pdf(1)]).toEqual([2, 4, 0, 1, 0]);
  }
});

test('the quantile undoes the CDF for any K', () => {
  const property = fc.property(
    fc.integer({ min: -100, max: 100 }),
    fc.integer({ min: 1, max: 99_999 }),
    (kDb, n) => {
      const law = envelopeLaw(riceOfK(kDb));
      return Math.abs(law.cdf(envelopeQuantile(law, n / 1e5)) / (n / 1e5) - 1) < 1e-6;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});
