// What a campaign shows beyond its runs' own verdicts: a threshold, and a comparison with an earlier campaign.
import { gaussianTail } from '../../math/special.js';
import { formatNumber } from '../../scenario/units.js';
import { runsAt } from '../campaign/plan.js';
import {
  nextValue,
  SEARCH_CONFIDENCE,
  thresholdOf,
  trialOf,
  type Threshold,
  type Trial,
} from '../campaign/search.js';
import type { CampaignStore } from '../campaign/store.js';
import type { RunOutcome, SoakSettings, TimeBin } from '../types.js';
import { errorRate, percent } from '../words.js';

/** The chance that an unchanged decoder is called worse, anywhere in a campaign. */
export const FALSE_ALARM = 0.01;

export interface Finding {
  failed: boolean;
  /** One or two sentences. */
  text: string;
}

export interface SearchFinding extends Finding, Threshold {
  key: string;
  limit: number;
  confidence: number;
  trials: Trial[];
}

export interface BaselineFinding extends Finding {
  folder: string;
}

export const limitOf = ({ maxBer, maxLoss }: SoakSettings): number => (maxBer ?? maxLoss)!;

function outcomesAt(store: CampaignStore, point: number): RunOutcome[] | undefined {
  const runs = runsAt(store.campaign, point);
  const done = store.summaries();
  const outcomes = runs.flatMap((run) => (done.has(run) && store.read(run)) || []);
  return outcomes.length === runs.length ? outcomes : undefined;
}

/** Undefined while a run is missing. */
export function trialsIn(store: CampaignStore): Trial[] | undefined {
  const trials = store.campaign.points.map(({ values }, point) => {
    const outcomes = outcomesAt(store, point);
    return outcomes && trialOf(parseFloat(values[0]), outcomes);
  });
  return trials.every((trial) => trial !== undefined) ? trials : undefined;
}

/** Undefined until the search is over. */
export function searchFinding(store: CampaignStore): SearchFinding | undefined {
  const { search, settings, sweepKeys } = store.campaign;
  const trials = search && trialsIn(store);
  const limit = limitOf(settings);
  if (!trials || nextValue(search, trials, limit) !== undefined) return undefined;
  const threshold = thresholdOf(trials, limit);
  const [key] = sweepKeys;
  const say = (value: number): string => `${formatNumber(value, 3)}${search.unit}`;
  const goal = settings.bits ? `an error rate of ${errorRate(limit)}` : `${percent(limit)} loss`;
  const { value, low, high } = threshold;
  const side = trials[0].rate > limit ? 'worse' : 'better';
  const interval =
    low !== null && high !== null
      ? `${percent(SEARCH_CONFIDENCE)} interval ${say(low)} to ${say(high)}.`
      : 'the runs are too short, or the range too narrow, to give an interval.';
  const text =
    value === null
      ? `No threshold: the decoder does ${side} than ${goal} at both ${key}=${say(search.from)} and ${say(search.to)}. Widen the range${side === 'worse' ? ', or check that the decoder works in clear weather' : ''}.`
      : `Threshold for ${goal}: ${key}=${say(value)}; ${interval}`;
  return { key, limit, confidence: SEARCH_CONFIDENCE, ...threshold, trials, failed: value === null, text };
}

/** Good frames in `count` equal parts of a run. */
function regrouped(bins: readonly TimeBin[], count: number): number[] {
  const parts = new Array<number>(count).fill(0);
  bins.forEach(({ received }, at) => (parts[Math.floor((at * count) / bins.length)] += received));
  return parts;
}

/**
 * Both decoders got the same samples, so they are compared stretch by stretch. If neither is better, each
 * difference d is as likely to have either sign, and Σd / √Σd² is nearly a standard normal variable, or narrower.
 */
export function chanceOfShortfall(shortfalls: readonly number[]): number {
  const sum = shortfalls.reduce((total, d) => total + d, 0);
  return sum > 0 ? gaussianTail(sum / Math.sqrt(shortfalls.reduce((total, d) => total + d * d, 0))) : 1;
}

function shortfallsOf(before: RunOutcome[], now: RunOutcome[]): number[] {
  return before.flatMap(({ detail: { bins } }, at) => {
    const count = Math.min(bins.length, now[at].detail.bins.length || Infinity);
    const ours = regrouped(now[at].detail.bins, count);
    return regrouped(bins, count).map((good, part) => good - ours[part]);
  });
}

function compareRuns(store: CampaignStore, baseline: CampaignStore): Finding | undefined {
  const { points, sweepKeys, settings } = store.campaign;
  const groups: { where: string; before: RunOutcome[]; now: RunOutcome[] }[] = [];
  for (const [point, { values }] of points.entries()) {
    const [before, now] = [outcomesAt(baseline, point), outcomesAt(store, point)];
    if (!before || !now) return undefined;
    groups.push({
      where: ` at ${values.map((value, at) => `${sweepKeys[at]}=${value}`).join(', ')}`,
      before,
      now,
    });
  }
  const all = {
    where: '',
    before: groups.flatMap(({ before }) => before),
    now: groups.flatMap(({ now }) => now),
  };
  const tests = groups.length > 1 ? [all, ...groups] : [all];
  const worse = tests.find(
    ({ before, now }) => chanceOfShortfall(shortfallsOf(before, now)) < FALSE_ALARM / tests.length,
  );
  const { where, before, now } = worse ?? all;
  const good = (outcomes: RunOutcome[]): number =>
    outcomes.flatMap(({ detail }) => detail.bins).reduce((sum, { received }) => sum + received, 0);
  const figures = `${Math.round(good(now))} good ${settings.bits ? 'bits' : 'frames'} against ${Math.round(good(before))}`;
  return {
    failed: worse !== undefined,
    text: `${worse ? 'Worse' : 'Not significantly worse'} than the baseline${where}: ${figures}.`,
  };
}

function compareThresholds(now: SearchFinding, before: SearchFinding): Finding {
  const [ours, theirs] = before.betterAbove ? [now.low, before.high] : [now.high, before.low];
  const failed = ours !== null && theirs !== null && (before.betterAbove ? ours >= theirs : ours <= theirs);
  return {
    failed,
    text: `${failed ? 'Worse' : 'Not significantly worse'} than the baseline. Its result was: ${before.text}`,
  };
}

/** Undefined while a run is missing. */
export function baselineFinding(
  store: CampaignStore,
  baseline: CampaignStore,
  search?: SearchFinding,
): BaselineFinding | undefined {
  const finding = store.campaign.search
    ? search && compareThresholds(search, searchFinding(baseline)!)
    : compareRuns(store, baseline);
  return finding && { folder: baseline.folder, ...finding };
}
