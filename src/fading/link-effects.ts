import type { Level } from '../kernels/curve.js';
import type { StateSettings } from '../scenario/schema.js';

/** What a link's geometry and atmosphere do to the channel. Each function is smooth, and pure in time. */
export interface LinkEffects {
  /** The factor on a state's h: range loss, gas, cloud, rain, scintillation, a measured series. */
  amplitude(state: StateSettings): ((timeS: number) => number) | undefined;
  /** The factor on the noise power, from the sky's noise. */
  noiseRise(state: StateSettings): ((timeS: number) => number) | undefined;
  /** The most that `amplitude` is likely to reach, for output headroom. */
  amplitudeBound: number;
  /** (range(t) − range(0))/c. Absent for a fixed link, or with Doppler off. */
  delayS?: (timeS: number) => number;
  /** When the satellite sets, which ends a scenario that has no duration. */
  endS?: number;
  geometry(timeS: number): { elevationDeg: number; dopplerHz: number } | undefined;
}

/** A cubic stands in for a link's function over this long. */
export const LINK_CELL_S = 0.004;

/** A factor that depends on time, as one that depends on the sample. Absent, it is 1. */
export function linkCurve(factor: ((timeS: number) => number) | undefined, sampleRateHz: number): Level {
  if (!factor) return 1;
  return { at: (sample) => factor(sample / sampleRateHz), cellSamples: LINK_CELL_S * sampleRateHz };
}

/** More than the instants that the cubics of one chunk ask about, at any rate over 16 kS/s. */
const REMEMBERED_INSTANTS = 512;

/** The same level, worked out once for each instant though every tap asks for it. */
export function remembered(level: Level): Level {
  if (typeof level === 'number') return level;
  const values = new Map<number, number>();
  const at = (sample: number): number => {
    if (values.size >= REMEMBERED_INSTANTS) values.clear();
    if (!values.has(sample)) values.set(sample, level.at(sample));
    return values.get(sample)!;
  };
  return { ...level, at };
}
