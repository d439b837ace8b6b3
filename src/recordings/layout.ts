import { FadecastError } from '../errors.js';
import type { Encoding } from './encodings.js';

/** What a header parser sees of a file. */
export interface Bytes {
  /** For messages. */
  readonly name: string;
  readonly size: number;
  /** Shorter than `length` only at the end of the file. */
  at(offset: number, length: number): Buffer;
}

export interface Span {
  offset: number;
  bytes: number;
}

/** `count` spans of equal size, `strideBytes` apart: a KiwiSDR file of any length is one or two of these. */
export interface Run extends Span {
  count: number;
  strideBytes: number;
}

/** Where a file's samples are, and what its metadata says of them. */
export interface Layout {
  encoding: Encoding;
  runs: Run[];
  /** The one run is a Zstandard stream of the samples. */
  isZstd?: boolean;
  sampleRateHz?: number;
  carrierHz?: number;
}

export const MAX_RUNS = 100_000;

export function badRecording(name: string, problem: string): FadecastError {
  return new FadecastError('BAD_RECORDING', `${name} ${problem}`);
}

export function notIq(name: string, what: string, otherwise = ''): FadecastError {
  return new FadecastError(
    'NOT_IQ',
    `${name} is not IQ: ${what}. Record baseband (IQ) instead of audio, or make it complex first with a ` +
      `Hilbert transform (GNU Radio's Hilbert block, scipy.signal.hilbert) and save it as .cf32.${otherwise}`,
  );
}

/** Samples in one piece. */
export const runsOf = (offset: number, bytes: number): Run[] =>
  bytes > 0 ? [{ offset, bytes, count: 1, strideBytes: bytes }] : [];

/** Appends a span, as part of the last run if it continues its pattern. */
export function addSpan(runs: Run[], { offset, bytes }: Span, name: string): void {
  if (bytes <= 0) return;
  const last = runs.at(-1);
  if (last?.bytes === bytes && (last.count === 1 || offset === last.offset + last.count * last.strideBytes)) {
    if (last.count++ === 1) last.strideBytes = offset - last.offset;
    return;
  }
  if (runs.length === MAX_RUNS) {
    throw badRecording(name, `has its samples in more than ${MAX_RUNS} uneven pieces. Save it as one piece.`);
  }
  runs.push({ offset, bytes, count: 1, strideBytes: bytes });
}
