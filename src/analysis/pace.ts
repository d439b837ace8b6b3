// Changes how fast a state fades, and leaves the law of its envelope alone.
import type { Spectrum } from '../fading/path-model.js';
import { rmsWidthHz } from '../fading/theory/correlation.js';
import type { StateSettings } from '../scenario/schema.js';
import { correlationTimeOf, tapState } from '../scenario/states.js';

type Pace = Pick<StateSettings, 'dopplerHz' | 'correlationTime' | 'decorrelationTime'>;

function withPace(state: StateSettings, newHz: (hz: number, spectrum: Spectrum) => number): StateSettings {
  const newTime = (timeS: number): number => correlationTimeOf(newHz(correlationTimeOf(timeS), 'gaussian'));
  const paceOf = ({
    dopplerHz,
    spectrum = 'gaussian',
    correlationTime,
    decorrelationTime,
  }: StateSettings): Pace => ({
    ...(dopplerHz !== undefined && { dopplerHz: newHz(dopplerHz, spectrum) }),
    ...(correlationTime !== undefined && { correlationTime: newTime(correlationTime) }),
    ...(decorrelationTime !== undefined && { decorrelationTime: newTime(decorrelationTime) }),
  });
  if (!state.taps) return { ...state, ...paceOf(state) };
  return {
    ...state,
    ...paceOf(state),
    taps: state.taps.map((tap) => ({ ...tap, ...paceOf(tapState(state, tap)) })),
  };
}

/** The same state, `factor` times as fast. A part too weak to have set `sampleRate` is kept slow enough for it. */
export function spedUp(state: StateSettings, factor: number, sampleRate: number): StateSettings {
  return withPace(state, (hz) => Math.min(hz * factor, sampleRate / 11));
}

/** The same state with every part, slow, fast or frozen, moving at this RMS Doppler width. */
export function evenlyPaced(state: StateSettings, widthHz: number): StateSettings {
  return withPace(state, (_, spectrum) => widthHz / rmsWidthHz({ spectrum, dopplerHz: 1 }));
}
