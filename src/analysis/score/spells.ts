import type { Emulator } from '../../emulator/types.js';
import { Forecaster } from '../../weather/forecast.js';
import { symbolFrom } from './sent.js';

const LOOK_AHEAD_SAMPLES = 2 ** 24;

/** A state, or the ramp between two, up to `endSymbol`. */
export interface Spell {
  state: string;
  ramp?: true;
  endSymbol: number;
}

/** The run's weather in order, for ever. A ramp is a spell of its own, since it belongs to neither state. */
export function* spellsOf(emulator: Emulator): Generator<Spell, never> {
  const forecaster = new Forecaster(emulator.scenario);
  let rampName: string | undefined;
  for (let sample = emulator.startSample; ;) {
    const [{ state, rampSamples }, next] = forecaster.spells(sample, sample + LOOK_AHEAD_SAMPLES, 2);
    const end = next?.sample ?? sample + LOOK_AHEAD_SAMPLES;
    if (rampSamples > 0) {
      const endSymbol = symbolFrom(emulator, Math.min(end, sample + rampSamples));
      yield { state: rampName ?? `→ ${state}`, ramp: true, endSymbol };
    }
    yield { state, endSymbol: symbolFrom(emulator, end) };
    const nextState = next?.state ?? forecaster.at(end).state;
    if (nextState !== state) rampName = `${state} → ${nextState}`;
    else if (sample + rampSamples <= end) rampName = undefined;
    sample = end;
  }
}
