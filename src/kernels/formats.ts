import { FadecastError } from '../errors.js';
import { asBytes, copyTo } from './copy.js';
import { runInto } from './outside.js';
import { CHUNK_SAMPLES, type Pointer, Workspace } from './workspace.js';

export const SAMPLE_FORMATS = ['cf32', 'cs16', 'cs8', 'cu8'] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];
export const BYTES_PER_SAMPLE: Readonly<Record<SampleFormat, number>> = { cf32: 8, cs16: 4, cs8: 2, cu8: 2 };

export function parseFormat(text: string): SampleFormat {
  const format = SAMPLE_FORMATS.find((name) => name === text.trim().toLowerCase());
  if (format) return format;
  const known = SAMPLE_FORMATS.join(', ');
  throw new FadecastError('UNKNOWN_FORMAT', `"${text}" is not a sample format. Use one of ${known}.`);
}

let converter: { space: Workspace; pairs: Pointer; codes: Pointer } | undefined;

function useConverter(): NonNullable<typeof converter> {
  if (converter) return converter;
  const space = new Workspace();
  return (converter = { space, pairs: space.buffer(), codes: space.buffer() });
}

export interface Encoded {
  bytes: Uint8Array;
  /** How many samples had a component clamped. */
  clipped: number;
}

type EncodingSource = (iq: Float32Array, format: SampleFormat, scale: number) => Encoded | undefined;

const encodingSources = new WeakMap<ArrayBufferLike, EncodingSource>();

/** Says that `source` may have the bytes of any samples in `memory`: worker threads encode what they make. */
export function offerEncodings(memory: ArrayBufferLike, source: EncodingSource): void {
  encodingSources.set(memory, source);
}

/** What `encodeSamples` gives, with no copy, if a worker has made it. It lasts as long as `iq` does. */
export function encodedAhead(iq: Float32Array, format: SampleFormat, scale: number): Encoded | undefined {
  return format === 'cf32' ? undefined : encodingSources.get(iq.buffer)?.(iq, format, scale);
}

/**
 * Interleaved I, Q as bytes. Integer formats get `scale`·x, rounded and clamped, written to `into` if it is
 * given. cf32 is a view of `iq` itself, unscaled.
 */
export function encodeSamples(
  iq: Float32Array,
  format: SampleFormat,
  scale: number,
  into?: Uint8Array,
): Encoded {
  if (format === 'cf32') return { bytes: asBytes(iq), clipped: 0 };
  const size = BYTES_PER_SAMPLE[format];
  const bits = 4 * size;
  const total = iq.length / 2;
  const bytes = into?.subarray(0, total * size) ?? new Uint8Array(total * size);
  const ahead = encodedAhead(iq, format, scale);
  if (ahead) {
    copyTo(bytes, ahead.bytes);
    return { bytes, clipped: ahead.clipped };
  }
  const { space } = useConverter();
  let clipped = 0;
  for (let first = 0; first < total; first += CHUNK_SAMPLES) {
    const end = Math.min(total, first + CHUNK_SAMPLES);
    const [codes, pairs] = [bytes.subarray(first * size, end * size), iq.subarray(2 * first, 2 * end)];
    clipped += runInto(
      space,
      'encode',
      codes,
      end - first,
      pairs,
      scale * 2 ** (bits - 1),
      bits,
      format === 'cu8',
    );
  }
  return { bytes, clipped };
}

/** The whole samples in `bytes`, in a new array with full scale ±1. cu8 is (b − 127.5)/128. */
export function decodeSamples(bytes: Uint8Array, format: SampleFormat): Float32Array {
  const size = BYTES_PER_SAMPLE[format];
  const total = Math.floor(bytes.length / size);
  const iq = new Float32Array(2 * total);
  if (format === 'cf32') {
    new Uint8Array(iq.buffer).set(bytes.subarray(0, iq.byteLength));
    return iq;
  }
  const { space, pairs, codes } = useConverter();
  for (let first = 0; first < total; first += CHUNK_SAMPLES) {
    const count = Math.min(CHUNK_SAMPLES, total - first);
    space.bytes.set(bytes.subarray(first * size, (first + count) * size), codes);
    space.kernels.decode(pairs, count, codes, 4 * size, format === 'cu8');
    iq.set(space.view(pairs, 2 * count), 2 * first);
  }
  return iq;
}
