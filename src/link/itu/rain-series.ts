// ITU-R P.1853-2: rain loss against time. At each second the Gaussian process G says how rare the moment is,
// p = Q(G), and a curve of loss against rarity gives the loss.
import { gaussianTail, inverseGaussianTail } from '../../math/special.js';
import type { Seed } from '../../random/keys.js';
import type { StatePatch } from '../../scenario/state-schema.js';
import { linearSpline } from '../curves.js';
import { heldTo, RANGES } from '../ranges.js';
import { rainProcess, startingAt } from './rain-process.js';
import type { RainPath } from './rain.js';

const FIT_PERCENTS = [0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10];

/** The Recommendation's least-squares fit, ln A = m + s·Q⁻¹(p/PR), where it rains PR % of the time. */
export function lognormalFit(
  lossDb: (percent: number) => number,
  wetPercent: number,
): { m: number; s: number } {
  const percents = FIT_PERCENTS.filter((percent) => percent < wetPercent);
  const xs = percents.map((percent) => inverseGaussianTail(percent / wetPercent));
  const ys = percents.map((percent) => Math.log(lossDb(percent)));
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const s = mean(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) / mean(xs.map((x) => (x - meanX) ** 2));
  return { m: meanY - s * meanX, s };
}

/** The loss in dB. Every series of one seed has the same G, but for where it starts. */
export function rainSeries(
  { startPercent, curve }: NonNullable<StatePatch['rainSeries']>,
  path: { rain: RainPath; wetPercent: number; elevationDeg(timeS: number): number },
  seed: Seed,
): (timeS: number) => number {
  const free = rainProcess(seed);
  const gaussian =
    startPercent === undefined ? free : startingAt(inverseGaussianTail(startPercent / 100), free);
  return linearSpline(1, (second) => {
    const percent = 100 * gaussianTail(gaussian(second));
    if (percent >= path.wetPercent) return 0;
    const lossDb = (share: number): number => path.rain.lossExceededDb(share, path.elevationDeg(second));
    const exactDb = lossDb(heldTo(RANGES.rainPercent, percent));
    if (curve === 'p618' || exactDb === 0) return exactDb;
    const { m, s } = lognormalFit(lossDb, path.wetPercent);
    return Math.exp(m + s * inverseGaussianTail(percent / path.wetPercent));
  });
}
