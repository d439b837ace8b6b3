// From the emulator's steps to what goes on the wire.
import type { EventMessage } from '../client/protocol.js';
import type { BitBlock, Block, Emulator, Step } from '../emulator/types.js';
import { MAX_PACKET_SAMPLES } from './limits.js';

/** What the emulator must make for each part that is not always there. */
export const WANTS = { gains: { gains: true }, clean: { signal: true }, bits: { bits: true } } as const;

/** At most one message's worth of samples. A part that nobody has asked for is absent. */
export interface Stretch {
  readonly iq: Block;
  readonly gains?: Block;
  readonly clean?: Block;
  readonly bits?: BitBlock;
  /** The weather and the drops that begin before its end, in order. */
  readonly events: readonly EventMessage[];
}

const slice = (block: Block, from: number, to: number): Block => ({
  sample: block.sample + from,
  count: to - from,
  data: block.data.subarray(2 * from, 2 * to),
});

/** The bits of the symbols that peak between two samples of the step. */
function sliceBits(emulator: Emulator, { iq, bits }: Step, from: number, to: number): BitBlock | undefined {
  if (!bits) return undefined;
  const [first, start, stop, end] = [0, from, to, iq.count].map((offset) =>
    Math.max(0, Math.ceil(emulator.symbolPosition(iq.sample + offset)!)),
  );
  const bitsPerSymbol = bits.count / (end - first) || 0;
  const data = bits.data.subarray((start - first) * bitsPerSymbol, (stop - first) * bitsPerSymbol);
  return { first: bits.first + (start - first) * bitsPerSymbol, count: data.length, data };
}

/** At least one, even for a step with no samples. */
export function stretchesOf(step: Step, emulator: Emulator): Stretch[] {
  const { iq, gains, signal, bits } = step;
  const events = [...step.events, ...step.drops].sort((a, b) => a.sample - b.sample);
  if (iq.count <= MAX_PACKET_SAMPLES) return [{ iq, gains, clean: signal, bits, events }];
  return Array.from({ length: Math.ceil(iq.count / MAX_PACKET_SAMPLES) }, (_, index) => {
    const from = index * MAX_PACKET_SAMPLES;
    const to = Math.min(iq.count, from + MAX_PACKET_SAMPLES);
    const later = events.findIndex((event) => event.sample >= iq.sample + to);
    return {
      iq: slice(iq, from, to),
      gains: gains && slice(gains, from, to),
      clean: signal && slice(signal, from, to),
      bits: sliceBits(emulator, step, from, to),
      events: events.splice(0, later < 0 || to === iq.count ? events.length : later),
    };
  });
}
