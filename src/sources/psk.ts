// BPSK, QPSK and OQPSK. Symbol k is centred at k/symbolRate, and there is silence before symbol 0.
import type { Pointer, Workspace } from '../kernels/workspace.js';
import type { Scenario, SourceSettings } from '../scenario/schema.js';
import type { BitSource } from './bit-source.js';
import { PHASES, Polyphase, pulseTable } from './polyphase.js';
import { pulseSpanSymbols, rootRaisedCosine } from './rrc.js';
import type { SignalClock } from './signal-clock.js';
import type { SignalLevels, Source } from './source.js';

/** Each tap of a multipath state may be reading from two groups of its own. */
const MAX_HELD_GROUPS = 128;

let lastShaping: { rolloff: number; table: Float32Array; peak: number } | undefined;

/** The pulse, scaled to unit mean power after its tails are cut, and the most that its echoes can add up to. */
function shapingFor(rolloff: number): { table: Float32Array; peak: number } {
  if (lastShaping?.rolloff === rolloff) return lastShaping;
  const taps = pulseSpanSymbols(rolloff);
  const table = pulseTable(taps, (tSymbols) => rootRaisedCosine(tSymbols, rolloff));
  let energy = 0;
  let peak = 0;
  for (let row = 0; row < table.length; row += taps) {
    let sum = 0;
    for (let at = row; at < row + taps; at++) {
      energy += table[at] * table[at];
      sum += Math.abs(table[at]);
    }
    peak = Math.max(peak, sum);
  }
  const scale = Math.sqrt(PHASES / energy);
  for (let at = 0; at < table.length; at++) table[at] *= scale;
  lastShaping = { rolloff, table, peak: peak * scale };
  return lastShaping;
}

export function pskLevels({ type, rolloff }: SourceSettings): SignalLevels {
  const { peak } = shapingFor(rolloff!);
  return { power: 1, componentPeak: type === 'bpsk' ? peak : peak * Math.SQRT1_2, magnitudePeak: peak };
}

export class PskSource implements Source {
  private readonly shaper: Polyphase;
  private readonly bitsPerSymbol: number;
  /** How much later Q is than I. */
  private readonly staggerSamples: number;
  private readonly groups = new Map<number, Uint8Array>();

  constructor(
    private readonly space: Workspace,
    private readonly clock: SignalClock,
    { source, sampleRate }: Scenario,
    private readonly bits: BitSource,
  ) {
    const rate = source.symbolRate! / sampleRate;
    const { table } = shapingFor(source.rolloff!);
    this.shaper = new Polyphase(space, clock, table, rate, (first, count) => this.symbols(first, count));
    this.bitsPerSymbol = source.type === 'bpsk' ? 1 : 2;
    this.staggerSamples = source.type === 'oqpsk' ? 0.5 / rate : 0;
  }

  draw(firstSample: number, count: number, delayS: number): Pointer {
    const { space } = this;
    const out = space.scratch('signal');
    const delaySamples = this.clock.delaySamples(delayS);
    this.shaper.draw(out, firstSample, count, delaySamples);
    if (this.staggerSamples > 0) {
      const later = space.scratch('staggered');
      this.shaper.draw(later, firstSample, count, delaySamples + this.staggerSamples);
      space.write(out + space.planeBytes, space.view(later + space.planeBytes, count));
    }
    return out;
  }

  private symbols(first: number, count: number): Pointer {
    const { space, bits } = this;
    const bytes = space.scratch('bits');
    const symbols = space.scratch('symbols');
    const perByte = 8 / this.bitsPerSymbol;
    const firstByte = Math.floor(first / perByte);
    const endByte = Math.ceil((first + count) / perByte);
    for (let byte = Math.max(0, firstByte); byte < endByte;) {
      const offset = byte % bits.groupBytes;
      const piece = this.group((byte - offset) / bits.groupBytes).subarray(offset, offset + endByte - byte);
      space.bytes.set(piece, bytes + byte - firstByte);
      byte += piece.length;
    }
    space.kernels.mapBits(symbols, bytes, endByte - firstByte, this.bitsPerSymbol);
    if (firstByte < 0) space.clear(symbols, (Math.min(0, endByte) - firstByte) * perByte);
    return symbols + 4 * (first - firstByte * perByte);
  }

  private group(index: number): Uint8Array {
    const { groups } = this;
    if (!groups.has(index)) {
      if (groups.size === MAX_HELD_GROUPS) groups.delete(groups.keys().next().value!);
      groups.set(index, this.bits.group(index));
    }
    return groups.get(index)!;
  }
}
