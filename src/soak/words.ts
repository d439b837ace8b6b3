// Figures as the terminal, the page and the XML all write them.
import { formatNumber } from '../scenario/units.js';
import type { RunDetail, RunSummary, Verdict } from './types.js';

export const VERDICT_NAMES: Record<Verdict, string> = {
  held: 'held',
  'not-found': 'not found',
  crash: 'crash',
  'early-exit': 'early exit',
  hang: 'hang',
  leak: 'memory leak',
  loss: 'too much loss',
};

/** Never rounds some loss to none, or nearly all to all. */
export function percent(share: number): string {
  const rounded = formatNumber(100 * share, 3);
  return rounded === '100' && share < 1 ? '>99.9 %' : `${rounded} %`;
}

/** A span, to three figures. */
export function seconds(timeS: number): string {
  if (timeS >= 1000) return clock(Math.round(timeS));
  return timeS > 0 && timeS < 1 ? `${formatNumber(1000 * timeS, 3)} ms` : `${formatNumber(timeS, 3)} s`;
}

/** A moment, to the millisecond. */
export function clock(timeS: number): string {
  const ms = Math.round(1000 * timeS);
  const [hours, minutes] = [Math.floor(ms / 3_600_000), Math.floor(ms / 60_000) % 60];
  return `${hours > 0 ? `${hours} h ` : ''}${ms >= 60_000 ? `${minutes} min ` : ''}${(ms % 60_000) / 1000} s`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Ascending numbers as "1–3, 7". */
export function ranges(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}–${to}`)).join(', ');
}

/** Where a run failed, as a sentence. */
export function describeFailure({ failure, verdict, outages, frames, sampleRate }: RunSummary): string {
  if (!failure || verdict === 'not-found') return '';
  const where = `${clock(failure.sample / sampleRate)} (sample ${failure.sample}, weather ${failure.state})`;
  if (verdict !== 'loss') return `Its input had reached ${where}.`;
  if (!outages) return '';
  return `The longest outage, ${plural(outages.longest.frames, 'frame')}, began ${frames?.exact ? 'at' : 'near'} ${where}.`;
}

export function headlineOfRun({ verdict, reason }: RunSummary): string {
  return `${verdict === 'held' ? 'Held' : `Failed: ${VERDICT_NAMES[verdict]}`}. ${reason}`;
}

export function titleOfRun({
  run,
  label,
  verdict,
}: {
  run: number;
  label: string;
  verdict: Verdict;
}): string {
  return `Run ${run} (${label}): ${VERDICT_NAMES[verdict]}`;
}

/** The last lines of a decoder that died, which usually say why. */
export function lastWords({ verdict }: RunSummary, { output }: RunDetail): string[] {
  if (verdict === 'held' || verdict === 'loss') return [];
  return output
    .trimEnd()
    .slice(-600)
    .split(/[\r\n]+/)
    .filter(Boolean)
    .slice(-6);
}
