// Whether two stretches of blocks have the same weather. Each feature is taken as Gaussian, and a stretch counts for
// its independent values, not its blocks: a slow fade wanders far, and that is no change of weather.
import type { Feature } from './features.js';

/** Blocks `from` up to `to`. */
export interface Span {
  from: number;
  to: number;
}

/** One feature over some spans. */
export interface Summary {
  blocks: number;
  independent: number;
  mean: number;
  variance: number;
}

const LAGS = Array.from({ length: 12 }, (_, octave) => 2 ** octave);
/** A correlation counts from two standard errors, within these bounds. */
const [MIN_CORRELATION, MAX_CHANCE] = [0.05, 0.3];
/** A wander this far under a feature's floor is no sign of memory. */
const ROUNDING = 0.01;

function runningSums(length: number, term: (index: number) => number): Float64Array {
  const sums = new Float64Array(length + 1);
  for (let index = 0; index < length; index++) sums[index + 1] = sums[index] + term(index);
  return sums;
}

/** Summarises any spans of a feature, in a time that does not depend on their length. */
export function summariser({ values, floor }: Feature): (spans: readonly Span[]) => Summary {
  const sums = runningSums(values.length, (at) => values[at]);
  const squares = runningSums(values.length, (at) => values[at] ** 2);
  const steps = LAGS.map((lag) =>
    runningSums(Math.max(0, values.length - lag), (at) => (values[at + lag] - values[at]) ** 2),
  );
  return (spans) => {
    /** The mean of a running sum's terms, and their number. */
    const over = (running: Float64Array, lag = 0): [number, number] => {
      let [sum, count] = [0, 0];
      for (const { from, to } of spans) {
        if (to - from < 2 * lag) continue;
        sum += running[to - lag] - running[from];
        count += to - lag - from;
      }
      return [sum / count, count];
    };
    const [mean, blocks] = over(sums);
    const own = Math.max(0, over(squares)[0] - mean ** 2);
    const variance = own + floor(mean) ** 2;
    // The area under the autocorrelation, by trapezoids between the lags.
    let [memory, lagBefore, before] = [0, 0, 1];
    for (let index = 0; index < LAGS.length && before > 0; index++) {
      const measured =
        Math.max(0, (own - over(steps[index], LAGS[index])[0] / 2) / (own + (ROUNDING * floor(mean)) ** 2)) ||
        0;
      const correlation =
        measured > Math.max(MIN_CORRELATION, Math.min(MAX_CHANCE, 2 / Math.sqrt(blocks))) ? measured : 0;
      memory += (LAGS[index] - lagBefore) * (before + correlation);
      [lagBefore, before] = [LAGS[index], correlation];
    }
    return { blocks, independent: Math.max(1, blocks / memory), mean, variance };
  };
}

/** The log-likelihood that is lost by giving both one Gaussian, if each counts as `weight` values. */
export function lossOfJoining(a: Summary, b: Summary, weight: 'blocks' | 'independent'): number {
  const count = a[weight] + b[weight];
  const share = a[weight] / count;
  const variance =
    share * a.variance + (1 - share) * b.variance + share * (1 - share) * (a.mean - b.mean) ** 2;
  return (a[weight] * Math.log(variance / a.variance) + b[weight] * Math.log(variance / b.variance)) / 2;
}

/** The evidence that two stretches differ, in nats. Features move together, so only the strongest counts. */
export function difference(a: readonly Summary[], b: readonly Summary[]): number {
  return Math.max(...a.map((summary, feature) => lossOfJoining(summary, b[feature], 'independent')));
}
