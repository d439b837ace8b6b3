// What an interferer sends, centred on 0 Hz. Like the signal, any sample of it can be made alone.
import { toWord } from '../kernels/oscillator.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import { samplesOf } from '../scenario/files.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { formatSi } from '../scenario/units.js';
import { Polyphase, pulseTable, type Sequence } from '../sources/polyphase.js';
import { rootRaisedCosine } from '../sources/rrc.js';
import type { FaultRun } from './fault.js';
import type { InterfererSettings } from './interferer-schema.js';
import type { StageContext } from './stage.js';

/** The spectrum is flat to 0.45 of the width from its centre, at half power at 0.5, and gone at 0.55. */
const ROLLOFF = 0.1;
const TAPS = 48;
/** A sweep's phase is worked out afresh this often, which keeps what is left to float32 small. */
const SWEEP_CELL_SAMPLES = 512;
const STILL_CLOCK = { slipOver: () => ({ samples: 0, perSample: 0 }) };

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
function bandNoise({ space, seed, sampleRate }: StageContext, name: string, bandwidthHz: number): Sequence {
  const stream = new RandomStream(space, streamKey(seed, `interferer ${name}`));
  const white = space.scratch('interferer values');
  return interpolated(space, bandwidthHz / sampleRate, (first, count) => stream.normals(white, first, count));
}

/** Interleaved I, Q, again and again. */
function looped({ space, sampleRate }: StageContext, data: Float32Array, rateHz: number): Sequence {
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

/**
 * Rises through the width in each period of T samples, and starts again. u samples into a period its phase is
 * width·u·(u − T)/2T turns, which is 0 at both ends, so it never jumps.
 */
function sweep({ space, sampleRate }: StageContext, bandwidthHz: number, periodS: number): Sequence {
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

/** I or Q of complex noise of unit power passes this once in 10,000 samples. */
const NOISE_PEAK = 3.9 * Math.SQRT1_2;

/** v, with its own power and its peak at unit power. A tone has no `start`. */
export interface Emission {
  power: number;
  peak: number;
  start?(context: StageContext): Sequence;
}

function recorded(
  { path, sampleRate: givenRate }: InterfererSettings,
  index: number,
  run: FaultRun,
): Emission {
  const refuse = (reason: string): never => {
    throw new ScenarioProblem(['interferers', index, 'path'], reason);
  };
  const file = samplesOf(run.files, path!);
  const data = file.iq.subarray(0, file.iq.length - (file.iq.length % 2));
  const rateHz =
    givenRate ?? file.sampleRateHz ?? refuse('does not say its sample rate. Add sampleRate beside it.');
  if (rateHz > run.sampleRate) {
    refuse(
      `is at ${formatSi(rateHz, 'S/s')}, above the scenario’s rate, and would alias. Resample it first.`,
    );
  }
  let [energy, powerPeak] = [0, 0];
  for (let at = 0; at < data.length; at += 2) {
    const power = data[at] * data[at] + data[at + 1] * data[at + 1];
    energy += power;
    powerPeak = Math.max(powerPeak, power);
  }
  if (!Number.isFinite(energy)) refuse('holds a sample that is not a finite number. Mend the file.');
  const power = energy / (data.length / 2);
  if (!(power > 1e-40)) refuse('is empty or silent, so it cannot be brought to powerDb. Name another file.');
  return { power, peak: Math.sqrt(powerPeak / power), start: (context) => looped(context, data, rateHz) };
}

export function emissionOf(
  settings: InterfererSettings,
  name: string,
  index: number,
  run: FaultRun,
): Emission {
  const { type, bandwidthHz, period } = settings;
  if (type === 'file') return recorded(settings, index, run);
  if (type === 'noise')
    return { power: 2, peak: NOISE_PEAK, start: (context) => bandNoise(context, name, bandwidthHz!) };
  return {
    power: 1,
    peak: 1,
    ...(type === 'sweep' && { start: (context) => sweep(context, bandwidthHz!, period!) }),
  };
}
