// Three ways to place a decoder's good frames in time, from the most exact to the least.
import { COUNTER_MODULUS } from '../../sources/ccsds/frames.js';
import type { SampleWindow } from '../types.js';
import { FrameSet } from './frame-set.js';
import type { FrameGrid } from './grid.js';

/** Frames known by their 24-bit counters. */
export class NumberedTally {
  readonly good: FrameSet;
  /** Every report, whatever became of it. */
  reports = 0;
  duplicates = 0;
  stray = 0;
  corrupt = 0;
  private latest: number;

  constructor(private readonly grid: FrameGrid) {
    this.good = new FrameSet(grid.first, grid.end);
    this.latest = grid.first;
  }

  /** `fedSample` tells the laps of the counter apart. `isIntact` checks the frame's bytes. */
  add(counter: number, fedSample: number, isIntact?: (frame: number) => boolean): void {
    const { first, end } = this.grid;
    const near = Math.max(this.latest, this.grid.frameFrom(fedSample));
    let frame = counter + COUNTER_MODULUS * Math.round((near - counter) / COUNTER_MODULUS);
    if (frame < first - 1) frame += COUNTER_MODULUS;
    else if (frame > end) frame -= COUNTER_MODULUS;
    this.reports++;
    // A frame that an edge of the run cuts is not counted as sent, yet may be decoded.
    if (frame === first - 1 || frame === end) return;
    if (!(frame >= first && frame < end)) this.stray++;
    else if (isIntact?.(frame) === false) this.corrupt++;
    else if (this.good.add(frame)) this.latest = Math.max(this.latest, frame);
    else this.duplicates++;
  }
}

/** Frames without numbers. Each is taken to be the latest one fed that has not been claimed. */
export class GuessedTally {
  readonly good: FrameSet;
  /** Reports beyond the number of frames in the run. */
  stray = 0;
  /** Unclaimed stretches behind `next`, oldest first. */
  private readonly gaps: { from: number; to: number }[] = [];
  private next: number;

  constructor(private readonly grid: FrameGrid) {
    this.good = new FrameSet(grid.first, grid.end);
    this.next = grid.first;
  }

  add(fedSample: number): void {
    const fed = this.grid.frameFrom(fedSample);
    if (fed > this.next) {
      this.gaps.push({ from: this.next, to: fed });
      this.next = fed;
    }
    const gap = this.gaps.at(-1);
    if (gap) {
      this.good.add(--gap.to);
      if (gap.to === gap.from) this.gaps.pop();
    } else if (this.next < this.grid.end) this.good.add(this.next++);
    else this.stray++;
  }
}

const SLOTS = 1 << 16;

/** Reports against the samples fed, for a signal whose frames we did not make. */
export class TimedTally {
  total = 0;
  private readonly slots = new Float64Array(SLOTS);

  constructor(private readonly window: SampleWindow) {}

  add(fedSample: number): void {
    this.slots[Math.max(0, this.slotFrom(fedSample) - 1)]++;
    this.total++;
  }

  between(fromSample: number, toSample: number): number {
    return this.slots.subarray(this.slotFrom(fromSample), this.slotFrom(toSample)).reduce((a, b) => a + b, 0);
  }

  private slotFrom(sample: number): number {
    return Math.min(SLOTS, Math.ceil((SLOTS * (sample - this.window.startSample)) / this.window.samples));
  }
}
