import { drawCurve, type Level } from './curve.js';
import { type Oscillator, phaseOf } from './oscillator.js';
import { runInto } from './outside.js';
import type { Pointer, Workspace } from './workspace.js';

export interface SinglePath {
  h: Pointer;
  x: Pointer;
  /** Normals of unit variance, and the deviation that each component is to have. */
  noise: Pointer;
  sigma: Level;
  doppler?: Oscillator;
}

/** pairs = (h·x)·e^(jφ) + sigma·noise, interleaved, in one pass over samples within one chunk. */
export function fadeAndFinish(
  space: Workspace,
  pairs: Float32Array,
  firstSample: number,
  { h, x, noise, sigma, doppler }: SinglePath,
): void {
  const count = pairs.length / 2;
  const level = space.scratch('noise level');
  drawCurve(space, level, firstSample, count, sigma);
  if (!doppler) return void runInto(space, 'fadeLevel', pairs, count, h, x, noise, level);
  const { phase, step, turns } = phaseOf(space, firstSample, count, doppler);
  runInto(space, 'fadeTurn', pairs, count, h, x, noise, level, phase, step, turns);
}
