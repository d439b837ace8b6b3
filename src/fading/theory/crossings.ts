import type { PathModel } from '../path-model.js';
import { motionsOf, rmsWidthHz } from './correlation.js';
import { envelopeLaw, overShadowing } from './envelope.js';
import { integrate } from '../../math/quadrature.js';
import { ricePdf } from './rice.js';
import { inverseGaussianTail, lnGamma } from '../../math/special.js';

/** E[f(cos φ)] where φ has a density proportional to exp(κ·cos φ). */
function vonMisesMean(f: (cosine: number) => number, kappa: number): number {
  const edges = [0, Math.min(Math.PI, 7 / Math.sqrt(kappa))];
  const weight = (angle: number): number => Math.exp(-2 * kappa * Math.sin(angle / 2) ** 2);
  return integrate((angle) => weight(angle) * f(Math.cos(angle)), edges) / integrate(weight, edges);
}

/**
 * How many times a second the envelope falls through r. Given L, S and D, the envelope's slope is Gaussian with
 * some deviation s, so Rice's formula is the mean of pdf(r)·s/√(2π). A direct path with scatter is fixed or lognormal.
 */
export function crossingRateOf(path: PathModel): (r: number) => number {
  const { scatter, direct, shadow } = motionsOf(path);
  if (direct && path.direct.kind === 'nakagami') {
    // √(2π)·f·m^(m−½)·ρ^(2m−1)·e^(−mρ²)/Γ(m), where ρ is r over its RMS, and Jakes' f is √2 times the RMS width.
    const { m, power } = path.direct;
    const rateHz = 2 * Math.sqrt(Math.PI) * rmsWidthHz(direct);
    return (r) =>
      rateHz * Math.exp((m - 0.5) * Math.log((m * r * r) / power) - (m * r * r) / power - lnGamma(m));
  }
  if (!scatter) {
    // A lognormal L crosses r when the Gaussian process ln L crosses ln r.
    const { cdf } = envelopeLaw(path);
    return (r) => (direct ? rmsWidthHz(direct) * Math.exp(-0.5 * inverseGaussianTail(cdf(r)) ** 2) : 0);
  }
  const scatterHz = rmsWidthHz(scatter);
  const directHz = direct && path.direct.kind === 'lognormal' ? path.direct.sigma * rmsWidthHz(direct) : 0;
  const shadowHz = shadow ? path.shadow!.sigma * rmsWidthHz(shadow) : 0;
  return overShadowing(path, (r, amplitude, sigma) => {
    const density = ricePdf(r, amplitude, sigma);
    if (density === 0) return 0;
    const slope = (cosine: number): number =>
      Math.hypot(sigma * scatterHz, amplitude * cosine * directHz, (r - amplitude * cosine) * shadowHz);
    return Math.sqrt(2 * Math.PI) * density * vonMisesMean(slope, (r * amplitude) / sigma ** 2);
  });
}
