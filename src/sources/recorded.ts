import { besselI0Scaled } from '../math/special.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import { badSample } from './bad-sample.js';
import type { InputWindow } from './input-window.js';
import { Polyphase, pulseTable } from './polyphase.js';
import type { SignalClock } from './signal-clock.js';
import type { Source } from './source.js';

/** With this window, a delay by a fraction is right to −60 dB within ±0.43 of the sample rate. */
export const SINC_TAPS = 32;
const KAISER_BETA = 7;

function windowedSinc(offset: number): number {
  if (Number.isInteger(offset)) return offset === 0 ? 1 : 0;
  const x = KAISER_BETA * Math.sqrt(1 - ((2 * offset) / SINC_TAPS) ** 2);
  const kaiser = (besselI0Scaled(x) / besselI0Scaled(KAISER_BETA)) * Math.exp(x - KAISER_BETA);
  return (kaiser * Math.sin(Math.PI * offset)) / (Math.PI * offset);
}

let sincTable: Float32Array | undefined;

/** Taps lie close together, so those after the first mostly find their samples already read. */
const SHARED_REACH_SAMPLES = 128;

/** Samples from outside. A delay of whole samples leaves them exactly as they were. */
export class RecordedSource implements Source {
  private readonly at: Record<'pairs' | 'samples' | 'out', Pointer>;
  private interpolator?: Polyphase;
  /** The span being drawn, and the part of the input that `at.samples` holds for it. */
  private span = { firstSample: -1, from: 0, to: 0 };

  constructor(
    private readonly space: Workspace,
    private readonly clock: SignalClock,
    private readonly window: InputWindow,
  ) {
    this.at = { pairs: space.buffer(), samples: space.buffer(), out: space.buffer() };
  }

  draw(firstSample: number, count: number, delayS: number): Pointer {
    if (firstSample !== this.span.firstSample) this.span = { firstSample, from: 0, to: 0 };
    const delaySamples = this.clock.delaySamples(delayS);
    if (this.isWhole(delaySamples)) return this.read(firstSample - delaySamples, count);
    sincTable ??= pulseTable(SINC_TAPS, windowedSinc);
    this.interpolator ??= new Polyphase(this.space, this.clock, sincTable, 1, (first, length) =>
      this.read(first, length),
    );
    this.interpolator.draw(this.at.out, firstSample, count, delaySamples);
    return this.at.out;
  }

  heldPairs(firstSample: number, count: number, delayS: number): Float32Array | undefined {
    const delaySamples = this.clock.delaySamples(delayS);
    return this.isWhole(delaySamples) ? this.window.view(firstSample - delaySamples, count) : undefined;
  }

  private isWhole(delaySamples: number): boolean {
    return !this.clock.slips && Number.isInteger(delaySamples);
  }

  private read(first: number, count: number): Pointer {
    const { space, span, at } = this;
    if (first < span.from || first + count > span.to) {
      span.from = first - SHARED_REACH_SAMPLES;
      span.to = first + count + SINC_TAPS;
      const length = span.to - span.from;
      this.window.copy(space, at.pairs, span.from, length);
      if (!space.kernels.deinterleave(at.samples, length, at.pairs)) {
        throw badSample(space.view(at.pairs, 2 * length), span.from);
      }
    }
    return at.samples + 4 * (first - span.from);
  }
}
