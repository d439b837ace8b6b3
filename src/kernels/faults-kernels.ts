/** The exports of assembly/faults.ts, which documents them. */
export type FaultKernels = object;
