// When bursts and drops happen. Any stretch of a schedule can be worked out without what came before it.
import { keyedNormals } from '../link/keyed-normals.js';
import type { Seed } from '../random/keys.js';

/** The samples from `from` up to, but not including, `to`. */
export interface Stretch {
  from: number;
  to: number;
}

/** The starts that lie in a stretch, in order. */
export type Starts = (range: Stretch) => Iterable<number>;

/** A cell holds this many random starts on average, and more than the most once in 10¹⁹. */
const STARTS_PER_CELL = { mean: 4, most: 32 };

export function periodicStarts(first: number, periodSamples: number): Starts {
  return function* ({ from, to }) {
    for (let turn = Math.max(0, Math.floor((from - first) / periodSamples) - 1); ; turn++) {
      const start = Math.round(first + turn * periodSamples);
      if (start >= to) return;
      if (start >= from) yield start;
    }
  };
}

/**
 * From `first` on, time is divided into slots, and each has a start with the same chance, whatever the others have.
 * The gaps are then geometric, which has no memory, so each cell of slots can draw its own.
 */
export function randomStarts(
  seed: Seed,
  name: string,
  { first, slotSamples, meanSamples }: { first: number; slotSamples: number; meanSamples: number },
): Starts {
  const normal = keyedNormals(seed, name);
  const exponential = (index: number): number => (normal(2 * index) ** 2 + normal(2 * index + 1) ** 2) / 2;
  const chance = slotSamples / meanSamples;
  const ratePerSlot = -Math.log1p(-chance);
  const cellSlots = Math.ceil(STARTS_PER_CELL.mean / chance);
  const cellSamples = cellSlots * slotSamples;
  return function* ({ from, to }) {
    for (
      let cell = Math.max(0, Math.floor((from - first) / cellSamples));
      first + cell * cellSamples < to;
      cell++
    ) {
      for (let draw = 0, slot = -1; draw < STARTS_PER_CELL.most; draw++) {
        slot += 1 + Math.floor(exponential(cell * STARTS_PER_CELL.most + draw) / ratePerSlot);
        const start = first + cell * cellSamples + slot * slotSamples;
        if (slot >= cellSlots || start >= to) break;
        if (start >= from) yield start;
      }
    }
  };
}

/** The whole stretches of `samples` that begin at `starts` and reach into `range`. */
export function* reaching(starts: Starts, samples: number, range: Stretch): Generator<Stretch> {
  for (const from of starts({ from: range.from - samples + 1, to: range.to }))
    yield { from, to: from + samples };
}

/** Cuts each stretch down to what lies in `range` and after those before it. They come in order of their starts. */
export function* disjoint(stretches: Iterable<Stretch>, range: Stretch): Generator<Stretch> {
  let taken = range.from;
  for (const stretch of stretches) {
    const [from, to] = [Math.max(taken, stretch.from), Math.min(range.to, stretch.to)];
    if (from >= to) continue;
    yield { from, to };
    taken = to;
  }
}
