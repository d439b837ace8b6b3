import { evenlySpaced } from '../../math/quadrature.js';
import { gaussianTail } from '../../math/special.js';
import { toDb } from '../../scenario/units.js';
import {
  atMost,
  type Findings,
  KOLMOGOROV_LIMIT,
  largestGap,
  overTheory,
  PROMISED,
  rareEvent,
  STANDARD_ERRORS,
  within,
} from './check.js';
import { meanPower } from './envelope-checks.js';
import { autocorrelation, lagProducts, largestCrossCorrelation, spectrumAt } from './lag-products.js';

const BINS_PER_SIGMA = 100;
const REACH_SIGMAS = 6;
const TAIL_SIGMAS = [3, 4, 4.5];
const LAGS = 32;
const ORIGIN_STEP = 3;

/** Judges `noise` (interleaved I, Q) as white complex Gaussian noise of this power. */
export function noiseFindings(noise: Float32Array, power: number): Findings {
  const centre = REACH_SIGMAS * BINS_PER_SIGMA;
  const binsPerUnit = BINS_PER_SIGMA / Math.sqrt(power / 2);
  const counts = new Float64Array(2 * centre + 2);
  for (let at = 0; at < noise.length; at++) {
    counts[Math.max(0, Math.min(2 * centre + 1, Math.floor(noise[at] * binsPerUnit) + centre + 1))]++;
  }
  const edges = evenlySpaced(-REACH_SIGMAS, REACH_SIGMAS, 2 * centre + 1);
  let sum = 0;
  const cdf = edges.map((_, index) => (sum += counts[index]) / noise.length);
  const beyond = (sigmas: number): number => {
    const offset = Math.round(sigmas * BINS_PER_SIGMA);
    return cdf[centre - offset] + 1 - cdf[centre + offset];
  };

  const products = lagProducts(noise, LAGS, 1, ORIGIN_STEP);
  const correlation = autocorrelation(products);
  const colour = Math.max(
    ...correlation.re.map((re, lag) => (lag === 0 ? 0 : Math.hypot(re, correlation.im[lag]))),
  );
  // One more standard error, since each of these is the largest of many lags.
  const error = (STANDARD_ERRORS + 1) / Math.sqrt(noise.length / 2 / ORIGIN_STEP);
  const powerLimitDb = Math.max(
    PROMISED.noiseDb,
    (STANDARD_ERRORS * toDb(Math.E)) / Math.sqrt(noise.length / 2),
  );
  const sigmas = evenlySpaced(0, 5, 21);
  const cycles = evenlySpaced(-0.5, 0.5, 65);
  return {
    checks: [
      within('noise power, dB', toDb(meanPower(noise)), toDb(power), powerLimitDb),
      atMost(
        'Gaussian, KS distance',
        largestGap(
          cdf,
          edges.map((edge) => gaussianTail(-edge)),
        ),
        KOLMOGOROV_LIMIT / Math.sqrt(noise.length),
      ),
      ...TAIL_SIGMAS.map((limit) => {
        const probability = 2 * gaussianTail(limit);
        return rareEvent(`share beyond ${limit}σ`, beyond(limit), probability, probability * noise.length);
      }),
      atMost(`autocorrelation at lags 1 to ${LAGS}, largest`, colour, error),
      within('power of I over Q, dB', toDb(products.ii[0] / products.qq[0]), 0, 2 * error * toDb(Math.E)),
      atMost('correlation of I with Q, largest', largestCrossCorrelation(products), error),
    ],
    charts: [
      {
        title: 'Noise tails',
        x: { label: 'deviations' },
        y: { label: 'share of values beyond', log: true },
        series: overTheory(
          sigmas,
          sigmas.map(beyond),
          sigmas.map((limit) => 2 * gaussianTail(limit)),
        ),
      },
      {
        title: 'Noise spectrum',
        x: { label: 'frequency over sample rate', min: -0.5, max: 0.5 },
        y: { label: 'density over its mean, dB', min: -0.5, max: 0.5 },
        series: overTheory(
          cycles,
          cycles.map((at) => toDb(spectrumAt(correlation, at))),
          cycles.map(() => 0),
        ),
      },
    ],
  };
}
