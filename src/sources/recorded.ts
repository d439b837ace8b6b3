import { besselI0Scaled } from '../fading/theory/special.js';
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

/** Samples from outside. A delay of whole samples leaves them exactly as they were. */
export function recordedSource(space: Workspace, clock: SignalClock, window: InputWindow): Source {
  const [pairs, samples, out] = [space.buffer(), space.buffer(), space.buffer()];
  const read = (first: number, count: number): Pointer => {
    window.copy(space, pairs, first, count);
    space.view(pairs + 8 * count, 8).fill(0);
    if (!space.kernels.deinterleave(samples, count, pairs))
      throw badSample(space.view(pairs, 2 * count), first);
    return samples;
  };
  let interpolator: Polyphase | undefined;
  return {
    draw(firstSample, count, delayS) {
      const delaySamples = clock.delaySamples(delayS);
      if (!clock.slips && Number.isInteger(delaySamples)) return read(firstSample - delaySamples, count);
      sincTable ??= pulseTable(SINC_TAPS, windowedSinc);
      interpolator ??= new Polyphase(space, clock, sincTable, 1, read);
      interpolator.draw(out, firstSample, count, delaySamples);
      return out;
    },
  };
}
