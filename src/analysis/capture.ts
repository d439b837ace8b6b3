// Runs the emulator and keeps what comes out.
import { createEmulator } from '../emulator/emulator.js';
import type { EmulatorOptions } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import { weatherTermFields } from '../scenario/link-schema.js';
import type { ScenarioInput, StateSettings } from '../scenario/schema.js';
import type { SampleInput } from '../sources/sample-input.js';

/** The output, as interleaved I, Q. */
export async function capture(
  scenario: ScenarioInput,
  options: EmulatorOptions & { samples: number },
): Promise<Float32Array> {
  const emulator = createEmulator(scenario, options);
  const output = new Float32Array(2 * options.samples);
  for await (const { iq } of emulator.steps({ reuse: true }))
    output.set(iq.data, 2 * (iq.sample - emulator.startSample));
  return output;
}

/** Refuses a block of a user's gains, which begins at `firstSample`, if any is not a number. */
export function refuseNonFinite(name: string, block: Float32Array, firstSample: number): void {
  for (let at = 0; at < block.length; at++) {
    if (Number.isFinite(block[at])) continue;
    throw new FadecastError(
      'BAD_GAINS',
      `${name} has a NaN or infinite value at sample ${firstSample + Math.floor(at / 2)}. Check its format, and name it with --input-format.`,
    );
  }
}

/** The keys that hold a scenario in one state's fading, without the link's losses or a rise in the noise. Its name keys its randomness. */
export function heldIn(state: StateSettings, name = 'measured'): Pick<ScenarioInput, 'states' | 'weather'> {
  const fading = Object.entries(state).filter(
    ([key]) => !(key in weatherTermFields) && key !== 'noiseRiseDb',
  );
  return { states: { [name]: Object.fromEntries(fading) }, weather: { state: name } };
}

function impulses(period: number): SampleInput {
  return {
    kind: 'pipe',
    async read(firstSample, maxSamples) {
      const iq = new Float32Array(2 * maxSamples);
      for (let n = (period - (firstSample % period)) % period; n < maxSamples; n += period) iq[2 * n] = 1;
      return iq;
    },
    async close() {},
  };
}

/**
 * Each path's gain, `samples` times at `sampleRate`, from the output. One path is given a steady carrier. N taps are
 * set one sample apart at N times the rate, and given an impulse every N samples, which leaves each in its own slot.
 */
export async function capturePaths(
  name: string,
  state: StateSettings,
  scenario: ScenarioInput & { sampleRate: number },
  samples: number,
): Promise<Float32Array[]> {
  if (!state.taps) return [await capture({ ...scenario, ...heldIn(state, name) }, { samples })];
  const count = state.taps.length;
  const sampleRate = count * scenario.sampleRate;
  const taps = state.taps.map((tap, index) => ({ ...tap, delay: index / sampleRate }));
  const iq = await capture(
    {
      ...scenario,
      ...heldIn({ ...state, taps }, name),
      sampleRate,
      source: { type: 'stdin' },
      outputScale: 1,
    },
    { samples: count * samples, input: impulses(count) },
  );
  return taps.map((_, tap) => {
    const gains = new Float32Array(2 * samples);
    for (let n = 0; n < samples; n++) {
      gains[2 * n] = iq[2 * (n * count + tap)];
      gains[2 * n + 1] = iq[2 * (n * count + tap) + 1];
    }
    return gains;
  });
}
