// A campaign's results in one object. It is report.json, and the page and the XML are drawn from it.
import type { Seed } from '../../random/keys.js';
import { describeMissing } from '../campaign/merge.js';
import { plannedRun, runNumbers } from '../campaign/plan.js';
import type { CampaignStore } from '../campaign/store.js';
import {
  FORMAT_VERSION,
  type BitCounts,
  type FaultTotals,
  type RunSummary,
  type SoakSettings,
  type StateTotals,
} from '../types.js';
import { describeBits, headlineOfRun, NOT_CHECKED, percent, plural, VERDICT_NAMES } from '../words.js';
import { baselineFinding, searchFinding, type BaselineFinding, type SearchFinding } from './findings.js';
import { reconciled } from './reconcile.js';

export interface ReportedRun extends RunSummary {
  run: number;
  seed: Seed;
  label: string;
  /** Index into `sweep.points`. */
  point: number;
  replayCommand?: string;
}

export interface Totals {
  runs: number;
  failed: number;
  signalS: number;
  /** Null where it is not known for any run. */
  sent: number | null;
  received: number | null;
  lost: number | null;
  /** Of the lost, those that came after a decoder had failed. */
  unfed: number;
  corrupt: number;
  lostToCorruption: number;
  duplicates: number;
  stray: number;
  /** For a decoder that writes bits. */
  bits?: BitCounts;
}

export interface Report {
  formatVersion: number;
  /** `incomplete` when runs are missing and none of the others failed. */
  verdict: 'held' | 'failed' | 'incomplete';
  headline: string;
  campaign: string;
  scenario: string;
  /** Where replay commands are to be run. */
  directory: string;
  settings: SoakSettings;
  totals: Totals;
  missing: { run: number; label: string }[];
  byState: StateTotals[];
  byFault: FaultTotals[];
  /** The results of --find and --baseline. */
  search?: SearchFinding;
  baseline?: BaselineFinding;
  sweep: { keys: string[]; points: (Totals & { values: string[] })[] };
  runs: ReportedRun[];
}

