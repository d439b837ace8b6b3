// Samples that never reach the decoder, as in a USB overrun: cut out, or replaced by zeros. A cut renumbers
// nothing, so the output is the whole output without those samples. It has no stage, since it changes where blocks
// begin and end: emulator/stepper.ts does that. Example: [{ at: 2s, samples: 94 }, { meanInterval: 5s, samples: 34 }].
import type { z } from 'zod';
import { list, moment, secondsOf, section, time } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { formatTime } from '../scenario/units.js';
import { dropFields, type FaultCue, type Fill } from './cues.js';
import { defineFault, type FaultRun } from './fault.js';
import { disjoint, periodicStarts, randomStarts, reaching, type Starts, type Stretch } from './schedule.js';

const MAX_ENTRIES = 1000;
/** Each cut ends a block. */
const MAX_DROPS_PER_S = 1000;
/** A long stretch is searched in windows that hold about this many drops. */
const DROPS_PER_WINDOW = 1000;
export const DROP_NAMES: Record<Fill, string> = { cut: 'cut samples', zeros: 'zeroed samples' };

/** `samples` samples are lost, from `sample` on. Drops with the same `fill` never overlap. */
export interface DropEvent {
  readonly type: 'drop';
  readonly sample: number;
  readonly samples: number;
  readonly fill: Fill;
}

const dropSchema = section({
  at: moment()
    .optional()
    .describe(
      'When the samples are lost. With every or meanInterval, when such drops begin. +5s counts from the entry before.',
    ),
  every: time(1 / MAX_DROPS_PER_S)
    .optional()
    .describe('Again and again, this far apart.'),
  meanInterval: time(1 / MAX_DROPS_PER_S)
    .optional()
    .describe('At random, this far apart on average.'),
  ...dropFields,
});
type DropSettings = Omit<z.output<typeof dropSchema>, 'at'> & { at?: number };

function withAbsoluteTimes(entries: z.output<typeof dropSchema>[]): DropSettings[] {
  let beforeS = 0;
  return entries.map(({ at, ...rest }) =>
    at === undefined ? rest : { at: (beforeS = secondsOf(at, beforeS)), ...rest },
  );
}

const dropsPerS = ({ every, meanInterval }: DropSettings): number => 1 / (every ?? meanInterval ?? Infinity);

function startsOf(
  { at, every, meanInterval }: DropSettings,
  index: number,
  { seed, sampleRate }: FaultRun,
): Starts {
  const first = Math.round((at ?? every ?? 0) * sampleRate);
  if (every) return periodicStarts(first, every * sampleRate);
  if (!meanInterval) return ({ from, to }) => (first >= from && first < to ? [first] : []);
  return randomStarts(seed, `drops ${index}`, {
    first,
    slotSamples: 1,
    meanSamples: meanInterval * sampleRate,
  });
}

/** Gives the drops that reach into a stretch, in order. None begins before it, but one may go on after it. */
export function dropFinder(
  entries: readonly DropSettings[],
  run: FaultRun,
): (range: Stretch, cues: readonly FaultCue[]) => DropEvent[] {
  const schedules = entries.map((entry, index) => ({ ...entry, starts: startsOf(entry, index, run) }));
  return (range, cues) => {
    if (schedules.length === 0 && cues.length === 0) return [];
    const found: Record<Fill, Stretch[]> = { cut: [], zeros: [] };
    for (const { starts, samples, fill = 'cut' } of schedules) {
      for (const stretch of reaching(starts, samples, range)) found[fill].push(stretch);
    }
    for (const { sample, drop } of cues) {
      if (drop && sample < range.to)
        found[drop.fill ?? 'cut'].push({ from: sample, to: sample + drop.samples });
    }
    const eventsOf = (fill: Fill): DropEvent[] =>
      Array.from(
        disjoint(
          found[fill].sort((a, b) => a.from - b.from),
          { from: range.from, to: Infinity },
        ),
        ({ from, to }) => ({ type: 'drop', sample: from, samples: to - from, fill }),
      );
    return [...eventsOf('cut'), ...eventsOf('zeros')]
      .filter(({ sample }) => sample < range.to)
      .sort((a, b) => a.sample - b.sample);
  };
}

/** Follows the drops through consecutive stretches, and tells of each once. */
export function dropTeller(): (drops: DropEvent[]) => DropEvent[] {
  const toldUntil: Record<Fill, number> = { cut: 0, zeros: 0 };
  return (found) =>
    found.flatMap((drop) => {
      const [sample, end] = [Math.max(drop.sample, toldUntil[drop.fill]), drop.sample + drop.samples];
      if (sample >= end) return [];
      toldUntil[drop.fill] = end;
      return { ...drop, sample, samples: end - sample };
    });
}

function describeDrop({ at, every, meanInterval, samples, fill }: DropSettings): string {
  const lost = `${samples} sample${samples === 1 ? '' : 's'} ${fill === 'zeros' ? 'set to zero' : 'cut out'}`;
  if (!every && !meanInterval) return `${lost} at ${formatTime(at!)}`;
  const pace = every
    ? `every ${formatTime(every)}`
    : `at random, every ${formatTime(meanInterval!)} on average`;
  return `${lost} ${pace}${at === undefined ? '' : `, from ${formatTime(at)}`}`;
}

export const drops = defineFault({
  label: 'drops',
  section: 'receiver',
  fields: {
    drops: list(dropSchema, MAX_ENTRIES)
      .transform(withAbsoluteTimes)
      .optional()
      .describe('Samples that are lost, as in a USB overrun.'),
  },
  check({ drops: entries = [] }, sampleRateHz) {
    let [perS, lostShare] = [0, 0];
    entries.forEach((entry, index) => {
      const refuse = (reason: string): never => {
        throw new ScenarioProblem(['receiver', 'drops', index], reason);
      };
      if (entry.every && entry.meanInterval) refuse('has both every and meanInterval. Keep one of them.');
      if (entry.at === undefined && !dropsPerS(entry)) refuse('needs a time. Add at, every or meanInterval.');
      perS += dropsPerS(entry);
      lostShare += (dropsPerS(entry) * entry.samples) / sampleRateHz;
      if (perS > MAX_DROPS_PER_S) refuse(`makes over ${MAX_DROPS_PER_S} drops a second. Space them out.`);
      if (lostShare >= 1) refuse('would lose every sample. Drop fewer, or space the drops out.');
    });
  },
  describe: ({ drops: entries = [] }) => entries.map(describeDrop),
  *spans({ drops: entries = [] }, run, range, cues) {
    const [find, tell] = [dropFinder(entries, run), dropTeller()];
    const perS = entries.reduce((sum, entry) => sum + dropsPerS(entry), 0);
    const windowSamples = Math.ceil((DROPS_PER_WINDOW * run.sampleRate) / perS);
    for (let from = range.from; from < range.to; from += windowSamples) {
      for (const { sample, samples, fill } of tell(
        find({ from, to: Math.min(range.to, from + windowSamples) }, cues),
      )) {
        yield {
          kind: 'drop',
          name: DROP_NAMES[fill],
          from: sample,
          to: Math.min(range.to, sample + samples),
        };
      }
    }
  },
});
