import { drawOscillator } from '../kernels/oscillator.js';
import { CHUNK_SAMPLES, type Workspace } from '../kernels/workspace.js';
import type { Scenario } from '../scenario/schema.js';
import type { SignalClock } from './signal-clock.js';
import type { SignalLevels, Source } from './source.js';

export const TONE_LEVELS: SignalLevels = { power: 1, componentPeak: 1, magnitudePeak: 1 };

/** A tone has no beginning, so a delay only turns its phase. */
export function toneSource(space: Workspace, clock: SignalClock, { source, sampleRate }: Scenario): Source {
  const out = space.buffer();
  const turnsPerSample = (source.frequencyHz ?? 0) / sampleRate;
  if (turnsPerSample === 0) {
    space.kernels.fill(out, CHUNK_SAMPLES, 1);
    return { draw: () => out };
  }
  return {
    draw(firstSample, count, delayS) {
      const delaySamples = clock.delaySamples(delayS);
      const at = (sample: number): number => -turnsPerSample * (delaySamples + clock.slipAt(sample));
      const wander = delaySamples !== 0 || clock.slips ? { at, cellSamples: CHUNK_SAMPLES } : undefined;
      drawOscillator(space, out, firstSample, count, { turnsPerSample, wander });
      return out;
    },
  };
}
