import { type Curve, drawCurve } from './curve.js';
import { splitProduct } from './exact.js';
import { CHUNK_SAMPLES, chunkStartOf, type Pointer, type Workspace } from './workspace.js';

/** e^(j2π·(turnsPerSample·n + wander(n))) */
export interface Oscillator {
  turnsPerSample: number;
  wander?: Curve;
}

/** Turns as a 32-bit phase, which wraps at a whole turn. */
export const toWord = (turns: number): number => Math.round((turns - Math.floor(turns)) * 2 ** 32) | 0;

/** The phase as the kernels take it. The samples lie within one chunk, for which it is worked out afresh. */
export function phaseOf(
  space: Workspace,
  firstSample: number,
  count: number,
  { turnsPerSample, wander }: Oscillator,
): { phase: number; step: number; turns: Pointer } {
  const chunkStart = chunkStartOf(firstSample);
  let phaseTurns = splitProduct(chunkStart, turnsPerSample).fraction;
  let stepTurns = turnsPerSample;
  const turns = space.scratch(wander ? 'turns' : 'zeros');
  if (wander) {
    // The chord goes into the integer phase, which leaves float32 only the small rest.
    const startTurns = wander.at(chunkStart);
    const slope = (wander.at(chunkStart + CHUNK_SAMPLES) - startTurns) / CHUNK_SAMPLES;
    phaseTurns += startTurns - Math.floor(startTurns);
    stepTurns += slope;
    drawCurve(space, turns, firstSample, count, {
      at: (sample) => wander.at(sample) - startTurns - slope * (sample - chunkStart),
      cellSamples: wander.cellSamples,
    });
  }
  const step = toWord(stepTurns);
  const phase = (toWord(phaseTurns) + Math.imul(step, firstSample - chunkStart)) | 0;
  return { phase, step, turns };
}

/** The samples lie within one chunk. */
export function drawOscillator(
  space: Workspace,
  out: Pointer,
  firstSample: number,
  count: number,
  oscillator: Oscillator,
): void {
  const { phase, step, turns } = phaseOf(space, firstSample, count, oscillator);
  space.kernels.rotate(out, count, phase, step, turns);
}
