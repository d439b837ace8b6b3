// Threads that make a run's samples ahead of it. The run keeps the pace, the gates, the events, the drops and the bits.
import type { Change } from '../scenario/schema.js';

/** Interleaved I, Q for the same samples, before any is dropped. */
export interface Span {
  iq: Float32Array;
  gains?: Float32Array;
  signal?: Float32Array;
}

export interface Crew {
  /** The first sample that no worker has been asked for; 0 while none works. */
  readonly nextSample: number;
  /**
   * Called before each block. A promise: wait, then ask again. A number: this many samples from `sample` are ready,
   * and no input need be read. 0: the run computes them itself.
   */
  ready(sample: number, wants: { gains?: boolean; signal?: boolean }): Promise<void> | number;
  /** Views of `count` ready samples. They are never written to, and last as the arrays of `reuse` do. */
  take(sample: number, count: number): Span;
  /** Called after a block that the run computed itself. */
  noteOwnWork(count: number, elapsedMs: number): void;
  /** Each live change, as it is added. If it falls on samples that were made already, they are made again. */
  tell(change: Change): void;
  /** Called when the run ends or stops. */
  close(): void;
}
