/** The exports of assembly/fading.ts, which documents them. */
export type FadingKernels = object;
