import type { PathModel } from '../path-model.js';
import { motionsOf, rmsWidthHz } from './correlation.js';
import { envelopeLaw, overShadowing } from './envelope.js';
import { integrate } from './quadrature.js';
import { ricePdf } from './rice.js';
import { inverseGaussianTail } from './special.js';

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
  if (!scatter) {
    // L is a rising function of a Gaussian process, and crosses r when that crosses its own level.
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
