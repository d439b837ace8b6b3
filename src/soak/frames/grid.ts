// Where each frame lies among the samples of a run.
import { SILENT } from '../../errors.js';
import { createLinkEffects } from '../../link/effects.js';
import type { Scenario } from '../../scenario/schema.js';
import { codedFrameBits } from '../../sources/ccsds/framed-bits.js';
import { SignalClock } from '../../sources/signal-clock.js';
import type { SampleWindow } from '../types.js';

/** In frames. It keeps rounding from moving a sample on a frame's edge into the frame before. */
const EDGE = 1e-6;

export class FrameGrid {
  /** The frames that lie whole inside the run are those from `first` up to `end`. */
  readonly first: number;
  readonly end: number;

  constructor(
    private readonly frameSamples: number,
    private readonly clock: SignalClock,
    { startSample, samples }: SampleWindow,
  ) {
    this.first = Math.max(0, Math.ceil(this.framesBefore(startSample) - EDGE));
    this.end = Math.max(this.first, Math.floor(this.framesBefore(startSample + samples) + EDGE));
  }

  startOf(frame: number): number {
    return this.clock.sampleReaching(this.clock.delaySamples(0) + frame * this.frameSamples);
  }

  /** The run's first frame that has not ended by `sample`, or `end`. */
  frameFrom(sample: number): number {
    return Math.min(this.end, Math.max(this.first, Math.floor(this.framesBefore(sample) + EDGE)));
  }

  private framesBefore(sample: number): number {
    return (sample - this.clock.slipAt(sample) - this.clock.delaySamples(0)) / this.frameSamples;
  }
}

/** Undefined for a source without framing. */
export function frameGridOf(scenario: Scenario, window: SampleWindow): FrameGrid | undefined {
  const { source, sampleRate } = scenario;
  if (!source.framing) return undefined;
  const symbols = codedFrameBits(source.framing.interleave) / (source.type === 'bpsk' ? 1 : 2);
  const clock = new SignalClock(scenario, createLinkEffects(scenario, SILENT)?.delayS);
  return new FrameGrid((symbols * sampleRate) / source.symbolRate!, clock, window);
}
