// The memory that one worker shares with the main thread: a ring of slots, each for one piece.
import { BYTES_PER_SAMPLE } from '../kernels/formats.js';
import type { Scenario } from '../scenario/schema.js';
import type { Encoding } from './pieces.js';

/** Two may be held by the writer while the worker fills the rest. */
export const SLOTS = 4;

export interface WorkerJob {
  scenario: Scenario;
  encoding: Encoding;
  share: { index: number; count: number };
  memory: SharedArrayBuffer;
  /** How many of this worker's pieces have been written. */
  released: Int32Array;
}

/** A filled slot, the end (count 0), or a failure. */
export type WorkerNews =
  { count: number; clipped: number } | { failure: { code: string; message: string; exitCode: 1 | 2 } };

const bytesPerSample = ({ format, gains }: Encoding): number =>
  BYTES_PER_SAMPLE[format] + (gains ? BYTES_PER_SAMPLE.cf32 : 0);

export function allocateSlots(encoding: Encoding): Pick<WorkerJob, 'memory' | 'released'> {
  return {
    memory: new SharedArrayBuffer(SLOTS * encoding.blockSize * bytesPerSample(encoding)),
    released: new Int32Array(new SharedArrayBuffer(4)),
  };
}

/** Where a worker's piece number `turn` lies. */
export function slotOf(
  { memory, encoding }: WorkerJob,
  turn: number,
  count: number,
): { bytes: Uint8Array; gains?: Uint8Array } {
  const offset = (turn % SLOTS) * encoding.blockSize * bytesPerSample(encoding);
  const bytes = new Uint8Array(memory, offset, count * BYTES_PER_SAMPLE[encoding.format]);
  if (!encoding.gains) return { bytes };
  const gainsOffset = offset + encoding.blockSize * BYTES_PER_SAMPLE[encoding.format];
  return { bytes, gains: new Uint8Array(memory, gainsOffset, count * BYTES_PER_SAMPLE.cf32) };
}
