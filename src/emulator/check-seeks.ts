// The jig for a plug-in: its output must not depend on how the run is cut into blocks, or on where the run starts.
import { FadecastError, SILENT } from '../errors.js';
import type { FadingModel } from '../fading/model.js';
import { createEmulator } from './emulator.js';
import type { EmulatorOptions, ScenarioFor } from './types.js';

const DEFAULT_SAMPLES = 20_000;

/** Each is a way to make a part of the stretch, given as fractions of it. */
const TRIALS = [
  { what: 'a second run', from: 0, to: 1 },
  { what: 'blocks of 1 sample', from: 0, to: 0.02, blockSize: 1 },
  { what: 'blocks of 7 samples', from: 0, to: 0.25, blockSize: 7 },
  { what: 'blocks of 4099 samples', from: 0, to: 1, blockSize: 4099 },
  { what: 'a later start', from: 0.61803, to: 1 },
  { what: 'a later start', from: 0.25007, to: 1, blockSize: 1001 },
];

/**
 * Makes one stretch of a scenario whole, again, in blocks of several sizes, and from later starts. It rejects with the
 * code INEXACT_SEEK at the first sample whose bits differ. `options` hold the plug-ins, and may choose the stretch.
 */
export async function checkExactSeeks<Own extends FadingModel = never>(
  given: ScenarioFor<NoInfer<Own>>,
  options: Omit<EmulatorOptions<Own>, 'pace' | 'blockSize' | 'input'> = {},
): Promise<void> {
  const { scenario, startSample, endSample } = createEmulator(given, options);
  const samples = options.samples ?? Math.min(DEFAULT_SAMPLES, endSample - startSample);
  const bitsOf = async (from: number, to: number, blockSize?: number): Promise<Int32Array> => {
    const iq = new Float32Array(2 * (to - from));
    const part = { startSample: startSample + from, samples: to - from, blockSize, reporter: SILENT };
    for await (const step of createEmulator(scenario, { ...options, ...part }).steps({ uncut: true })) {
      iq.set(step.iq.data, 2 * (step.iq.sample - part.startSample));
    }
    const bad = iq.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return new Int32Array(iq.buffer);
    const cause = `Sample ${part.startSample + (bad >> 1)} is ${iq[bad]}`;
    throw new FadecastError('INEXACT_SEEK', `${cause}. A plug-in must give finite values.`, 1);
  };
  const whole = await bitsOf(0, samples);
  for (const trial of TRIALS) {
    const from = Math.floor(trial.from * samples);
    const part = await bitsOf(from, Math.ceil(trial.to * samples), trial.blockSize);
    const wrong = part.findIndex((bits, index) => bits !== whole[2 * from + index]);
    if (wrong < 0) continue;
    const cause = `With ${trial.what}, sample ${startSample + from + (wrong >> 1)} comes out differently`;
    const mend =
      'Work each value out from its sample’s index and the seed, and keep nothing from one call to the next.';
    throw new FadecastError('INEXACT_SEEK', `${cause}. ${mend}`, 1);
  }
}
