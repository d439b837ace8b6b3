import { basename, extname } from 'node:path';
import { type Encoding, findEncoding } from './encodings.js';

export interface NameFacts {
  encoding?: Encoding;
  /** Each list begins with the likeliest. */
  sampleRatesHz: number[];
  carriersHz: number[];
  /** The name that SDR++, SDR# or HDSDR gives to demodulated audio. */
  audio: boolean;
  /** It has a date, as the names that recorders make have. */
  dated: boolean;
  /** A rate such as `2_4Msps`, which may be 2.4 or 4. */
  doubtfulRate?: string;
}

const EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };
const NUMBER = String.raw`(?<!\d|\d[.,])(\d+(?:\.\d+)?)(?:e(\d))?`;
const HERTZ = new RegExp(`${NUMBER} ?([kmg]?)hz(?![a-z])`, 'gi');
const PER_SECOND = new RegExp(`${NUMBER} ?([kmg]?)sps(?![a-z])`, 'gi');
// rtl_433's way: a bare k is the rate and a bare M the carrier. `9k6` is neither, nor is the band `20m`.
const BARE_RATE = new RegExp(`(?<![a-z])${NUMBER}(k)(?![a-z\\d])`, 'gi');
const BARE_CARRIER = new RegExp(`(?<![a-zA-Z])${NUMBER}(M|m(?=_[\\d.]+[kK]))(?![a-zA-Z\\d])`, 'g');
const GQRX = /gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc/i;
// URH writes carrier, rate and bandwidth, with `_` for the decimal mark.
const URH = /-(\d+(?:_\d{1,3})?[KMG]?Hz)-(\d+(?:_\d{1,3})?[KMG]?Sps)(?:-\d+(?:_\d{1,3})?[KMG]?Hz)?/;
const OSMOCOM = /-f(\d\.\d+e\+\d\d)-s(\d\.\d+e\+\d\d)/;
const KIWI = /^\d{8}T\d{6}Z_(\d+)_(?:.*_)?iq\.wav$/i;

/** What recorders put in a file's name. The folder is never looked at. */
export function readFileName(path: string): NameFacts {
  const name = basename(path).replace(URH, (_, carrier, rate) => `-${carrier}-${rate}`.replaceAll('_', '.'));
  const all = (pattern: RegExp): number[] =>
    [...name.matchAll(pattern)].map(([, digits, exponent = 0, prefix]) =>
      Number(`${digits}e${Number(exponent) + EXPONENTS[prefix.toLowerCase()]}`),
    );
  /** The values of the first form that the name uses. */
  const first = (...forms: number[][]): number[] =>
    forms.map((values) => [...new Set(values)].filter((value) => value > 0)).find(({ length }) => length) ??
    [];
  const gqrx = GQRX.exec(name);
  const osmocom = OSMOCOM.exec(name);
  const extension = extname(name).slice(1);
  return {
    encoding: findEncoding(gqrx && /^raw$/i.test(extension) ? 'cf32' : extension),
    sampleRatesHz: first([Number((gqrx ?? osmocom)?.[2])], all(PER_SECOND), all(BARE_RATE)),
    carriersHz: first([Number((gqrx ?? osmocom ?? KIWI.exec(name))?.[1])], all(HERTZ), all(BARE_CARRIER)),
    audio: /^audio_\d+Hz|_AF\.wav$/i.test(name),
    dated: /(?<!\d)(19|20)\d\d[-_]?[01]\d[-_]?[0-3]\d|\d\d-\w{2,3}-(19|20)\d\d/.test(name),
    doubtfulRate: /(?<![a-z\d.])\d{1,3}_\d{1,3}[kmg]sps/i.exec(name)?.[0],
  };
}