function sumKnown(values: (number | null | undefined)[]): number | null {
  const known = values.filter((value) => typeof value === 'number');
  return known.length > 0 ? known.reduce((a, b) => a + b) : null;
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

/** The sum of each of `keys`, where a row that lacks one counts as 0. */
function sums<Key extends string>(
  rows: readonly Partial<Record<Key, number>>[],
  ...keys: Key[]
): Record<Key, number> {
  const entries = keys.map((key) => [key, sumKnown(rows.map((row) => row[key])) ?? 0]);
  return Object.fromEntries(entries) as Record<Key, number>;
}

export function totalsOf(runs: readonly RunSummary[]): Totals {
  const scores = runs.flatMap(({ bits }) => bits ?? []);
  return {
    runs: runs.length,
    failed: runs.filter(({ failure }) => failure).length,
    signalS: sumKnown(runs.map(({ window, sampleRate }) => window.samples / sampleRate)) ?? 0,
    sent: sumKnown(runs.map(({ frames }) => frames?.sent)),
    received: sumKnown(runs.map(({ frames }) => frames?.received)),
    lost: sumKnown(runs.map(({ frames }) => frames?.lost)),
    ...sums(
      runs.flatMap(({ frames }) => frames ?? []),
      'unfed',
      'corrupt',
      'lostToCorruption',
      'duplicates',
      'stray',
    ),
    bits: scores.length > 0 ? sums(scores, 'sentBits', 'bits', 'errors', 'slips') : undefined,
  };
}

function byStateOf(runs: readonly RunSummary[]): StateTotals[] {
  const groups = groupBy(
    runs.flatMap((run) => run.byState),
    ({ state }) => state,
  );
  return Array.from(groups, ([state, rows]) => ({
    state,
    ramp: rows[0].ramp,
    seconds: sumKnown(rows.map((row) => row.seconds))!,
    sent: sumKnown(rows.map((row) => row.sent)),
    received: sumKnown(rows.map((row) => row.received))!,
  }));
}

/** A run in which no fault was active has all of its frames in the row for none. */
function byFaultOf(runs: readonly RunSummary[]): FaultTotals[] {
  if (!runs.some(({ byFault }) => byFault)) return [];
  const rows = runs.flatMap(
    ({ byFault, byState }) =>
      byFault ?? byState.map(({ sent, received }) => ({ fault: null, sent: sent ?? 0, received })),
  );
  return Array.from(
    groupBy(rows, ({ fault }) => fault),
    ([fault, group]) => ({ fault, ...sums(group, 'sent', 'received') }),
  );
}

function headlineOf(
  runs: readonly ReportedRun[],
  { failed, sent, received, lost, bits }: Totals,
  missing?: string,
): string {
  if (runs.length === 0) return `Incomplete: no run has finished. ${missing}`;
  if (runs.length === 1 && !missing) return headlineOfRun(runs[0]);
  const kinds = groupBy(
    runs.filter(({ failure }) => failure),
    ({ verdict }) => VERDICT_NAMES[verdict],
  );
  const causes = Array.from(kinds, ([name, group]) => `${name}: ${group.length}`).join(', ');
  const isChecked = Boolean(received || bits);
  const opening = failed
    ? `Failed in ${failed} of ${plural(runs.length, 'run')} (${causes}).`
    : missing
      ? `Incomplete: ${isChecked ? 'held' : 'no crash'} in the ${plural(runs.length, 'run')} so far.`
      : isChecked
        ? `Held in all ${runs.length} runs.`
        : `In all ${runs.length} runs the decoder ${NOT_CHECKED}.`;
  const loss =
    sent && lost !== null ? `The decoder lost ${lost} of ${sent} frames (${percent(lost / sent)}).` : '';
  return [opening, loss, bits && `The decoder ${describeBits(bits)}.`, missing].filter(Boolean).join(' ');
}

/** `commandFor` gives the replay command of a failed run. */
export function buildReport(
  store: CampaignStore,
  commandFor: (run: number, summary: RunSummary) => string,
  earlier?: CampaignStore,
): Report {
  const { campaign } = store;
  const missingText = describeMissing(campaign, [store]);
  const done = reconciled(campaign, store.summaries());
  const runs: ReportedRun[] = [];
  const missing: Report['missing'] = [];
  for (const run of runNumbers(campaign)) {
    const { seed, label, point } = plannedRun(campaign, run);
    const summary = done.get(run);
    if (!summary) missing.push({ run, label });
    else
      runs.push({
        run,
        seed,
        label,
        point,
        ...summary,
        replayCommand: summary.failure && commandFor(run, summary),
      });
  }
  const totals = totalsOf(runs);
  const byPoint = groupBy(runs, ({ point }) => point);
  const search = searchFinding(store);
  const baseline = earlier && baselineFinding(store, earlier, search);
  const isUnfinished = missing.length > 0 || (campaign.search && !search);
  const opening =
    campaign.search && totals.failed === 0
      ? (search?.text ?? 'Incomplete: the search has not finished.')
      : headlineOf(runs, totals, missing.length > 0 ? missingText : undefined);
  // A decoder that is worse than its baseline has not held, whatever its runs say alone.
  const headline =
    baseline?.failed && totals.failed === 0 && !search
      ? [`Failed. ${baseline.text}`]
      : [opening, baseline?.text];
  return {
    formatVersion: FORMAT_VERSION,
    verdict:
      totals.failed > 0 || search?.failed || baseline?.failed
        ? 'failed'
        : isUnfinished
          ? 'incomplete'
          : 'held',
    headline: headline.filter(Boolean).join(' '),
    campaign: campaign.id,
    scenario: campaign.name,
    directory: process.cwd(),
    settings: campaign.settings,
    totals,
    missing,
    byState: byStateOf(runs),
    byFault: byFaultOf(runs),
    search,
    baseline,
    sweep: {
      keys: campaign.sweepKeys,
      points: campaign.points.map(({ values }, point) => ({ values, ...totalsOf(byPoint.get(point) ?? []) })),
    },
    runs,
  };
}
