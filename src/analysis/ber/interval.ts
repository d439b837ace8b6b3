import { gammaQuantileOfGaussian, inverseGaussianTail } from '../../math/special.js';

export const CONFIDENCE = 0.999;

export interface ErrorRate {
  bits: number;
  errors: number;
  rate: number;
  /** The ends of the confidence interval. */
  low: number;
  high: number;
}

/**
 * An error rate and its interval, from the errors in equal batches that are each longer than a burst.
 *
 * Errors that come in bursts vary like a Poisson count of fewer, heavier events. The scatter between batches gives
 * that weight, and the interval is the exact one for such a count. The upper end allows for one more burst as large as
 * the largest seen, which matters when there were few.
 *
 * @param longMemory the factor by which correlation between batches raises the variance that fading causes.
 */
export function errorRateOf(
  batchErrors: readonly number[],
  bits: number,
  longMemory = 1,
  confidence = CONFIDENCE,
): ErrorRate {
  const batches = batchErrors.length;
  const errors = batchErrors.reduce((sum, count) => sum + count, 0);
  const mean = errors / batches;
  const scatter =
    (batchErrors.reduce((sum, count) => sum + (count - mean) ** 2, 0) * batches) / (batches - 1);
  const variance = errors + longMemory * Math.max(0, scatter - errors);
  // Student's correction, for a variance that is itself measured.
  const normal = inverseGaussianTail((1 - confidence) / 2);
  const z = errors === 0 ? normal : normal + (normal ** 3 + normal) / (4 * (batches - 1));
  const quantile = (count: number, spread: number, at: number): number =>
    ((spread / count) * gammaQuantileOfGaussian(count ** 2 / spread, at)) / bits;
  const burst = Math.max(1, Math.max(...batchErrors) - mean);
  return {
    bits,
    errors,
    rate: errors / bits,
    low: errors === 0 ? 0 : quantile(errors, variance, -z),
    high: Math.min(1, quantile(errors + burst, variance + burst ** 2, z)),
  };
}
