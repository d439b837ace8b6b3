// The rows of the report's tables, as text for the page and the terminal alike.
import type { Recovery, StateTotals } from '../types.js';
import { percent, seconds, VERDICT_NAMES } from '../words.js';
import { groupBy, type Report, type ReportedRun } from './report.js';

export type Rows = string[][];

const known = (value: number | null | undefined, format: (value: number) => string = String): string =>
  typeof value === 'number' ? format(value) : '–';
const lossOf = (lost?: number | null, sent?: number | null): string =>
  sent && typeof lost === 'number' ? percent(lost / sent) : '–';

/** `unfed` frames came after a decoder had failed, so no weather is to blame for them. */
export function stateRows(states: readonly StateTotals[], unfed: number): Rows {
  const rows = states.map(({ state, seconds: timeS, sent, received }) => {
    const lost = sent === null ? null : sent - received;
    return [state, seconds(timeS), known(sent), String(received), known(lost), lossOf(lost, sent)];
  });
  if (unfed > 0) rows.push(['(after a failure)', '–', String(unfed), '0', String(unfed), '100 %']);
  return [['Weather', 'Time', 'Sent', 'Good', 'Lost', 'Loss'], ...rows];
}

export function recoveryRows(recoveries: readonly Recovery[]): Rows {
  const groups = groupBy(recoveries, ({ from, to }) => JSON.stringify([from, to]));
  const rows = Array.from(groups.values(), (group) => {
    const sum = (key: 'fades' | 'unrecovered'): number => group.reduce((total, row) => total + row[key], 0);
    const times = (key: 'medianS' | 'longestS'): number[] =>
      group.flatMap((row) => row[key] ?? []).sort((a, b) => a - b);
    const medians = times('medianS');
    return [
      `${group[0].from} → ${group[0].to}`,
      String(sum('fades')),
      known(medians[medians.length >> 1], seconds),
      known(times('longestS').at(-1), seconds),
      String(sum('unrecovered')),
    ];
  });
  return [['Change of weather', 'Fades', 'Typical', 'Longest', 'Never'], ...rows];
}

export function sweepRows({ keys, points }: Report['sweep']): Rows {
  return [
    [...keys, 'Runs', 'Failed', 'Sent', 'Good', 'Loss'],
    ...points.map(({ values, runs, failed, sent, received, lost }) => [
      ...values,
      ...[runs, failed, sent, received].map((count) => known(count)),
      lossOf(lost, sent),
    ]),
  ];
}

export function runRows(runs: readonly ReportedRun[]): Rows {
  return [
    ['Run', 'Settings', 'Verdict', 'Sent', 'Good', 'Loss', 'Longest outage', 'Peak memory', 'Wall time'],
    ...runs.map(({ run, label, verdict, frames, outages, sampleRate, peakMemoryMb, wallS }) => [
      String(run),
      label,
      VERDICT_NAMES[verdict],
      known(frames?.sent),
      known(frames?.received),
      lossOf(frames?.lost, frames?.sent),
      known(outages?.longest.samples, (samples) => seconds(samples / sampleRate)),
      known(peakMemoryMb, (megabytes) => `${Math.round(megabytes)} MB`),
      seconds(wallS),
    ]),
  ];
}
