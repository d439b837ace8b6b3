// Test data for frames. NRZ-M needs the parity of everything sent before a frame, so each kind of payload
// can give the XOR of all earlier data fields without making them.
import { FadecastError } from '../../errors.js';
import { Workspace } from '../../kernels/workspace.js';
import type { StreamKey } from '../../random/keys.js';
import { fillFrom, once, OVERHANG_BYTES, placed } from '../coding/bytes.js';

/** What it returns is good until the next call. */
export interface Payload {
  /** The data field of frame `index`. */
  field(index: number): Uint8Array;
  /** field(0) ⊕ … ⊕ field(index − 1). */
  xorBefore(index: number): Uint8Array;
}

/** Field n is R(n) ⊕ R(n+1) for independent random R, so the XOR of a run of fields telescopes. */
export function seededPayload(key: StreamKey, fieldBytes: number): Payload {
  const space = new Workspace();
  const keyAt = placed(space, new Uint8Array(key.buffer, key.byteOffset, key.byteLength));
  const fieldAt = space.allocate(fieldBytes + OVERHANG_BYTES);
  const field = space.bytes.subarray(fieldAt, fieldAt + fieldBytes);
  const between = (first: number, end: number): Uint8Array => {
    space.kernels.seededBytes(fieldAt, fieldBytes, keyAt, first, end);
    return field;
  };
  return { field: (index) => between(index, index + 1), xorBefore: (index) => between(0, index) };
}

/**
 * One place in the data field takes every `stride`-th byte of the file, which leads round a cycle.
 * These are running XORs along each cycle.
 */
interface Cycles {
  length: number;
  /** For each byte of the file, the XOR of those before it on its cycle. */
  before: Uint8Array;
  /** For each of the file's first `stride` bytes, how far along its cycle it lies. */
  position: Float64Array;
  /** The XOR of each whole cycle. Byte i is on cycle i mod `totals.length`. */
  totals: Uint8Array;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function cyclesOf(file: Uint8Array, stride: number): Cycles {
  const totals = new Uint8Array(greatestCommonDivisor(file.length, stride));
  const length = file.length / totals.length;
  const before = new Uint8Array(file.length);
  const position = new Float64Array(stride);
  for (let cycle = 0; cycle < totals.length; cycle++) {
    for (let step = 0, at = cycle; step < length; step++, at = (at + stride) % file.length) {
      if (at < stride) position[at] = step;
      before[at] = totals[cycle];
      totals[cycle] ^= file[at];
    }
  }
  return { length, before, position, totals };
}

/** The file's bytes in order, again and again, with no padding. */
export function filePayload(file: Uint8Array, fieldBytes: number): Payload {
  if (file.length === 0) {
    throw new FadecastError(
      'EMPTY_PAYLOAD',
      'The payload file is empty. Give a file with data, or remove source.framing.payload for seeded data.',
    );
  }
  const offsetOf = (index: number): number => ((index % file.length) * fieldBytes) % file.length;
  const field = new Uint8Array(fieldBytes);
  const cycles = once(() => cyclesOf(file, fieldBytes));
  return {
    field: (index) => fillFrom(file, offsetOf(index), field),
    xorBefore(index) {
      const { length, before, position, totals } = cycles();
      return Uint8Array.from({ length: fieldBytes }, (_, place) => {
        const first = place % file.length;
        const end = (first + offsetOf(index)) % file.length;
        const laps = Math.floor((position[first] + index) / length);
        return before[first] ^ before[end] ^ (laps % 2 === 1 ? totals[first % totals.length] : 0);
      });
    },
  };
}
