// Changes how fast a state fades, and leaves the law of its envelope alone.
import { BUILT_IN_MODELS } from '../fading/models/index.js';
import type { Spectrum } from '../fading/path-model.js';
import { rmsWidthHz, shadowingMotion } from '../fading/theory/correlation.js';
import type { StateSettings } from '../scenario/schema.js';
import { INHERITED_PACE, tapState } from '../scenario/states.js';

/** A correlation time T goes with a Doppler of this many hertz over T. */
const HERTZ_SECONDS = shadowingMotion(1).dopplerHz;

function withPace(state: StateSettings, newHz: (hz: number, spectrum: Spectrum) => number): StateSettings {
  const paceOf = (settings: StateSettings): Record<string, number> => {
    const changed: Record<string, number> = {};
    const parameters = { ...INHERITED_PACE, ...BUILT_IN_MODELS.get(settings.model)?.parameters };
    for (const [key, { kind, pace }] of Object.entries(parameters)) {
      const value = settings[key as keyof StateSettings];
      if (!pace || typeof value !== 'number') continue;
      changed[key] =
        kind === 'time'
          ? HERTZ_SECONDS / newHz(HERTZ_SECONDS / value, 'gaussian')
          : newHz(value, settings.spectrum ?? 'gaussian');
    }
    return changed;
  };
  const taps = state.taps?.map((tap) => ({ ...tap, ...paceOf(tapState(state, tap)) }));
  return { ...state, ...paceOf(state), ...(taps && { taps }) };
}

/** The same state, `factor` times as fast. A part too weak to have set `sampleRate` is kept slow enough for it. */
export function spedUp(state: StateSettings, factor: number, sampleRate: number): StateSettings {
  return withPace(state, (hz) => Math.min(hz * factor, sampleRate / 11));
}

/** The same state with every part, slow, fast or frozen, moving at this RMS Doppler width. */
export function evenlyPaced(state: StateSettings, widthHz: number): StateSettings {
  return withPace(state, (_, spectrum) => widthHz / rmsWidthHz({ spectrum, dopplerHz: 1 }));
}
