// What the frames carry. NRZ-M needs the parity of everything sent before a frame, so each kind of payload
// can give the XOR of all earlier data fields without making them.
import { FadecastError } from '../../errors.js';

export interface Payload {
  /** The data field of frame `index`. */
  field(index: number): Uint8Array;
  /** field(0) ⊕ … ⊕ field(index − 1). */
  xorBefore(index: number): Uint8Array;
}

const WARM_UP_ROUNDS = 16;

/** Bytes from the sfc32 generator, started from the key and the index. */
function randomBytes(key: Uint32Array, index: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length + 3);
  const view = new DataView(bytes.buffer);
  let a = key[0] ^ index;
  let b = key[1] ^ Math.floor(index / 2 ** 32);
  let c = key[2] | 0;
  let counter = key[3] | 0;
  for (let at = -4 * WARM_UP_ROUNDS; at < length; at += 4) {
    const word = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    if (at >= 0) view.setInt32(at, word);
  }
  return bytes.subarray(0, length);
}

/** Field n is R(n) ⊕ R(n+1) for independent random R, so the XOR of a run of fields telescopes. */
export function seededPayload(key: Uint32Array, fieldBytes: number): Payload {
  const between = (first: number, end: number): Uint8Array => {
    const bytes = randomBytes(key, first, fieldBytes);
    const other = randomBytes(key, end, fieldBytes);
    for (let i = 0; i < fieldBytes; i++) bytes[i] ^= other[i];
    return bytes;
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
  let cycles: Cycles | undefined;
  return {
    field(index) {
      const bytes = new Uint8Array(fieldBytes);
      for (let filled = 0, at = offsetOf(index); filled < fieldBytes; at = 0) {
        const piece = file.subarray(at, at + fieldBytes - filled);
        bytes.set(piece, filled);
        filled += piece.length;
      }
      return bytes;
    },
    xorBefore(index) {
      const { length, before, position, totals } = (cycles ??= cyclesOf(file, fieldBytes));
      return Uint8Array.from({ length: fieldBytes }, (_, place) => {
        const first = place % file.length;
        const end = (first + offsetOf(index)) % file.length;
        const laps = Math.floor((position[first] + index) / length);
        return before[first] ^ before[end] ^ (laps % 2 === 1 ? totals[first % totals.length] : 0);
      });
    },
  };
}
