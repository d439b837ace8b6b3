import { FadecastError } from '../errors.js';
import { BYTES_PER_SAMPLE, decodeSamples, type SampleFormat } from '../kernels/formats.js';

/** How one I, Q pair is stored. */
export interface Encoding {
  /** Such as `cs16`. A big-endian one ends in `be`. */
  readonly name: string;
  readonly bytesPerSample: number;
  /** Its SigMF name. SigMF has no 24-bit type. */
  readonly datatype?: string;
  /** A component of this size or more is at the end of its range. Floats have no end. */
  readonly clipLevels?: readonly [low: number, high: number];
  /** Whole samples to interleaved I, Q with full scale ±1. */
  decode(bytes: Uint8Array): Float32Array;
}

type Getter = (view: DataView, offset: number, little: boolean) => number;

const getInt24: Getter = (view, at, little) =>
  (view.getInt8(little ? at + 2 : at) << 16) | view.getUint16(little ? at : at + 1, little);

const WIDE: [name: string, bytes: number, sigmf: string | undefined, get: Getter, bits?: number][] = [
  ['cs16', 2, 'ci16', (view, at, little) => view.getInt16(at, little) / 2 ** 15],
  ['cu16', 2, 'cu16', (view, at, little) => view.getUint16(at, little) / 2 ** 15 - 1],
  ['cs24', 3, undefined, (view, at, little) => getInt24(view, at, little) / 2 ** 23],
  ['cs24in32', 4, undefined, (view, at, little) => view.getInt32(at, little) / 2 ** 23, 24],
  ['cs32', 4, 'ci32', (view, at, little) => view.getInt32(at, little) / 2 ** 31],
  ['cu32', 4, 'cu32', (view, at, little) => view.getUint32(at, little) / 2 ** 31 - 1],
  ['cf32', 4, 'cf32', (view, at, little) => view.getFloat32(at, little)],
  ['cf64', 8, 'cf64', (view, at, little) => view.getFloat64(at, little)],
];

const simd = (format: SampleFormat) => (bytes: Uint8Array) => decodeSamples(bytes, format);

function plain(width: number, get: Getter, little: boolean): Encoding['decode'] {
  return (bytes) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const iq = new Float32Array(bytes.length / width);
    for (let i = 0; i < iq.length; i++) iq[i] = get(view, i * width, little);
    return iq;
  };
}

const ENCODINGS: readonly Encoding[] = [
  {
    name: 'cu8',
    bytesPerSample: 2,
    datatype: 'cu8',
    clipLevels: [-127.5 / 128, 127.5 / 128],
    decode: simd('cu8'),
  },
  { name: 'cs8', bytesPerSample: 2, datatype: 'ci8', clipLevels: [-1, 127 / 128], decode: simd('cs8') },
  ...WIDE.flatMap(([name, width, sigmf, get, bits = 8 * width]) =>
    [true, false].map((little): Encoding => {
      return {
        name: little ? name : `${name}be`,
        bytesPerSample: 2 * width,
        datatype: sigmf && `${sigmf}_${little ? 'le' : 'be'}`,
        clipLevels: name[1] === 'f' ? undefined : [-1, Math.fround(1 - 2 ** (1 - bits))],
        decode: little && name in BYTES_PER_SAMPLE ? simd(name as SampleFormat) : plain(width, get, little),
      };
    }),
  ),
];

/** What other programs call them, as extensions. URH's numbers count both components. */
const ALIASES = new Map(
  Object.entries({
    cu8: 'uc8 complex16u data',
    cs8: 'sc8 c8 complex16s',
    cs16: 'sc16 c16 complex32s ci16',
    cu16: 'complex32u',
    cs32: 'sc32 c32 ci32',
    cf32: 'cfile fc32 complex',
    cf64: 'fc64',
  }).flatMap(([name, aliases]) => aliases.split(' ').map((alias) => [alias, name])),
);

/** By its own name, its SigMF name or an extension, in any letter case. */
export function findEncoding(text: string): Encoding | undefined {
  const lower = text.trim().toLowerCase();
  const name = ALIASES.get(lower) ?? lower;
  return ENCODINGS.find((encoding) => encoding.name === name || encoding.datatype === name);
}

export function parseEncoding(text: string): Encoding {
  const encoding = findEncoding(text);
  if (encoding) return encoding;
  throw new FadecastError(
    'UNKNOWN_FORMAT',
    `"${text}" is not an input format. Use cu8, cs8, cs16, cf32, cu16, cs24, cs24in32, cs32, cu32 or cf64, ` +
      'with "be" appended for big-endian. A file with a header needs none.',
  );
}
