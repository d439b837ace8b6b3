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

/** Symbols are read a page at a time, and the last few pages are kept: the ideal receiver follows a way behind. */
const PAGE_SYMBOLS = 2 ** 16;
const HELD_PAGES = 8;

function labelsOf(bits: Uint8Array, bitsPerSymbol: number): Uint8Array {
  if (bitsPerSymbol === 1) return bits;
  const labels = new Uint8Array(bits.length / bitsPerSymbol);
  if (bitsPerSymbol === 2) {
    // Four symbols at a time: each pair of bytes becomes one.
    const [pairs, words] = [new Int32Array(bits.slice().buffer), new Int32Array(labels.buffer)];
    for (let n = 0; n < words.length; n++) {
      const low = ((pairs[2 * n] << 1) | (pairs[2 * n] >> 8)) & 0x30003;
      const high = ((pairs[2 * n + 1] << 1) | (pairs[2 * n + 1] >> 8)) & 0x30003;
      words[n] = ((low | (low >> 8)) & 0xffff) | ((high | (high >> 8)) << 16);
    }
    return labels;
  }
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
  const pages = new Map<number, Uint8Array>();
  const page = (index: number): Uint8Array => {
    if (!pages.has(index)) {
      if (pages.size === HELD_PAGES) pages.delete(pages.keys().next().value!);
      const pageBits = PAGE_SYMBOLS * bitsPerSymbol;
      pages.set(index, labelsOf(bits.read(index * pageBits, pageBits), bitsPerSymbol));
    }
    return pages.get(index)!;
  };
  const labels = (first: number, count: number): Uint8Array => {
    const index = Math.floor(first / PAGE_SYMBOLS);
    const start = page(index).subarray(first - index * PAGE_SYMBOLS, first - index * PAGE_SYMBOLS + count);
    if (start.length === count) return start;
    const whole = new Uint8Array(count);
    whole.set(start);
    whole.set(labels(first + start.length, count - start.length), start.length);
    return whole;
  };
  return {
    bitsPerSymbol,
    points,
    firstSymbol: symbolFrom(emulator, emulator.startSample),
    endSymbol: symbolFrom(emulator, emulator.endSample),
    labels,
  };
}
