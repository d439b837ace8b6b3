// Four ways to know which frames a decoder got, from the most exact to the least.
import type { Framing } from '../../sources/framings/framing.js';
import type { SampleWindow } from '../types.js';
import { FrameSet } from './frame-set.js';
import type { Grid } from './grid.js';
import type { FrameJudge } from './scanner.js';

/** Frames known by their counters. */
export class NumberedTally {
  readonly good: FrameSet;
  /** Every report, whatever became of it. */
  reports = 0;
  duplicates = 0;
  stray = 0;
  /** Near the first report that was wrong. */
  firstWrong?: number;
  protected latest: number;

  /** `fedSample` tells the laps of the counter apart. */
  constructor(
    protected readonly grid: Grid,
    private readonly modulus: number,
    private readonly fedSample: () => number,
  ) {
    this.good = new FrameSet(grid.first, grid.end);
    this.latest = grid.first;
  }

  add(counter: number): void {
    const { first, end } = this.grid;
    let frame = counter + this.modulus * Math.round((this.nearFed() - counter) / this.modulus);
    if (frame < first - 1) frame += this.modulus;
    else if (frame > end) frame -= this.modulus;
    this.addFrame(frame);
  }

  protected nearFed(): number {
    return Math.max(this.latest, this.grid.frameFrom(this.fedSample()));
  }

  protected addFrame(frame: number): boolean {
    const { first, end } = this.grid;
    this.reports++;
    // A frame that an edge of the run cuts is not counted as sent, yet may be decoded.
    if (frame === first - 1 || frame === end) return false;
    if (!(frame >= first && frame < end)) {
      this.stray++;
      this.firstWrong ??= this.latest;
    } else if (this.good.add(frame)) {
      this.latest = Math.max(this.latest, frame);
      return true;
    } else this.duplicates++;
    return false;
  }
}

/** Frames whose bytes are compared with those sent. */
export class ComparedTally extends NumberedTally implements FrameJudge {
  /** Frames that came with wrong bytes. They may have come intact too. */
  readonly spoilt: FrameSet;
  corrupt = 0;
  /** Good frames of which only the beginning was shown. */
  cutShort = 0;

  constructor(
    grid: Grid,
    private readonly framing: Framing,
    fedSample: () => number,
  ) {
    super(grid, framing.counterModulus, fedSample);
    this.spoilt = new FrameSet(grid.first, grid.end);
  }

  beginsAt(bytes: Buffer, offset: number): boolean {
    return this.framing.numberAt(bytes, offset, 0) !== undefined && this.framesAt(bytes, offset).length > 0;
  }

  takeIntact(bytes: Buffer): boolean {
    for (const frame of this.framesAt(bytes, 0)) {
      if (!bytes.equals(this.framing.frame(frame).subarray(0, bytes.length))) continue;
      if (this.addFrame(frame) && bytes.length < this.framing.frameBytes) this.cutShort++;
      return true;
    }
    return false;
  }

  takeCorrupt(bytes?: Buffer): void {
    const { first, end } = this.grid;
    const frame = bytes ? this.framesAt(bytes, 0)[0] : NaN;
    this.reports++;
    if (frame === first - 1 || frame === end) return;
    const isSent = frame >= first && frame < end;
    if (isSent) this.spoilt.add(frame);
    this.corrupt++;
    this.firstWrong ??= isSent ? frame : this.latest;
  }

  /** The frames of the run that a header can stand for. A decoder that writes at its end is far behind its feed. */
  private framesAt(bytes: Buffer, offset: number): number[] {
    const { first, end } = this.grid;
    const frames = [this.latest, this.nearFed()].map((near) => this.framing.numberAt(bytes, offset, near)!);
    return [...new Set(frames)].filter((frame) => frame >= first - 1 && frame <= end);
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

  constructor(private readonly grid: Grid) {
    this.good = new FrameSet(grid.first, grid.end);
    this.next = grid.first;
  }

  add(fedSample: number, frames = 1): void {
    const fed = this.grid.frameFrom(fedSample);
    if (fed > this.next) {
      this.gaps.push({ from: this.next, to: fed });
      this.next = fed;
    }
    for (let left = frames; left > 0; left--) {
      const gap = this.gaps.at(-1);
      if (gap) {
        this.good.add(--gap.to);
        if (gap.to === gap.from) this.gaps.pop();
      } else if (this.next < this.grid.end) this.good.add(this.next++);
      else return void (this.stray += left);
    }
  }
}

const SLOTS = 1 << 16;

/** Reports against the samples fed, for a signal whose frames we did not make. */
export class TimedTally {
  total = 0;
  private readonly slots = new Float64Array(SLOTS);

  constructor(private readonly window: SampleWindow) {}

  add(fedSample: number, frames = 1): void {
    this.slots[Math.max(0, this.slotFrom(fedSample) - 1)] += frames;
    this.total += frames;
  }

  between(fromSample: number, toSample: number): number {
    return this.slots.subarray(this.slotFrom(fromSample), this.slotFrom(toSample)).reduce((a, b) => a + b, 0);
  }

  /** Whether most of the reports came at one moment, as they do from a program that buffers its output. */
  get cameAtOnce(): boolean {
    return this.total > 4 && this.slots.some((frames) => frames > 0.75 * this.total);
  }

  private slotFrom(sample: number): number {
    return Math.min(SLOTS, Math.ceil((SLOTS * (sample - this.window.startSample)) / this.window.samples));
  }
}
