// Figures as the terminal, the page and the XML all write them.
import { formatNumber } from '../scenario/units.js';
import { isShortfall, type BitCounts, type RunDetail, type RunSummary, type Verdict } from './types.js';

export const VERDICT_NAMES: Record<Verdict, string> = {
  held: 'held',
  'not-found': 'not found',
  crash: 'crash',
  'early-exit': 'early exit',
  hang: 'hang',
  leak: 'memory leak',
  corrupt: 'corrupt frames',
  miscount: 'frames miscounted',
  loss: 'too much loss',
  'no-frames': 'no frames',
  errors: 'too many errors',
  'no-lock': 'no lock',
};

export const NOT_CHECKED = 'did not crash; frames not checked';

type Judged = Pick<RunSummary, 'verdict' | 'frames' | 'bits'>;

/** "Held" is said only of a decoder that showed a good frame, or bits in lock. */
const isUnchecked = ({ verdict, frames, bits }: Judged): boolean =>
  verdict === 'held' && !frames?.received && !bits;

export const verdictName = (run: Judged): string =>
  isUnchecked(run) ? 'not checked' : VERDICT_NAMES[run.verdict];

export const errorRate = (rate: number): string =>
  rate === 0 ? '0' : rate.toExponential(2).replace(/\.?0+e/, 'e');

/** The rate that --max-ber judges. A bit that was not given in lock is a guess, and so is half an error. */
export function judgedErrorRate({ sentBits, bits, errors }: BitCounts): number {
  return (errors + Math.max(0, sentBits - bits) / 2) / Math.max(sentBits, bits);
}

export function describeBits(counts: BitCounts): string {
  const { sentBits, bits, errors, slips } = counts;
  if (bits === 0) return `gave none of the ${sentBits} bits in lock`;
  const inLock = `made ${plural(errors, 'error')} in ${bits} bits (${errorRate(errors / bits)}), with ${plural(slips, 'slip')}`;
  if (bits >= sentBits) return inLock;
  return `${inLock}, and missed ${plural(sentBits - bits, 'bit')}, which makes ${errorRate(judgedErrorRate(counts))}`;
}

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
  if (!failure || ['not-found', 'miscount', 'no-frames', 'no-lock'].includes(verdict)) return '';
  const where = `${clock(failure.sample / sampleRate)} (sample ${failure.sample}, weather ${failure.state})`;
  if (verdict === 'corrupt') return `The first was near ${where}.`;
  if (verdict === 'errors') return `The errors were densest at ${where}.`;
  if (verdict !== 'loss') return `Its input had reached ${where}.`;
  if (!outages) return '';
  return `The longest outage, ${plural(outages.longest.frames, 'frame')}, began ${frames?.exact ? 'at' : 'near'} ${where}.`;
}

export function headlineOfRun(run: RunSummary): string {
  if (isUnchecked(run)) return `The decoder ${NOT_CHECKED}.`;
  return `${run.verdict === 'held' ? 'Held' : `Failed: ${VERDICT_NAMES[run.verdict]}`}. ${run.reason}`;
}

export function titleOfRun(run: Judged & { run: number; label: string }): string {
  return `Run ${run.run} (${run.label}): ${verdictName(run)}`;
}

/** Whether the decoder itself broke down, at a moment that the charts can mark. */
export const brokeDown = (verdict: Verdict): boolean =>
  !isShortfall(verdict) && !['held', 'corrupt', 'miscount'].includes(verdict);

/** The last lines of a decoder that died or gave nothing, which usually say why. */
export function lastWords({ verdict }: RunSummary, { output }: RunDetail): string[] {
  if (!brokeDown(verdict) && !['no-frames', 'no-lock', 'miscount'].includes(verdict)) return [];
  return output
    .trimEnd()
    .slice(-600)
    .split(/[\r\n]+/)
    .filter(Boolean)
    .slice(-6);
}
