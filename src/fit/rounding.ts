// Levels that were logged in coarse steps, as a receiver logs whole decibels.
import { fromDb } from '../scenario/units.js';
import { type Series, seriesOf } from './series.js';

/** A finer step changes no estimate. */
const COARSE_DB = 0.05;
/** Fewer values than this may be true steps of the level. */
const MIN_VALUES = 3;
/** Its multiples by n², less their whole parts, are even over 0 to 1 and uncorrelated. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The least difference between two levels, if all the differences are multiples of it and it is coarse. */
export function coarseStepDb(levelsDb: readonly number[]): number | undefined {
  const values = Float64Array.from(new Set(levelsDb)).sort();
  if (values.length < MIN_VALUES) return undefined;
  const gaps = values.subarray(1).map((value, index) => value - values[index]);
  const stepDb = gaps.reduce((a, b) => Math.min(a, b));
  const isGrid = gaps.every((gap) => Math.abs(gap / stepDb - Math.round(gap / stepDb)) < 0.01);
  return isGrid && stepDb >= COARSE_DB ? Number(stepDb.toPrecision(3)) : undefined;
}

/** Each level moved to somewhere in its step. Otherwise a rest on one value looks like a spell with no fading. */
export async function dithered(series: Series, stepDb: number): Promise<Series> {
  const iq = await series.read(0, series.length);
  const moved = iq.map(
    (value, at) => value * fromDb((stepDb * ((((at >> 1) ** 2 * GOLDEN_RATIO) % 1) - 0.5)) / 2),
  );
  return seriesOf(moved, series.rateHz);
}
