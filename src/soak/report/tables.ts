// The rows of the report's tables, as text for the page and the terminal alike.
import type { FaultTotals, Recovery, StateTotals } from '../types.js';
import { errorRate, judgedErrorRate, percent, plural, seconds, verdictName } from '../words.js';
import { groupBy, type Report, type ReportedRun, type Totals } from './report.js';

export type Rows = string[][];

const known = (value: number | null | undefined, format: (value: number) => string = String): string =>
  typeof value === 'number' ? format(value) : '–';
const lossOf = (lost?: number | null, sent?: number | null): string =>
  sent && typeof lost === 'number' ? percent(lost / sent) : '–';

const countHeadings = ({ bits }: Totals): string[] =>
  bits ? ['Bits sent', 'Wrong or missed', 'Error rate'] : ['Sent', 'Good', 'Lost', 'Loss'];

function countCells(
  { sent, received }: { sent: number | null; received: number },
  { bits }: Totals,
): string[] {
  const lost = sent === null ? null : sent - received;
  if (bits)
    return [String(Math.round(sent!)), String(Math.round(lost!)), sent ? errorRate(lost! / sent) : '–'];
  return [known(sent), String(received), known(lost), lossOf(lost, sent)];
}

/** Unfed frames came after a decoder had failed, so no weather is to blame for them. */
export function stateRows(states: readonly StateTotals[], totals: Totals): Rows {
  const rows = states.map((row) => [row.state, seconds(row.seconds), ...countCells(row, totals)]);
  if (totals.unfed > 0)
    rows.push(['(after a failure)', '–', ...countCells({ sent: totals.unfed, received: 0 }, totals)]);
  return [['Weather', 'Time', ...countHeadings(totals)], ...rows];
}

export function faultRows(faults: readonly FaultTotals[], totals: Totals): Rows {
  return [
    ['Fault', ...countHeadings(totals)],
    ...faults.map((row) => [row.fault ?? '(none)', ...countCells(row, totals)]),
  ];
}

/** Every frame, when some were not simply good or lost. */
export function describeAccount({
  sent,
  received,
  lost,
  corrupt,
  lostToCorruption,
  duplicates,
  stray,
}: Totals): string {
  if (sent === null || corrupt + duplicates + stray === 0) return '';
  const besides = [
    duplicates > 0 && plural(duplicates, 'repeat'),
    corrupt > lostToCorruption && plural(corrupt - lostToCorruption, 'more corrupt frame'),
    stray > 0 && `${plural(stray, 'frame')} beyond those sent`,
  ].filter(Boolean);
  const also = besides.length > 0 ? ` The decoder also gave ${besides.join(', ')}.` : '';
  return `Of ${sent} frames sent, ${received} were good, ${lostToCorruption} corrupt and ${lost! - lostToCorruption} never seen.${also}`;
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

const resultHeadings = (rows: readonly Pick<Totals, 'bits'>[]): string[] =>
  rows.some(({ bits }) => bits) ? ['Bits sent', 'Errors', 'Error rate'] : ['Sent', 'Good', 'Loss'];

function resultCells({ bits, sent, received, lost }: Partial<Totals>): string[] {
  if (bits)
    return [
      String(bits.sentBits),
      known(bits.bits > 0 ? bits.errors : null),
      bits.bits > 0 ? errorRate(judgedErrorRate(bits)) : 'no lock',
    ];
  return [known(sent), known(received), lossOf(lost, sent)];
}

export function sweepRows({ sweep: { keys, points }, search }: Report): Rows {
  const rows = points.map((point) => [
    ...point.values,
    String(point.runs),
    String(point.failed),
    ...resultCells(point),
  ]);
  if (search) rows.sort((a, b) => parseFloat(a[0]) - parseFloat(b[0]));
  return [[...keys, 'Runs', 'Failed', ...resultHeadings(points)], ...rows];
}

export function runRows(runs: readonly ReportedRun[]): Rows {
  return [
    ['Run', 'Settings', 'Verdict', ...resultHeadings(runs), 'Longest outage', 'Peak memory', 'Wall time'],
    ...runs.map(({ run, label, verdict, frames, bits, outages, sampleRate, peakMemoryMb, wallS }) => [
      String(run),
      label,
      verdictName({ verdict, frames, bits }),
      ...resultCells({ ...frames, bits }),
      known(outages?.longest.samples, (samples) => seconds(samples / sampleRate)),
      known(peakMemoryMb, (megabytes) => `${Math.round(megabytes)} MB`),
      seconds(wallS),
    ]),
  ];
}
