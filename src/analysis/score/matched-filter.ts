// The front of the ideal receiver: y·h* through the root-raised-cosine filter, read at each symbol's peak.
import type { Emulator } from '../../emulator/types.js';
import { CHUNK_SAMPLES, type Pointer, type Workspace } from '../../kernels/workspace.js';
import { rootRaisedCosine } from '../../sources/rrc.js';
import type { Modulation } from '../../sources/source.js';

/** The filter and a chunk must fit in one buffer. */
export const MAX_TAPS = 2560;
const MIN_PHASES_PER_SYMBOL = 128;
const ONE = 2 ** 32;

/** The pulse's tails beyond 2/rolloff symbols hold under −40 dB of its energy. */
export function tapsFor({ sampleRate, source }: Emulator['scenario']): number {
  const spanSymbols = 2 * Math.max(4, Math.ceil(2 / source.rolloff!));
  return 8 * Math.ceil((spanSymbols * sampleRate) / source.symbolRate! / 8);
}

/** Without noise, i + jq is the symbol's point times `power`, which is |h|² at its peak. Good until the next call. */
export type SymbolSink = (first: number, count: number, at: Record<'i' | 'q' | 'power', Pointer>) => void;

export class MatchedFilter {
  private readonly at: Record<'pairs' | 'y' | 'h' | 'z' | 'out' | 'late' | 'power' | 'table', Pointer>;
  private readonly taps: number;
  private readonly phaseBits: number;
  private readonly staggerSamples: number;
  /** `at.z` and `at.h` hold this many samples, from `heldSample` on. Before the run they are zero. */
  private held: number;
  private heldSample: number;

  constructor(
    private readonly space: Workspace,
    private readonly emulator: Emulator,
    { staggerSymbols }: Modulation,
    private symbol: number,
    private readonly sink: SymbolSink,
  ) {
    const { sampleRate, source } = emulator.scenario;
    const samplesPerSymbol = sampleRate / source.symbolRate!;
    const taps = (this.held = this.taps = tapsFor(emulator.scenario));
    this.heldSample = emulator.startSample - taps;
    this.staggerSamples = staggerSymbols * samplesPerSymbol;
    this.phaseBits = Math.max(1, Math.ceil(Math.log2(MIN_PHASES_PER_SYMBOL / samplesPerSymbol)));
    const phases = 2 ** this.phaseBits;
    const table = new Float32Array(phases * taps).map((_, n) => {
      const offset = Math.floor(n / taps) / phases + taps / 2 - 1 - (n % taps);
      return rootRaisedCosine(offset / samplesPerSymbol, source.rolloff!) / samplesPerSymbol;
    });
    const [pairs, y, h, z, out, late, power] = Array.from({ length: 7 }, () => space.buffer());
    this.at = { pairs, y, h, z, out, late, power, table: space.allocate(table.byteLength) };
    space.write(this.at.table, table);
  }

  /** Takes the next samples and their gains, both interleaved. */
  push(iq: Float32Array, gains: Float32Array): void {
    const { space, at } = this;
    const { kernels } = space;
    for (let first = 0; first < iq.length; first += 2 * CHUNK_SAMPLES) {
      const count = Math.min(CHUNK_SAMPLES, (iq.length - first) / 2);
      const h = at.h + 4 * this.held;
      space.write(at.pairs, iq.subarray(first, first + 2 * count));
      kernels.deinterleave(at.y, count, at.pairs);
      space.write(at.pairs, gains.subarray(first, first + 2 * count));
      kernels.deinterleave(h, count, at.pairs);
      kernels.affine(h, count, 0, -1, 0, 0);
      kernels.multiply(at.z + 4 * this.held, count, at.y, h);
      this.held += count;
      this.filter();
    }
  }

  /** Runs the filter out past the last symbol. */
  end(): void {
    const silence = new Float32Array(2 * this.taps);
    this.push(silence, silence);
  }

  private filter(): void {
    const { space, at, emulator, taps, symbol } = this;
    const lastPeak = this.heldSample + this.held - taps / 2 - this.staggerSamples - 2;
    const count = Math.ceil(emulator.symbolPosition(Math.max(0, lastPeak))!) - symbol;
    if (count > 0) {
      const peak = emulator.samplePosition(symbol)! - this.heldSample;
      const step = (emulator.samplePosition(symbol + count)! - this.heldSample - peak) / count;
      this.read(at.out, count, peak, step);
      if (this.staggerSamples > 0) this.read(at.late, count, peak + this.staggerSamples, step);
      space.kernels.peakPowers(at.power, count, at.h, peak, step);
      const q = (this.staggerSamples > 0 ? at.late : at.out) + space.planeBytes;
      this.sink(symbol, count, { i: at.out, q, power: at.power });
      this.symbol += count;
    }
    const spent = Math.min(
      this.held,
      Math.floor(emulator.samplePosition(this.symbol)! - this.heldSample) - taps / 2,
    );
    for (const plane of [at.z, at.z + space.planeBytes, at.h, at.h + space.planeBytes])
      space.view(plane, this.held).copyWithin(0, spent);
    this.held -= spent;
    this.heldSample += spent;
  }

  private read(out: Pointer, count: number, peak: number, step: number): void {
    const { at, taps, phaseBits } = this;
    // Half a phase more turns the kernel's rounding down into rounding to the nearest.
    const position = Math.round((peak - taps / 2 + 1 + 0.5 / 2 ** phaseBits) * ONE);
    this.space.kernels.resample(
      out,
      count,
      at.z,
      at.table,
      taps,
      phaseBits,
      position,
      Math.round(step * ONE),
    );
  }
}
