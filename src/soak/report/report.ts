// A campaign's results in one object. It is report.json, and the page and the XML are drawn from it.
import type { Seed } from '../../random/keys.js';
import { describeMissing } from '../campaign/merge.js';
import { plannedRun, runNumbers } from '../campaign/plan.js';
import type { CampaignStore } from '../campaign/store.js';
import { FORMAT_VERSION, type RunSummary, type SoakSettings, type StateTotals } from '../types.js';
import { headlineOfRun, percent, plural, VERDICT_NAMES } from '../words.js';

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

function totalsOf(runs: readonly RunSummary[]): Totals {
  return {
    runs: runs.length,
    failed: runs.filter(({ failure }) => failure).length,
    signalS: sumKnown(runs.map(({ window, sampleRate }) => window.samples / sampleRate)) ?? 0,
    sent: sumKnown(runs.map(({ frames }) => frames?.sent)),
    received: sumKnown(runs.map(({ frames }) => frames?.received)),
    lost: sumKnown(runs.map(({ frames }) => frames?.lost)),
    unfed: sumKnown(runs.map(({ frames }) => frames?.unfed)) ?? 0,
  };
}

function byStateOf(runs: readonly RunSummary[]): StateTotals[] {
  const groups = groupBy(
    runs.flatMap((run) => run.byState),
    ({ state }) => state,
  );
  return Array.from(groups, ([state, rows]) => ({
    state,
    seconds: sumKnown(rows.map((row) => row.seconds))!,
    sent: sumKnown(rows.map((row) => row.sent)),
    received: sumKnown(rows.map((row) => row.received))!,
  }));
}

function headlineOf(runs: readonly ReportedRun[], { failed, sent, lost }: Totals, missing?: string): string {
  if (runs.length === 0) return `Incomplete: no run has finished. ${missing}`;
  if (runs.length === 1 && !missing) return headlineOfRun(runs[0]);
  const kinds = groupBy(
    runs.filter(({ failure }) => failure),
    ({ verdict }) => VERDICT_NAMES[verdict],
  );
  const causes = Array.from(kinds, ([name, group]) => `${name}: ${group.length}`).join(', ');
  const opening = failed
    ? `Failed in ${failed} of ${plural(runs.length, 'run')} (${causes}).`
    : missing
      ? `Incomplete: held in the ${plural(runs.length, 'run')} so far.`
      : `Held in all ${runs.length} runs.`;
  const loss =
    sent && lost !== null ? `The decoder lost ${lost} of ${sent} frames (${percent(lost / sent)}).` : '';
  return [opening, loss, missing].filter(Boolean).join(' ');
}

/** `commandFor` gives the replay command of a failed run. */
export function buildReport(
  store: CampaignStore,
  commandFor: (run: number, summary: RunSummary) => string,
): Report {
  const { campaign } = store;
  const missingText = describeMissing(campaign, [store]);
  const done = store.summaries();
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
  return {
    formatVersion: FORMAT_VERSION,
    verdict: totals.failed > 0 ? 'failed' : missing.length > 0 ? 'incomplete' : 'held',
    headline: headlineOf(runs, totals, missing.length > 0 ? missingText : undefined),
    campaign: campaign.id,
    scenario: campaign.name,
    directory: process.cwd(),
    settings: campaign.settings,
    totals,
    missing,
    byState: byStateOf(runs),
    sweep: {
      keys: campaign.sweepKeys,
      points: campaign.points.map(({ values }, point) => ({ values, ...totalsOf(byPoint.get(point) ?? []) })),
    },
    runs,
  };
}
