import type { Pointer } from './workspace.js';

/** The exports of assembly/score.ts, which documents them. */
export interface ScoreKernels {
  peakPowers(out: Pointer, count: number, h: Pointer, position: number, step: number): void;
  railStrains(
    out: Pointer,
    count: number,
    values: Pointer,
    power: Pointer,
    labels: Pointer,
    mask: number,
    level: number,
    wrong: number,
  ): void;
}
