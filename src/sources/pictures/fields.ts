// Writing the fields of headers and scan lines. Everything is big-endian.
import { DAY_S } from '../../scenario/units.js';

/** A value, and how many bytes it takes. */
export type Field = [value: number, byteCount: number];

export function packed(...parts: (Field | string | Uint8Array)[]): Uint8Array {
  const pieces = parts.map((part) => {
    if (typeof part === 'string') return new TextEncoder().encode(part);
    if (!Array.isArray(part)) return part;
    const [value, byteCount] = part;
    return new Uint8Array(byteCount).map((_, n) => Math.floor(value / 256 ** (byteCount - 1 - n)));
  });
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** Writes words of up to 24 bits, one after another, into bytes that are zero there. */
export class BitWriter {
  constructor(
    private readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  put(word: number, width: number): this {
    const { bytes, position } = this;
    const [at, shifted] = [position >> 3, word << (32 - width - (position & 7))];
    bytes[at] |= shifted >>> 24;
    bytes[at + 1] |= shifted >>> 16;
    bytes[at + 2] |= shifted >>> 8;
    bytes[at + 3] |= shifted;
    this.position += width;
    return this;
  }

  /** Each pixel `copies` times, widened by repeating its top bits, so that white stays white. */
  pixels(row: Uint8Array, width: number, copies: number): this {
    const { bytes, position } = this;
    let at = position >> 3;
    let heldBits = position & 7;
    let held = 0;
    for (let x = 0; x < row.length; x++) {
      const word = (257 * row[x]) >> (16 - width);
      for (let n = 0; n < copies; n++) {
        held = (held << width) | word;
        for (heldBits += width; heldBits >= 8; heldBits -= 8) bytes[at++] |= held >> (heldBits - 8);
      }
    }
    bytes[at] |= held << (8 - heldBits);
    this.position += row.length * copies * width;
    return this;
  }
}

/** The date that every run's imagery begins with, so that a seed gives the same bytes on any day. */
const START_MS = Date.UTC(2024, 5, 18, 12);

export const dateAt = (timeS: number): Date => new Date(START_MS + Math.round(1000 * timeS));

/** Days since `epochMs`, and milliseconds of that day. */
export function dayAndMs(date: Date, epochMs: number): [number, number] {
  const sinceMs = date.getTime() - epochMs;
  return [Math.floor(sinceMs / (1000 * DAY_S)), sinceMs % (1000 * DAY_S)];
}
