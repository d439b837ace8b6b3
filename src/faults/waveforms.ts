// What an interferer sends, centred on 0 Hz. Like the signal, any sample of it can be made alone.
import type { Pointer, Workspace } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import { Polyphase, pulseTable, type Sequence } from '../sources/polyphase.js';
import { rootRaisedCosine } from '../sources/rrc.js';
import type { SignalClock } from '../sources/signal-clock.js';
import type { StageContext } from './stage.js';

/** The spectrum is flat to 0.45 of the width from its centre, at half power at 0.5, and gone at 0.55. */
const ROLLOFF = 0.1;
const TAPS = 48;
/** A sweep's phase is worked out afresh this often, which keeps what is left to float32 small. */
const SWEEP_CELL_SAMPLES = 512;
const STILL_CLOCK = { slipOver: () => ({ samples: 0, perSample: 0 }) } as unknown as SignalClock;

let table: Float32Array | undefined;

/** A sequence with `rate` values for each sample, at the sample rate and with the same power. */
function interpolated(space: Workspace, rate: number, sequence: Sequence): Sequence {
  if (rate === 1) return sequence;
  table ??= pulseTable(TAPS, (offset) => rootRaisedCosine(offset, ROLLOFF));
  const filter = new Polyphase(space, STILL_CLOCK, table, rate, sequence);
  const out = space.scratch('interference');
  return (first, count) => {
    filter.draw(out, first, count, 0);
    return out;
  };
}

/** Gaussian noise of power 2. */
export function bandNoise(
  { space, seed, sampleRate }: StageContext,
  name: string,
  bandwidthHz: number,
): Sequence {
  const stream = new RandomStream(space, streamKey(seed, `interferer ${name}`));
  const white = space.scratch('interferer values');
  return interpolated(space, bandwidthHz / sampleRate, (first, count) => stream.normals(white, first, count));
}

/** Interleaved I, Q, again and again. */
export function looped({ space, sampleRate }: StageContext, data: Float32Array, rateHz: number): Sequence {
  const [pairs, values] = [space.scratch('interferer pairs'), space.scratch('interferer values')];
  const length = data.length / 2;
  return interpolated(space, rateHz / sampleRate, (first, count) => {
    for (let done = 0; done < count;) {
      const start = (((first + done) % length) + length) % length;
      const piece = data.subarray(2 * start, 2 * (start + count - done));
      space.write(pairs + 8 * done, piece);
      done += piece.length / 2;
    }
    space.kernels.deinterleave(values, count, pairs);
    return values;
  });
}

const toWord = (turns: number): number => Math.round((turns % 1) * 2 ** 32) | 0;

/**
 * Rises through the width in each period of T samples, and starts again. u samples into a period its phase is
 * width·u·(u − T)/2T turns, which is 0 at both ends, so it never jumps.
 */
export function sweep({ space, sampleRate }: StageContext, bandwidthHz: number, periodS: number): Sequence {
  const [out, turns] = [space.scratch('interference'), space.scratch('turns')];
  const period = Math.round(periodS * sampleRate);
  const bend = bandwidthHz / sampleRate / period / 2;
  return (first, count): Pointer => {
    for (let done = 0; done < count;) {
      const place = (first + done) % period;
      const lead = place % SWEEP_CELL_SAMPLES;
      const anchor = place - lead;
      const length = Math.min(count - done, period - place, SWEEP_CELL_SAMPLES - lead);
      const step = toWord(bend * (2 * anchor - period));
      const phase = (toWord(bend * anchor * (anchor - period)) + Math.imul(step, lead)) | 0;
      space.kernels.cubic(turns, length, lead, 1, 0, 0, bend, 0);
      space.kernels.rotate(out + 4 * done, length, phase, step, turns);
      done += length;
    }
    return out;
  };
}
