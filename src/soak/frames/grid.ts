// Where each frame lies among the samples of a run.
import { SILENT } from '../../errors.js';
import { createLinkEffects } from '../../link/effects.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Framing } from '../../sources/framings/framing.js';
import { framingOf } from '../../sources/framings/index.js';
import { SignalClock } from '../../sources/signal-clock.js';
import { modulationOf } from '../../sources/source-kinds.js';
import { endOf, type SampleWindow } from '../types.js';

/** In frames. It keeps rounding from moving a sample on a frame's edge into the frame before. */
const EDGE = 1e-6;

export interface Grid {
  /** The frames of the run are those from `first` up to `end`. */
  readonly first: number;
  readonly end: number;
  startOf(frame: number): number;
  /** The run's first frame that has not ended by `sample`, or `end`. */
  frameFrom(sample: number): number;
}

/** The frames of a framed source that lie whole inside a window. */
export class FrameGrid implements Grid {
  readonly first: number;
  readonly end: number;

  private readonly frameSamples: number;

  constructor(
    private readonly framing: Pick<Framing, 'bitsPerFrame' | 'onAir'>,
    private readonly bitSamples: number,
    private readonly clock: SignalClock,
    { startSample, samples }: SampleWindow,
  ) {
    this.frameSamples = framing.bitsPerFrame * bitSamples;
    const [from, to] = [
      this.framesBefore(startSample) - EDGE,
      this.framesBefore(startSample + samples) + EDGE,
    ];
    let [first, end] = [Math.max(0, Math.ceil(from)), Math.floor(to)];
    // A frame inside a block code needs the whole of its blocks.
    while (first < end && framing.onAir(first).firstBit < from * framing.bitsPerFrame) first++;
    while (end > first && framing.onAir(end - 1).endBit > to * framing.bitsPerFrame) end--;
    [this.first, this.end] = [first, Math.max(first, end)];
  }

  startOf(frame: number): number {
    return this.clock.sampleReaching(this.clock.delaySamples(0) + frame * this.frameSamples);
  }

  within(window: SampleWindow): FrameGrid {
    return new FrameGrid(this.framing, this.bitSamples, this.clock, window);
  }

  frameFrom(sample: number): number {
    return Math.min(this.end, Math.max(this.first, Math.floor(this.framesBefore(sample) + EDGE)));
  }

  private framesBefore(sample: number): number {
    return (sample - this.clock.slipAt(sample) - this.clock.delaySamples(0)) / this.frameSamples;
  }
}

/** The index of the first of the rising `values` that is above `value`. */
export function firstAbove(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Frames known only by the samples at which they ended. */
export class ListedGrid implements Grid {
  readonly first: number;
  readonly end: number;

  constructor(
    private readonly ends: readonly number[],
    private readonly window: SampleWindow,
  ) {
    this.first = firstAbove(ends, window.startSample - 1);
    this.end = firstAbove(ends, endOf(window));
  }

  startOf(frame: number): number {
    return frame > this.first ? this.ends[frame - 1] : this.window.startSample;
  }

  frameFrom(sample: number): number {
    return sample <= this.window.startSample ? this.first : Math.min(this.end, firstAbove(this.ends, sample));
  }

  /** The end of a frame that is nearest to `sample`. */
  nearest(sample: number): number {
    const next = firstAbove(this.ends, sample);
    const [before, after] = [this.ends[next - 1] ?? -Infinity, this.ends[next] ?? Infinity];
    return sample - before <= after - sample ? before : after;
  }
}

/** Undefined for a source without framing. */
export function frameGridOf(scenario: Scenario, window: SampleWindow): FrameGrid | undefined {
  const { source, sampleRate } = scenario;
  if (!source.framing) return undefined;
  // Where the frames lie does not depend on what they hold, so no file is read.
  const empty = { ...source.framing, payload: undefined, picture: undefined };
  const framing = framingOf({ scenario: { ...scenario, source: { ...source, framing: empty } } })!;
  const bitSamples = sampleRate / source.symbolRate! / modulationOf(source)!.bitsPerSymbol;
  return new FrameGrid(
    framing,
    bitSamples,
    new SignalClock(scenario, createLinkEffects(scenario, SILENT)?.delayS),
    window,
  );
}
