import type { Direct } from '../path-model.js';
import {
  gammaP,
  gammaQuantileOfGaussian,
  gaussianDensity,
  gaussianTail,
  lnGamma,
} from '../../math/special.js';

/** The law of the direct path's amplitude L. */
export interface DirectLaw {
  /** The quantile of L that a standard normal variable has at z. */
  at(z: number): number;
  pdf(r: number): number;
  cdf(r: number): number;
  /** E[L] and E[L²]. */
  mean: number;
  meanPower: number;
  /** Present when L does not vary. */
  constant?: number;
}

function constantLaw(constant: number): DirectLaw {
  return {
    at: () => constant,
    pdf: () => 0,
    cdf: (r) => Number(r >= constant),
    mean: constant,
    meanPower: constant ** 2,
    constant,
  };
}

export function directLaw(direct: Direct): DirectLaw {
  if (direct.kind === 'fixed') return constantLaw(direct.amplitude);
  if (direct.kind === 'lognormal') {
    const { mu, sigma } = direct;
    if (sigma === 0) return constantLaw(Math.exp(mu));
    return {
      at: (z) => Math.exp(mu + sigma * z),
      pdf: (r) => (r > 0 ? gaussianDensity((Math.log(r) - mu) / sigma) / (sigma * r) : 0),
      cdf: (r) => (r > 0 ? gaussianTail((mu - Math.log(r)) / sigma) : 0),
      mean: Math.exp(mu + sigma ** 2 / 2),
      meanPower: Math.exp(2 * mu + 2 * sigma ** 2),
    };
  }
  const { m, power } = direct;
  if (power === 0) return constantLaw(0);
  const scale = power / m;
  return {
    at: (z) => Math.sqrt(scale * gammaQuantileOfGaussian(m, z)),
    pdf: (r) =>
      r > 0 ? (2 / r) * Math.exp(m * Math.log((r * r) / scale) - (r * r) / scale - lnGamma(m)) : 0,
    cdf: (r) => (r > 0 ? gammaP(m, (r * r) / scale) : 0),
    mean: Math.sqrt(scale) * Math.exp(lnGamma(m + 0.5) - lnGamma(m)),
    meanPower: power,
  };
}
