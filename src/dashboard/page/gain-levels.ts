import type { Range } from './plot.js';

export const FIRST_LEVELS_DB: Range = [-40, 10];
const STEP_DB = 20;
/** Exact silence would take the scale with it. */
const LOWEST_DB = -120;
/** A Rayleigh fade has no floor, so this share of the readings may lie outside the scale. */
const OUTSIDE_SHARE = 0.03;
const MIN_OUTSIDE = 50;

/** The gain's scale never narrows, and widens only when much of the trace has left it. */
export function widenedLevels([bottomDb, topDb]: Range, gainsDb: readonly (number | null)[]): Range {
  let [below, above] = [0, 0];
  for (const gainDb of gainsDb) {
    if (gainDb === null || gainDb < LOWEST_DB) continue;
    if (gainDb < bottomDb) below++;
    if (gainDb > topDb) above++;
  }
  const step = (outside: number): number =>
    outside > Math.max(MIN_OUTSIDE, OUTSIDE_SHARE * gainsDb.length) ? STEP_DB : 0;
  return [bottomDb - step(below), topDb + step(above)];
}
