import { gammaQuantileOfGaussian } from './theory/special.js';

/** Filtered noise can pass the 6.56 of a single draw, though hardly ever. */
const MAX_DEVIATIONS = 8;
const STEPS_PER_DEVIATION = 64;

/** Maps a standard normal value to a Nakagami-m envelope of unit power, by a table of its logarithm. */
export function nakagamiMap(m: number): (normal: number) => number {
  const last = 2 * MAX_DEVIATIONS * STEPS_PER_DEVIATION;
  const logarithms = Float64Array.from(
    { length: last + 2 },
    (_, index) => Math.log(gammaQuantileOfGaussian(m, index / STEPS_PER_DEVIATION - MAX_DEVIATIONS) / m) / 2,
  );
  return (normal) => {
    const position = Math.max(0, Math.min(last, (normal + MAX_DEVIATIONS) * STEPS_PER_DEVIATION));
    const index = Math.floor(position);
    return Math.exp(logarithms[index] + (position - index) * (logarithms[index + 1] - logarithms[index]));
  };
}
