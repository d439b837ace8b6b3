import { expect, test } from 'vitest';
import { rainProcess } from '../../src/link/itu/rain-process.js';
import { lognormalFit, rainSeries } from '../../src/link/itu/rain-series.js';
import { rainPath } from '../../src/link/itu/rain.js';
import { siteNamed } from '../../src/scenario/sites.js';
import { mean, tabulate } from './fixtures.js';

const rome = { rain: rainPath(siteNamed('rome'), 7.8, 45), wetPercent: 5.27, elevationDeg: () => 30 };

/** Of P.1853-2's two filters on one noise, whose outputs have the correlation 0.4501. */
const correlation = (lagS) =>
  0.3746 * (0.3746 + 0.4501 * 0.7738) * Math.exp(-9.0186e-4 * lagS) +
  0.7738 * (0.7738 + 0.4501 * 0.3746) * Math.exp(-5.099e-5 * lagS);
const meanSquareStep = (lagS) => 2 * (correlation(0) - correlation(lagS));

test('the process changes as the Recommendation’s filters do, from a second to hours', () => {
  const gaussian = tabulate(2 ** 23, rainProcess(1));
  for (const [lagS, tolerance] of [
    [1, 0.005],
    [60, 0.02],
    [1000, 0.05],
    [10_000, 0.12],
  ]) {
    const spread = mean(gaussian.subarray(lagS).map((value, k) => (value - gaussian[k]) ** 2));
    expect(Math.abs(spread / meanSquareStep(lagS) - 1)).toBeLessThan(tolerance);
  }
  const seams = tabulate(
    2047,
    (chunk) => (gaussian[4096 * (chunk + 1)] - gaussian[4096 * (chunk + 1) - 1]) ** 2,
  );
  expect(Math.abs(mean(seams) / meanSquareStep(1) - 1)).toBeLessThan(0.1);
});

test('the lognormal fit for Rome is the worked example’s', () => {
  const { m, s } = lognormalFit((percent) => rome.rain.lossExceededDb(percent, 30), 5.27);
  expect(m).toBeCloseTo(-2.597943, 3);
  expect(s).toBeCloseTo(1.005744, 3);
});

test.each([
  ['p618', 0.01, 2.07],
  ['p618', 1, 0.12],
  ['lognormal', 0.01, 1.37],
  ['lognormal', 1, 0.18],
])(
  'a %s series that starts at %d percent starts at %d dB, and then goes its seed’s way',
  (curve, startPercent, lossDb) => {
    const [one, other] = [1, 2].map((seed) => rainSeries({ curve, startPercent }, rome, seed));
    expect(one(0)).toBeCloseTo(lossDb, 2);
    expect(other(0)).toBeCloseTo(lossDb, 2);
    expect(Math.abs(one(1) / one(0) - 1)).toBeLessThan(0.2);
    expect(one(300)).not.toBe(other(300));
  },
);
