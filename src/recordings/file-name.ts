import { basename, extname } from 'node:path';
import { type Encoding, findEncoding } from './encodings.js';

export interface NameFacts {
  encoding?: Encoding;
  /** Each list begins with the likeliest. */
  sampleRatesHz: number[];
  carriersHz: number[];
  /** The name that SDR++, SDR# or HDSDR gives to demodulated audio. */
  audio: boolean;
}

const EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };
const NUMBER = String.raw`(?<!\d|\d[.,])(\d+(?:\.\d+)?)(?:e(\d))?`;
const HERTZ = new RegExp(`${NUMBER} ?([kmg]?)hz(?![a-z])`, 'gi');
const PER_SECOND = new RegExp(`${NUMBER} ?([kmg]?)sps(?![a-z])`, 'gi');
// rtl_433's way: a bare k is the rate and a bare M the carrier. `9k6` is neither, nor is the band `20m`.
const BARE_RATE = new RegExp(`(?<![a-z])${NUMBER}(k)(?![a-z\\d])`, 'gi');
const BARE_CARRIER = new RegExp(`(?<![a-zA-Z])${NUMBER}(M|m(?=_[\\d.]+[kK]))(?![a-zA-Z\\d])`, 'g');
const GQRX = /gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc/i;
const KIWI = /^\d{8}T\d{6}Z_(\d+)_(?:.*_)?iq\.wav$/i;

/** What recorders put in a file's name. The folder is never looked at. */
export function readFileName(path: string): NameFacts {
  const name = basename(path);
  const all = (pattern: RegExp): number[] =>
    [...name.matchAll(pattern)].map(([, digits, exponent = 0, prefix]) =>
      Number(`${digits}e${Number(exponent) + EXPONENTS[prefix.toLowerCase()]}`),
    );
  /** The values of the first form that the name uses. */
  const first = (...forms: number[][]): number[] =>
    forms.map((values) => [...new Set(values)].filter((value) => value > 0)).find(({ length }) => length) ??
    [];
  const gqrx = GQRX.exec(name);
  const extension = extname(name).slice(1);
  return {
    encoding: findEncoding(gqrx && /^raw$/i.test(extension) ? 'cf32' : extension),
    sampleRatesHz: first([Number(gqrx?.[2])], all(PER_SECOND), all(BARE_RATE)),
    carriersHz: first([Number((gqrx ?? KIWI.exec(name))?.[1])], all(HERTZ), all(BARE_CARRIER)),
    audio: /^audio_\d+Hz|_AF\.wav$/i.test(name),
  };
}
