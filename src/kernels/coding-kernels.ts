/** The exports of assembly/coding.ts, which documents them. */
export type CodingKernels = object;
