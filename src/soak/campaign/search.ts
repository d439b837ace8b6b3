// --find: the value of a key at which a decoder's loss crosses its limit, by bisection.
import { errorRateOf } from '../../analysis/ber/interval.js';
import { badFlag } from '../settings.js';
import type { RunOutcome } from '../types.js';

/** The range is halved this often, to a 64th. */
const HALVINGS = 6;
/** The two ends, the halvings, and a few more to narrow the interval. */
export const MOST_TRIALS = 2 + HALVINGS + 4;
/** Each value's loss is judged in this many batches, which should each outlast an outage. */
const BATCHES = 20;
export const SEARCH_CONFIDENCE = 0.95;

export interface Search {
  from: number;
  to: number;
  /** As typed after the numbers, such as dB. */
  unit: string;
}

/** The share of frames lost, or of bits wrong, at one value, with its confidence interval. */
export interface Trial {
  value: number;
  rate: number;
  low: number;
  high: number;
}

export interface Threshold {
  /** Null when the loss does not cross the limit inside the range. */
  value: number | null;
  /** The nearest values at which the loss is surely on either side of the limit; null where none was. */
  low: number | null;
  high: number | null;
  /** Whether the decoder does better at higher values. */
  betterAbove: boolean;
}

export function parseSearch(text: string): Search & { key: string } {
  const number = String.raw`\s*([-+]?\d*\.?\d+(?:e[-+]?\d+)?)\s*([a-z/%]*)\s*`;
  const [, key, from, unit, to, lastUnit] =
    new RegExp(`^\\s*([^=\\s]+)\\s*=${number}\\.\\.${number}$`, 'i').exec(text.replaceAll('−', '-')) ?? [];
  if (
    !key ||
    !(Number(from) < Number(to)) ||
    !Number.isFinite(Number(to) - Number(from)) ||
    (unit && unit !== lastUnit)
  ) {
    throw badFlag(
      `--find: "${text}" is not a key and a rising range in one unit. Write such as noise.esN0Db=-2..8.`,
    );
  }
  if (key.toLowerCase() === 'seed') throw badFlag('--find cannot vary the seed. Use --seeds.');
  return { key, from: Number(from), to: Number(to), unit: lastUnit };
}

/** `outcomes` are the runs at one value. Frames are lost in bursts, so the interval comes from batches. */
export function trialOf(value: number, outcomes: readonly RunOutcome[]): Trial {
  const bins = outcomes.flatMap(({ detail }) => detail.bins);
  const batches = new Array<number>(Math.max(2, Math.min(BATCHES, bins.length))).fill(0);
  let sent = 0;
  bins.forEach((bin, at) => {
    batches[Math.floor((at * batches.length) / bins.length)] += bin.sent! - bin.received;
    sent += bin.sent!;
  });
  if (sent === 0) return { value, rate: 1, low: 0, high: 1 };
  const { rate, low, high } = errorRateOf(batches, sent, 1, SEARCH_CONFIDENCE);
  return { value, rate, low, high };
}

/** The trials in order from the worse end of the range to the better, and the first from which all pass. */
function ordered(trials: readonly Trial[], limit: number): { line: Trial[]; crossing: number } {
  const line = trials.toSorted((a, b) => a.value - b.value);
  if (line[0].rate < line.at(-1)!.rate) line.reverse();
  return { line, crossing: line.findLastIndex(({ rate }) => rate > limit) + 1 };
}

/** The places in `line` of the two trials that bound the threshold; -1 where none does. */
function bounds(line: readonly Trial[], crossing: number, limit: number): [number, number] {
  return [
    line.findLastIndex(({ low }, at) => at < crossing && low > limit),
    line.findIndex(({ high }, at) => at >= crossing && high <= limit),
  ];
}

/** The next value to try, or undefined when the search is over. `trials` include both ends of the range. */
export function nextValue({ from, to }: Search, trials: readonly Trial[], limit: number): number | undefined {
  const { line, crossing } = ordered(trials, limit);
  if (crossing === 0 || crossing === line.length || trials.length >= MOST_TRIALS) return undefined;
  const step = (to - from) / 2 ** HALVINGS;
  const width = (at: number): number =>
    line[at] && line[at + 1] ? Math.abs(line[at + 1].value - line[at].value) : 0;
  const [failing, passing] = bounds(line, crossing, limit);
  const outer = width(failing) > width(passing - 1) ? failing : passing - 1;
  const gap = [crossing - 1, outer].find((at) => width(at) > 1.5 * step);
  if (gap === undefined) return undefined;
  const decimals = Math.min(100, Math.max(0, Math.ceil(-Math.log10(step / 4))));
  return Number(((line[gap].value + line[gap + 1].value) / 2).toFixed(decimals));
}

export function thresholdOf(trials: readonly Trial[], limit: number): Threshold {
  const { line, crossing } = ordered(trials, limit);
  const betterAbove = line[0].value < line.at(-1)!.value;
  const ends = bounds(line, crossing, limit).map((at) => line[at]?.value ?? null);
  const [low, high] = betterAbove ? ends : ends.reverse();
  const [worse, better] = [line[crossing - 1], line[crossing]];
  if (!worse || !better) return { value: null, low, high, betterAbove };
  // Loss falls about exponentially. With none at all, only the middle is known.
  const share = better.rate > 0 ? Math.log(worse.rate / limit) / Math.log(worse.rate / better.rate) : 0.5;
  return { value: worse.value + share * (better.value - worse.value), low, high, betterAbove };
}
