// Sets the frames that arrived against the weather.
import type { FaultSpan } from '../frames/by-fault.js';
import type { Reception } from '../frames/reception.js';
import type { Outages, Recovery, RunDetail, SampleWindow, StateTotals, TimeBin } from '../types.js';
import { TIME_BINS, type Spell } from './channel-log.js';

/** A change of weather ends a fade when the mean level rises by this much. */
const FADE_END_DB = 1;
/** A decoder has recovered once this many frames in a row are good. */
export const RECOVERED_FRAMES = 4;
const MOST_TIME_BINS = 200;
const LEAST_FRAMES_PER_BIN = 4;

type Framed = NonNullable<Reception['framed']>;

/** A ramp that holds no frame and less than this share of the run is not worth a row of its own. */
const LEAST_RAMP_SHARE = 0.01;

/** The spells, with the ramp that begins each set apart. `rampEnds` holds the end of the ramp that begins at a sample. */
export function withRamps(
  spells: Spell[],
  rampEnds: ReadonlyMap<number, number>,
  reception: Reception | undefined,
): Spell[] {
  const cut = spells.map((spell, at) => ({
    spell,
    state: `${spells[at - 1]?.state ?? '…'} → ${spell.state}`,
    end: Math.min(spell.to, rampEnds.get(spell.from) ?? spell.from),
  }));
  const ramps = cut.map(({ spell, state, end }): Spell => ({ from: spell.from, to: end, state, ramp: true }));
  const least = LEAST_RAMP_SHARE * ((spells.at(-1)?.to ?? 0) - (spells[0]?.from ?? 0));
  const worthy = totalsByState(ramps, reception, 1).filter(
    ({ sent, received, seconds }) => sent || received || seconds >= least,
  );
  const names = new Set(worthy.map(({ state }) => state));
  return cut
    .flatMap(({ spell, state, end }, at) =>
      names.has(state) ? [ramps[at], { ...spell, from: end }] : [spell],
    )
    .filter(({ from, to }) => to > from);
}

export function totalsByState(
  spells: Spell[],
  reception: Reception | undefined,
  sampleRate: number,
): StateTotals[] {
  const totals = new Map<string, StateTotals>();
  for (const { from, to, state, ramp } of spells) {
    const { sent, received } = reception?.between(from, to) ?? { sent: null, received: 0 };
    const sum = totals.get(state);
    totals.set(state, {
      state,
      ramp,
      seconds: (sum?.seconds ?? 0) + (to - from) / sampleRate,
      sent: sent === null ? null : (sum?.sent ?? 0) + sent,
      received: (sum?.received ?? 0) + received,
    });
  }
  return [...totals.values()];
}

/** The first frame from `first` up to `end` that begins a steady run of good ones, or `end`. */
function firstSteadyFrame(good: Framed['good'], first: number, end: number): number {
  for (let frame = good.find(true, first, end); frame < end;) {
    const enough = Math.min(end, frame + RECOVERED_FRAMES);
    const lost = good.find(false, frame, enough);
    if (lost === enough) return frame;
    frame = good.find(true, lost, end);
  }
  return end;
}

/** For each change to better weather, the time until the decoder's frames are steadily good. */
export function recoveries(
  spells: Spell[],
  { grid, good }: Framed,
  levelDb: (state: string) => number,
  sampleRate: number,
): Recovery[] {
  const groups = new Map<string, { from: string; to: string; fades: number; timesS: number[] }>();
  spells.slice(1).forEach((spell, index) => {
    const [from, to] = [spells[index].state, spell.state];
    const [first, end] = [grid.frameFrom(spell.from), grid.frameFrom(spell.to)];
    if (first === end || !(levelDb(to) - levelDb(from) >= FADE_END_DB)) return;
    const key = JSON.stringify([from, to]);
    const group = groups.get(key) ?? { from, to, fades: 0, timesS: [] };
    groups.set(key, group);
    group.fades++;
    const frame = firstSteadyFrame(good, first, end);
    if (frame < end) group.timesS.push(frame === first ? 0 : (grid.startOf(frame) - spell.from) / sampleRate);
  });
  return Array.from(groups.values(), ({ timesS, ...group }) => {
    timesS.sort((a, b) => a - b);
    const middle = (timesS.length - 1) / 2;
    return {
      ...group,
      unrecovered: group.fades - timesS.length,
      medianS: timesS.length > 0 ? (timesS[Math.floor(middle)] + timesS[Math.ceil(middle)]) / 2 : null,
      longestS: timesS.at(-1) ?? null,
    };
  });
}

