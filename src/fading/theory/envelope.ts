import type { PathModel } from '../path-model.js';
import { directLaw } from './direct.js';
import { gaussianMean } from './quadrature.js';
import { riceCdf, ricePdf } from './rice.js';
import { inverseGaussianTail } from './special.js';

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

/** A quantity at envelope r, given the direct amplitude and the deviation of each component of the scatter. */
export type RiceFunction = (r: number, amplitude: number, sigma: number) => number;

/** Given L and S the envelope is Rice, so this averages `rice` over both. The path must have scatter. */
export function overShadowing(path: PathModel, rice: RiceFunction): (r: number) => number {
  const direct = directLaw(path.direct);
  const sigma = Math.sqrt(path.sigma2);
  const shadow = path.shadow?.sigma ?? 0;
  const overDirect: (r: number, deviation: number) => number = (r, deviation) => {
    if (direct.constant !== undefined) return rice(r, direct.constant, deviation);
    // Weak scatter makes the integrand a narrow step or peak, where L passes r.
    const amplitudes = [-9, -3, 0, 3, 9].map((step) => r + step * deviation).concat(deviation, deviation / 5);
    const bends = amplitudes.map((amplitude) => -inverseGaussianTail(direct.cdf(amplitude)));
    return gaussianMean((z) => rice(r, direct.at(z), deviation), bends);
  };
  if (shadow === 0) return (r) => overDirect(r, sigma);
  return (r) => {
    const bends = [-2, -1, 0, 1, 3].map((step) => (Math.log(r / sigma) + step) / shadow);
    return gaussianMean((z) => overDirect(r, sigma * Math.exp(shadow * z)), bends);
  };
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
