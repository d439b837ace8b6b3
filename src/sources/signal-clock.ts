import { CHUNK_SAMPLES, chunkStartOf } from '../kernels/workspace.js';
import type { Scenario } from '../scenario/schema.js';

/** A delay this near a whole number of samples is that number, since seconds rarely hold it exactly. */
const WHOLE_SAMPLE_TOLERANCE = 1e-6;

/** Which instant of the transmitted signal each output sample holds: n − delay − slip(n), in samples. */
export class SignalClock {
  /** Whether the signal is stretched, by a moving satellite or by the receiver's clock. */
  readonly slips: boolean;
  private readonly slipPerSample: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly rangeDelayS?: (timeS: number) => number,
  ) {
    const error = (scenario.receiver?.clockErrorPpm ?? 0) / 1e6;
    this.slipPerSample = error / (1 + error);
    this.slips = error !== 0 || rangeDelayS !== undefined;
  }

  /** τ and a tap's delay together. */
  delaySamples(tapDelayS: number): number {
    const samples = (this.scenario.delay + tapDelayS) * this.scenario.sampleRate;
    return Math.abs(samples - Math.round(samples)) < WHOLE_SAMPLE_TOLERANCE ? Math.round(samples) : samples;
  }

  /** The slip is a straight line across each chunk. */
  slipOver(chunkStart: number): { samples: number; perSample: number } {
    const samples = this.exactSlip(chunkStart);
    return { samples, perSample: (this.exactSlip(chunkStart + CHUNK_SAMPLES) - samples) / CHUNK_SAMPLES };
  }

  slipAt(sample: number): number {
    const chunkStart = chunkStartOf(sample);
    const { samples, perSample } = this.slipOver(chunkStart);
    return samples + perSample * (sample - chunkStart);
  }

  /** The first output sample that holds the instant `position` or a later one, with no delay. */
  sampleReaching(position: number): number {
    let sample = position;
    // The slope of the slip is far below 1, so this converges at once.
    for (let round = 0; this.slips && round < 8; round++)
      sample = position + this.slipAt(Math.max(0, sample));
    return Math.ceil(sample);
  }

  private exactSlip(sample: number): number {
    const { sampleRate } = this.scenario;
    return sample * this.slipPerSample + sampleRate * (this.rangeDelayS?.(sample / sampleRate) ?? 0);
  }
}
