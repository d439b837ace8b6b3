import type { Pointer } from './workspace.js';

/** The exports of assembly/faults.ts, which documents them. */
export interface FaultKernels {
  addScaled(out: Pointer, count: number, x: Pointer, scale: number): void;
  compress(out: Pointer, count: number, table: Pointer, scale: number): void;
}
