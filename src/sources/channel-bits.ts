import { BitReader } from './bits/bit-reader.js';
import { carriedBits } from './keyed.js';
import { modulationOf } from './source-kinds.js';
import type { SourceRun } from './source.js';

/** The bits that the modulator is given. Bit 0 is the first of symbol 0. */
export interface ChannelBits {
  readonly bitsPerSymbol: number;
  /** One byte of 0 or 1 for each bit, from anywhere in the run. */
  read(firstBit: number, count: number): Uint8Array;
}

/** Undefined for a tone or an input. */
export function channelBits(run: SourceRun): ChannelBits | undefined {
  const modulation = modulationOf(run.scenario.source);
  if (!modulation) return undefined;
  const reader = new BitReader(carriedBits(run, modulation));
  return { bitsPerSymbol: modulation.bitsPerSymbol, read: (firstBit, count) => reader.read(firstBit, count) };
}
