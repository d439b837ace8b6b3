import { type Curve, drawCurve } from './curve.js';
import { splitProduct } from './exact.js';
import { CHUNK_SAMPLES, type Pointer, type Workspace } from './workspace.js';

const toWord = (turns: number): number => Math.round((turns - Math.floor(turns)) * 2 ** 32) | 0;

/** e^(j2π·(turnsPerSample·n + wander(n))), with the phase worked out afresh for each chunk. */
export class Oscillator {
  private readonly turns: Pointer;

  constructor(
    private readonly space: Workspace,
    private readonly turnsPerSample: number,
    private readonly wander?: Curve,
  ) {
    this.turns = space.buffer();
  }

  /** The samples lie within one chunk. */
  draw(out: Pointer, firstSample: number, count: number): void {
    const chunkStart = Math.floor(firstSample / CHUNK_SAMPLES) * CHUNK_SAMPLES;
    let phaseTurns = splitProduct(chunkStart, this.turnsPerSample).fraction;
    let stepTurns = this.turnsPerSample;
    const { wander } = this;
    if (wander) {
      // The chord goes into the integer phase, which leaves float32 only the small rest.
      const startTurns = wander.at(chunkStart);
      const slope = (wander.at(chunkStart + CHUNK_SAMPLES) - startTurns) / CHUNK_SAMPLES;
      phaseTurns += startTurns - Math.floor(startTurns);
      stepTurns += slope;
      drawCurve(this.space, this.turns, firstSample, count, {
        at: (sample) => wander.at(sample) - startTurns - slope * (sample - chunkStart),
        cellSamples: wander.cellSamples,
      });
    }
    const step = toWord(stepTurns);
    const phase = (toWord(phaseTurns) + Math.imul(step, firstSample - chunkStart)) | 0;
    this.space.kernels.rotate(out, count, phase, step, this.turns);
  }
}
