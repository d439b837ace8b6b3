// The ways in which receivers write their decisions. Each is read as bytes of 0 or 1. Negative means 1, as it is sent.
import { type Constellation, nearestLabel } from './ambiguity.js';

interface BitFormat {
  readonly words: string;
  /** The smallest piece that can be read alone. */
  readonly unitBytes: number;
  /** Whether most values of a byte are foreign to it. */
  readonly isNarrow?: true;
  /** Undefined if the bytes cannot be in this format. */
  read(bytes: Uint8Array, points: Constellation): Uint8Array | undefined;
  /** How many of the last byte's bits may be padding. */
  paddingBits?(lastByte: number): number;
}

function unpack(values: Uint8Array, width: number, lowestFirst = false): Uint8Array {
  const bits = new Uint8Array(width * values.length);
  for (let bit = 0; bit < width; bit++) {
    const shift = lowestFirst ? bit : width - 1 - bit;
    for (let n = 0; n < values.length; n++) bits[width * n + bit] = (values[n] >> shift) & 1;
  }
  return bits;
}

/** The sign bits of little-endian numbers. */
function signs(bytes: Uint8Array, width: number): Uint8Array {
  const bits = new Uint8Array(bytes.length / width);
  for (let n = 0; n < bits.length; n++) bits[n] = bytes[width * n + width - 1] >> 7;
  return bits;
}

function isBelow(bytes: Uint8Array, powerOfTwo: number): boolean {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let all = 0;
  for (let n = 0; n + 4 <= bytes.length; n += 4) all |= words.getInt32(n, true);
  for (let n = bytes.length & ~3; n < bytes.length; n++) all |= bytes[n];
  return (all & ~((powerOfTwo - 1) * 0x01010101)) === 0;
}

function readSymbols(bytes: Uint8Array, points: Constellation): Uint8Array {
  const iq = new Float32Array(new Uint8Array(bytes).buffer);
  const labels = new Uint8Array(iq.length / 2);
  for (let first = 0; first < labels.length; first += LEVEL_SYMBOLS) {
    const stretch = iq.subarray(2 * first, 2 * (first + LEVEL_SYMBOLS));
    const scale = Math.sqrt(stretch.length / 2 / stretch.reduce((sum, value) => sum + value * value, 0));
    for (let n = 0; 2 * n < stretch.length; n++)
      labels[first + n] = nearestLabel(points, scale * stretch[2 * n], scale * stretch[2 * n + 1]);
  }
  return unpack(labels, Math.log2(points.length));
}

/** Symbols are brought to unit power over this many, since 16APSK's decisions depend on their size. */
const LEVEL_SYMBOLS = 512;
const EVIDENT_CHANGES = 128;

export const BIT_FORMATS = {
  unpacked: {
    words: 'hard bits, one byte each',
    unitBytes: 1,
    isNarrow: true,
    read: (bytes) => (isBelow(bytes, 2) ? bytes : undefined),
  },
  text: {
    words: 'hard bits, as the characters 0 and 1',
    unitBytes: 1,
    isNarrow: true,
    read: (bytes) =>
      /^[01,\s]*$/.test(new TextDecoder().decode(bytes))
        ? bytes.filter((code) => code >= 0x30).map((code) => code & 1)
        : undefined,
  },
  labels: {
    words: 'hard symbols, one byte each',
    unitBytes: 1,
    isNarrow: true,
    read: (bytes, { length }) => (isBelow(bytes, length) ? unpack(bytes, Math.log2(length)) : undefined),
  },
  packed: {
    words: 'hard bits, eight in a byte, the most significant first',
    unitBytes: 1,
    read: (bytes) => unpack(bytes, 8),
    paddingBits: (byte) => (byte === 0 ? 7 : 31 - Math.clz32(byte & -byte)),
  },
  'packed-lsb': {
    words: 'hard bits, eight in a byte, the least significant first',
    unitBytes: 1,
    read: (bytes) => unpack(bytes, 8, true),
    paddingBits: (byte) => Math.min(7, Math.clz32(byte) - 24),
  },
  s8: { words: 'soft bits, as signed bytes', unitBytes: 1, read: (bytes) => signs(bytes, 1) },
  s16: { words: 'soft bits, as 16-bit integers', unitBytes: 2, read: (bytes) => signs(bytes, 2) },
  cf32: { words: 'soft symbols, as complex float32', unitBytes: 8 * LEVEL_SYMBOLS, read: readSymbols },
  f32: { words: 'soft bits, as float32', unitBytes: 4, read: (bytes) => signs(bytes, 4) },
} as const satisfies Record<string, BitFormat>;

export type BitFormatName = keyof typeof BIT_FORMATS;
/** `auto` takes whichever format locks. */
export const BIT_FORMAT_CHOICES = ['auto', ...Object.keys(BIT_FORMATS)] as ['auto', ...BitFormatName[]];
export type BitFormatChoice = (typeof BIT_FORMAT_CHOICES)[number];

/** Reads one format from bytes that may be cut anywhere. */
export class BitReader {
  private readonly format: BitFormat;
  private rest = new Uint8Array(0);
  private lastByte = 0;

  constructor(
    name: BitFormatName,
    private readonly points: Constellation,
  ) {
    this.format = BIT_FORMATS[name];
  }

  /** Packed bits that are read in the wrong order can still be 62.5 % right, which must not pass for lock. */
  get maxFirstRate(): number {
    return this.format.paddingBits ? 0.3 : 1;
  }

  /** Whether bytes that this has read can be nothing else: they vary, and yet keep to its few values. */
  isEvidentFrom(bytes: Uint8Array): boolean {
    return (
      Boolean(this.format.isNarrow) &&
      bytes.filter((byte, n) => byte !== bytes[n - 1]).length > EVIDENT_CHANGES
    );
  }

  get paddingBits(): number {
    return this.format.paddingBits?.(this.lastByte) ?? 0;
  }

  read(more: Uint8Array): Uint8Array | undefined {
    let bytes = more;
    if (this.rest.length > 0) {
      bytes = new Uint8Array(this.rest.length + more.length);
      bytes.set(this.rest);
      bytes.set(more, this.rest.length);
    }
    const whole = bytes.length - (bytes.length % this.format.unitBytes);
    this.rest = new Uint8Array(bytes.subarray(whole));
    this.lastByte = more.at(-1) ?? this.lastByte;
    return this.format.read(bytes.subarray(0, whole), this.points);
  }

  /** The whole symbols that are left. */
  end(): Uint8Array {
    return this.format.read(this.rest.subarray(0, this.rest.length & ~7), this.points)!;
  }
}
