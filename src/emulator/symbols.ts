// Where the symbols lie among the output's samples, and which bits they carry.
import { FadecastError } from '../errors.js';
import { isPsk } from '../scenario/resolve-signal.js';
import { channelBits } from '../sources/channel-bits.js';
import type { Plan } from './plan.js';
import type { BitBlock } from './types.js';

/** Symbol k peaks where this reads k. For OQPSK that is I's peak. */
export function symbolPosition({ scenario, clock }: Plan, sample: number): number {
  return (
    ((sample - clock.slipAt(sample) - clock.delaySamples(0)) * scenario.source.symbolRate!) /
    scenario.sampleRate
  );
}

/** The inverse of `symbolPosition`. */
export function samplePosition({ scenario, clock }: Plan, symbol: number): number {
  const unslipped = (symbol * scenario.sampleRate) / scenario.source.symbolRate! + clock.delaySamples(0);
  let sample = unslipped;
  // The slope of the slip is at most 0.01, so each round gains two digits.
  for (let round = 0; clock.slips && round < 8; round++)
    sample = unslipped + clock.slipAt(Math.max(0, sample));
  return sample;
}

export function checkHasBits({ scenario: { source } }: Plan): void {
  if (isPsk(source)) return;
  const mend = 'Use a built-in modulation, such as source.type: qpsk.';
  throw new FadecastError('BAD_USAGE', `The bits of a ${source.type} source are not known. ${mend}`);
}

/** Gives the bits of the symbols that peak from a block's first sample up to the next block's. */
export function bitReader(plan: Plan): (sample: number, count: number) => BitBlock {
  const bits = channelBits(plan)!;
  const firstBitFrom = (sample: number): number =>
    Math.max(0, Math.ceil(symbolPosition(plan, sample))) * bits.bitsPerSymbol;
  return (sample, samples) => {
    const first = firstBitFrom(sample);
    const count = firstBitFrom(sample + samples) - first;
    return { first, count, data: bits.read(first, count) };
  };
}
