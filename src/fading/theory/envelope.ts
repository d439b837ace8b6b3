import type { PathModel } from '../path-model.js';
import { directLaw } from './direct.js';
import { gaussianMean } from '../../math/quadrature.js';
import { riceCdf, ricePdf } from './rice.js';
import { inverseGaussianTail } from '../../math/special.js';

/** The distribution of r = |h|. */
export interface EnvelopeLaw {
  /** Zero everywhere when r is constant. */
  pdf(r: number): number;
  cdf(r: number): number;
  /** E[r²]. */
  meanPower: number;
  /** Present when r does not vary. */
  constant?: number;
}

/**
 * Given L and S, a path is Rice. This averages a function of the Rice amplitude and deviation (per component) over
 * both. `near` is an envelope value around which that function is a narrow step or peak.
 */
export function overPath(
  path: PathModel,
  rice: (amplitude: number, sigma: number) => number,
  near = NaN,
): number {
  const direct = directLaw(path.direct);
  const overDirect = (sigma: number): number => {
    if (direct.constant !== undefined) return rice(direct.constant, sigma);
    const amplitudes = [...[-9, -3, 0, 3, 9].map((step) => near + step * sigma), sigma, sigma / 5];
    const bends = amplitudes.map((amplitude) => -inverseGaussianTail(direct.cdf(amplitude)));
    return gaussianMean((z) => rice(direct.at(z), sigma), bends);
  };
  const sigma = Math.sqrt(path.sigma2);
  const shadow = path.shadow?.sigma ?? 0;
  if (shadow === 0) return overDirect(sigma);
  const bends = [-2, -1, 0, 1, 3].map((step) => (Math.log(near / sigma) + step) / shadow);
  return gaussianMean((z) => overDirect(sigma * Math.exp(shadow * z)), bends);
}

/** Turns a function of r for a Rice envelope into the same function for this path, which must have scatter. */
export function overShadowing(
  path: PathModel,
  rice: (r: number, amplitude: number, sigma: number) => number,
): (r: number) => number {
  return (r) => overPath(path, (amplitude, sigma) => rice(r, amplitude, sigma), r);
}

/** The law of |L·e^(jθ) + S·D|: Rice, Rayleigh, lognormal, Loo, Nakagami, Suzuki or a constant. */
export function envelopeLaw(path: PathModel): EnvelopeLaw {
  const direct = directLaw(path.direct);
  if (path.sigma2 === 0) return direct;
  const cdf = overShadowing(path, riceCdf);
  return {
    pdf: overShadowing(path, ricePdf),
    cdf: (r) => Math.min(1, cdf(r)),
    meanPower: direct.meanPower + 2 * path.sigma2 * Math.exp(2 * (path.shadow?.sigma ?? 0) ** 2),
  };
}

/** The r below which the envelope lies with this probability. */
export function envelopeQuantile(law: EnvelopeLaw, probability: number): number {
  if (law.constant !== undefined) return law.constant;
  // Newton's method on ln r, inside a bracket that is halved whenever a step would leave it.
  let lnR = 0.5 * Math.log(law.meanPower);
  let [low, high] = [lnR - 150, lnR + 20];
  for (let round = 0; round < 100; round++) {
    const r = Math.exp(lnR);
    const cdf = law.cdf(r);
    if (Math.abs(cdf - probability) < 1e-9 * Math.min(probability, 1 - probability)) break;
    if (cdf < probability) low = lnR;
    else high = lnR;
    const next = lnR - (Math.log(cdf / probability) * cdf) / (r * law.pdf(r));
    lnR = next > low && next < high ? next : (low + high) / 2;
  }
  return Math.exp(lnR);
}
