import type { Emulator } from '../../emulator/types.js';
import { FadecastError } from '../../errors.js';
import { modulationOf } from '../../sources/source-kinds.js';
import type { Constellation } from './ambiguity.js';

/** The symbols that peak within a run. */
export interface SentSymbols {
  readonly bitsPerSymbol: number;
  readonly points: Constellation;
  readonly firstSymbol: number;
  readonly endSymbol: number;
  /** Each symbol's bits, as a number. They must not be written to. */
  labels(first: number, count: number): Uint8Array;
}

/** A read takes this many more symbols, a little before and mostly after, since the next read will be near. */
const SPARE_SYMBOLS = { before: 4096, after: 32_768 };

function labelsOf(bits: Uint8Array, bitsPerSymbol: number): Uint8Array {
  if (bitsPerSymbol === 1) return bits;
  const labels = new Uint8Array(bits.length / bitsPerSymbol);
  for (let bit = 0; bit < bitsPerSymbol; bit++)
    for (let n = 0; n < labels.length; n++) labels[n] = (labels[n] << 1) | bits[n * bitsPerSymbol + bit];
  return labels;
}

/** The first symbol that peaks at `sample` or later. */
export function symbolFrom(emulator: Emulator, sample: number): number {
  return sample === Infinity ? sample : Math.max(0, Math.ceil(emulator.symbolPosition(sample)!));
}

export function sentSymbols(emulator: Emulator): SentSymbols {
  const { source } = emulator.scenario;
  const [modulation, bits] = [modulationOf(source), emulator.channelBits()];
  if (!modulation || !bits) {
    const mend = 'Use a scenario with a built-in modulation, such as source.type: qpsk.';
    throw new FadecastError('BAD_USAGE', `The bits of a ${source.type} source are not known. ${mend}`);
  }
  const { bitsPerSymbol, points } = modulation;
  let held: { first: number; labels: Uint8Array } = { first: 0, labels: new Uint8Array(0) };
  return {
    bitsPerSymbol,
    points,
    firstSymbol: symbolFrom(emulator, emulator.startSample),
    endSymbol: symbolFrom(emulator, emulator.endSample),
    labels(first, count) {
      if (first < held.first || first + count > held.first + held.labels.length) {
        const from = Math.max(0, first - SPARE_SYMBOLS.before);
        const symbols = first + count + SPARE_SYMBOLS.after - from;
        const read = bits.read(from * bitsPerSymbol, symbols * bitsPerSymbol);
        held = { first: from, labels: labelsOf(read, bitsPerSymbol) };
      }
      return held.labels.subarray(first - held.first, first - held.first + count);
    },
  };
}
