// Numbered transfer frames (VCDUs): version 01, spacecraft 0xFC, virtual channel 1, a 24-bit counter,
// a signalling byte of zero, and the data field.
import { type Seed, streamKey, type StreamKey } from '../../random/keys.js';
import { filePayload, seededPayload } from './payload.js';
import { RS_DATA_BYTES } from './reed-solomon.js';

export const FRAME_ID = Uint8Array.of(0x7f, 0x01);
export const HEADER_BYTES = 6;
export const COUNTER_MODULUS = 2 ** 24;

export interface PayloadOptions {
  /** Four words derived from the seed. */
  key: Uint32Array;
  /** Sent instead of seeded data, and repeated. */
  payload?: Uint8Array;
}

export const payloadKey = (seed: Seed): StreamKey => streamKey(seed, 'frames');

export interface Frames {
  readonly frameBytes: number;
  frame(index: number): Uint8Array;
  /** frame(0) ⊕ … ⊕ frame(index − 1), in a time that does not depend on `index`. */
  xorBefore(index: number): Uint8Array;
}

/** 0 ⊕ 1 ⊕ … ⊕ (n − 1). A whole lap of the counter adds up to 0. */
function xorOfCountersBefore(index: number): number {
  const n = index % COUNTER_MODULUS;
  return [0, n - 1, 1, n][n % 4];
}

export function numberedFrames(interleave: number | undefined, { key, payload }: PayloadOptions): Frames {
  const frameBytes = RS_DATA_BYTES * (interleave ?? 4);
  const fieldBytes = frameBytes - HEADER_BYTES;
  const data = payload ? filePayload(payload, fieldBytes) : seededPayload(key, fieldBytes);
  const assemble = (withId: boolean, counter: number, field: Uint8Array): Uint8Array => {
    const frame = new Uint8Array(frameBytes);
    if (withId) frame.set(FRAME_ID);
    frame.set([counter >> 16, counter >> 8, counter], FRAME_ID.length);
    frame.set(field, HEADER_BYTES);
    return frame;
  };
  return {
    frameBytes,
    frame: (index) => assemble(true, index % COUNTER_MODULUS, data.field(index)),
    xorBefore: (index) => assemble(index % 2 === 1, xorOfCountersBefore(index), data.xorBefore(index)),
  };
}