/** Among the frames fed before `endSample`. Undefined when none was lost. */
export function outages({ grid, good }: Framed, endSample: number): Outages | undefined {
  const end = grid.frameFrom(endSample);
  let [count, longestFrom, frames] = [0, 0, 0];
  for (let from = good.find(false, grid.first, end); from < end; count++) {
    const to = good.find(true, from, end);
    if (to - from > frames) [longestFrom, frames] = [from, to - from];
    from = good.find(false, to, end);
  }
  if (count === 0) return undefined;
  const [startSample, stop] = [longestFrom, longestFrom + frames].map((frame) => grid.startOf(frame));
  return { count, longest: { startSample, samples: stop - startSample, frames } };
}

/** How many frames follow the last good one; 0 if none was good. */
export function lostAtEnd({ grid, good }: Framed): number {
  let frame = grid.end - 1;
  while (frame >= grid.first && !good.has(frame)) frame--;
  return frame < grid.first ? 0 : grid.end - 1 - frame;
}

/** With framing, each bin holds whole frames, so that a steady decoder draws a level line. */
export function timeBins(reception: Reception, window: SampleWindow, sampleRate: number): TimeBin[] {
  const grid = reception.framed?.grid;
  const frames = reception.counts.sent ?? reception.counts.received;
  const count = Math.max(1, Math.min(MOST_TIME_BINS, Math.floor(frames / LEAST_FRAMES_PER_BIN)));
  const edge = (bin: number): number =>
    grid
      ? grid.startOf(grid.first + Math.round((frames * bin) / count))
      : window.startSample + (window.samples * bin) / count;
  return Array.from({ length: count }, (_, bin) => ({
    fromS: edge(bin) / sampleRate,
    toS: edge(bin + 1) / sampleRate,
    ...reception.between(edge(bin), edge(bin + 1)),
  }));
}

/** The spells themselves, or where they are too many to draw, the state at evenly spaced moments. */
export function weatherBands(spells: Spell[], sampleRate: number): RunDetail['weather'] {
  const least = spells.length > TIME_BINS ? (spells.at(-1)!.to - spells[0].from) / TIME_BINS : 0;
  const bands: Spell[] = [];
  for (const spell of spells) {
    const from = bands.at(-1)?.to ?? spell.from;
    if (spell.to > from) bands.push({ ...spell, from, to: Math.max(spell.to, from + least) });
  }
  return bands.map(({ from, to, ...band }) => ({ fromS: from / sampleRate, toS: to / sampleRate, ...band }));
}

/** When each fault was active, with gaps too narrow to draw filled in. Undefined if none was. */
export function faultBands(
  spans: Iterable<FaultSpan>,
  window: SampleWindow,
  sampleRate: number,
): RunDetail['faults'] {
  const leastS = window.samples / TIME_BINS / sampleRate;
  const bands: NonNullable<RunDetail['faults']> = [];
  const latest = new Map<string, (typeof bands)[number]>();
  for (const { name, from, to } of spans) {
    const [fromS, toS, last] = [from / sampleRate, to / sampleRate, latest.get(name)];
    if (last && fromS < last.toS + leastS) last.toS = Math.max(last.toS, toS);
    else latest.set(name, (bands[bands.length] = { fromS, toS: Math.max(toS, fromS + leastS), fault: name }));
  }
  return bands.length > 0 ? bands : undefined;
}
