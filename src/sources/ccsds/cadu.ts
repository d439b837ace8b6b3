// A channel access data unit: the sync marker, then the frame and its Reed–Solomon parity, randomised.
import { RS_DATA_BYTES, RS_PARITY_BYTES, writeParity } from './reed-solomon.js';

export const SYNC_MARKER = Uint8Array.of(0x1a, 0xcf, 0xfc, 0x1d);

const CODEWORD_BYTES = RS_DATA_BYTES + RS_PARITY_BYTES;

/** One period of x⁸+x⁷+x⁵+x³+1 from all ones: s[n] = s[n−1] ⊕ s[n−3] ⊕ s[n−5] ⊕ s[n−8]. */
function randomiser(): Uint8Array {
  const bytes = new Uint8Array(CODEWORD_BYTES);
  for (let i = 0, s = 0xff; i < bytes.length; i++) {
    bytes[i] = s;
    for (let bit = 0; bit < 8; bit++) s = ((s << 1) | ((s ^ (s >> 2) ^ (s >> 4) ^ (s >> 7)) & 1)) & 0xff;
  }
  return bytes;
}

export const RANDOMISER = randomiser();

export function caduBytes(interleave: number): number {
  return SYNC_MARKER.length + CODEWORD_BYTES * interleave;
}

/** `frame` has 223 bytes for each level of interleaving. */
export function caduOf(frame: Uint8Array): Uint8Array {
  const interleave = frame.length / RS_DATA_BYTES;
  const cadu = new Uint8Array(caduBytes(interleave));
  const block = cadu.subarray(SYNC_MARKER.length);
  cadu.set(SYNC_MARKER);
  block.set(frame);
  writeParity(block, interleave);
  for (let start = 0; start < block.length; start += CODEWORD_BYTES) {
    for (let i = 0; i < CODEWORD_BYTES; i++) block[start + i] ^= RANDOMISER[i];
  }
  return cadu;
}
