// How fast the shadowing moves, in a path whose scatter hides it from the other checks.
import type { PathModel } from '../../fading/path-model.js';
import { correlationAt, type Motion, motionsOf, rmsWidthHz } from '../../fading/theory/correlation.js';
import { directLaw } from '../../fading/theory/direct.js';
import type { Findings, GainRecord } from './check.js';
import { correlationFindings, ofPowers, peakinessOf, type Process } from './correlation-checks.js';
import { turnedBack } from './phase-checks.js';

const EULER_GAMMA = 0.5772156649;
/** The logarithm of a gain of 0 counts as this far under its mean. */
const MIN_NEPERS = -30;

/** Li₂(x) = Σ xᵏ/k², within 10⁻⁴ for x from 0 to 1. */
function dilogarithm(x: number): number {
  let [sum, power] = [0, 1];
  for (let k = 1; k <= 1e4 && power > 1e-9; k++) sum += (power *= x) / (k * k);
  return sum;
}

type Covarying = Pick<Process, 'name' | 'values' | 'motion'> & { covariance(lagS: number): number };

/** Loo's I component is L plus scatter, and a lognormal L has the covariance E[L]²·(exp(σ²ρ) − 1). */
function inPhasePart(record: GainRecord, path: PathModel, sigma: number, motion: Motion): Covarying {
  const { mean } = directLaw(path.direct);
  return {
    name: 'the direct path with its scatter',
    values: turnedBack(record).map((value, at) => (at % 2 ? 0 : value - mean)),
    motion,
    covariance: (lagS) =>
      mean ** 2 * Math.expm1(sigma ** 2 * correlationAt(motion, lagS)) +
      path.sigma2 * correlationAt(path, lagS),
  };
}

/** Suzuki's ln |h|² is 2·ln S plus the logarithm of an exponential variable, whose covariance is Li₂(ρ²). */
function level({ iq }: GainRecord, path: PathModel, sigma: number, motion: Motion): Covarying {
  const mean = Math.log(2 * path.sigma2) - EULER_GAMMA;
  return {
    name: 'the level',
    values: ofPowers(iq, (power) => Math.max(MIN_NEPERS, Math.log(power) - mean)),
    motion,
    covariance: (lagS) =>
      4 * sigma ** 2 * correlationAt(motion, lagS) + dilogarithm(correlationAt(path, lagS) ** 2),
  };
}

/** One autocorrelation, over the shadowing's own time scale. */
export function shadowingFindings(record: GainRecord, path: PathModel): Findings {
  const { scatter, direct, shadow } = motionsOf(path);
  const part = shadow
    ? level(record, path, path.shadow!.sigma, shadow)
    : scatter &&
      direct &&
      path.direct.kind === 'lognormal' &&
      inPhasePart(record, path, path.direct.sigma, direct);
  // Slower scatter would leave fewer independent samples than the tolerance assumes.
  if (!part || rmsWidthHz(scatter!) < rmsWidthHz(part.motion) / 2) return { checks: [], charts: [] };
  const correlation = (lagS: number): number => part.covariance(lagS) / part.covariance(0);
  // A real Gaussian process has a peakiness of 1.5 by that measure.
  const peakiness = Math.max(1, peakinessOf(part.values) / 1.5);
  const { checks, charts } = correlationFindings(
    { ...part, complex: false, correlation, peakiness },
    record.sampleRate,
  );
  return { checks: checks.slice(0, 1), charts: charts.slice(0, 1) };
}
