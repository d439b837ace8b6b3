// What a receiver with perfect timing sees: z(t) = (1/T)·∫ y(u)·p((u − t)/T) du, where p is the source's own pulse.
import type { Block } from '../emulator/types.js';
import type { Scenario } from '../scenario/schema.js';
import { pulseSpanSymbols, rootRaisedCosine } from '../sources/rrc.js';
import { modulationOf } from '../sources/source-kinds.js';
import type { Modulation } from '../sources/source.js';
import { carrierPhase, rotated, staggeredPhase } from './carrier-phase.js';

const MAX_POINTS = 256;
/** Taps of the matched filter in one frame. A slower symbol rate gets fewer points. */
const TAP_BUDGET = 40_000;
/** A longer filter would hold up the stream. */
const MAX_FILTER_SAMPLES = 2 ** 17;
const TABLE_STEPS_PER_SYMBOL = 1024;

/** The symbol clock's reading at an output sample. */
export type SymbolClock = (sample: number) => number;

/** The modulation of a built-in source whose symbols can be shown. */
export function shownModulation({ source, sampleRate }: Scenario): Modulation | undefined {
  const modulation = modulationOf(source);
  if (modulation?.pulse !== 'rrc') return undefined;
  const filterSamples = (pulseSpanSymbols(source.rolloff!) * sampleRate) / source.symbolRate!;
  return filterSamples <= MAX_FILTER_SAMPLES ? modulation : undefined;
}

/** For a source with no known symbols: samples spread evenly over a block. */
export function samplePoints({ data, count }: Block): Float32Array {
  const points = new Float32Array(2 * Math.min(count, MAX_POINTS));
  // An odd stride visits every phase of the usual 2, 4 or 8 samples a symbol.
  const stride = Math.max(1, (Math.floor(count / MAX_POINTS) - 1) | 1);
  for (let n = 0; n < points.length; n += 2) {
    points[n] = data[n * stride];
    points[n + 1] = data[n * stride + 1];
  }
  return points;
}

export class SymbolSampler {
  /** How many samples `points` can use. */
  readonly wantedSamples: number;
  readonly #samplesPerSymbol: number;
  readonly #spanSymbols: number;
  readonly #pulse: Float32Array;

  constructor(
    { source, sampleRate }: Scenario,
    private readonly modulation: Modulation,
    private readonly clock: SymbolClock,
  ) {
    this.#samplesPerSymbol = sampleRate / source.symbolRate!;
    this.#spanSymbols = pulseSpanSymbols(source.rolloff!);
    this.#pulse = Float32Array.from({ length: this.#spanSymbols * TABLE_STEPS_PER_SYMBOL + 1 }, (_, step) =>
      rootRaisedCosine(step / TABLE_STEPS_PER_SYMBOL - this.#spanSymbols / 2, source.rolloff!),
    );
    const symbols = Math.min(MAX_POINTS, TAP_BUDGET / (this.#spanSymbols * this.#samplesPerSymbol));
    this.wantedSamples = Math.ceil((symbols + this.#spanSymbols + 2) * this.#samplesPerSymbol);
  }

  /**
   * The symbols at the end of a block, as interleaved I, Q. A carrier offset would spin them into a ring, so it
   * is taken out, and the phase is then estimated from the symbols themselves.
   */
  points(block: Block, offsetCyclesPerSample: number): Float32Array {
    const count = Math.min(block.count, this.wantedSamples);
    if (count < 2) return new Float32Array();
    const firstSample = block.sample + block.count - count;
    const [start, end] = [this.clock(firstSample), this.clock(firstSample + count - 1)];
    const first = Math.max(0, Math.ceil(start + this.#spanSymbols / 2));
    const symbols = Math.min(MAX_POINTS, Math.max(0, Math.floor(end - this.#spanSymbols / 2 - first + 0.5)));

    const tracking = offsetCyclesPerSample !== 0;
    let iq = block.data.subarray(2 * (block.count - count));
    if (tracking) iq = rotated(iq, 0, -2 * Math.PI * offsetCyclesPerSample);
    const filter = (lateSymbols: number): Float32Array =>
      this.#filter(iq, first + lateSymbols - start, symbols, (end - start) / (count - 1));
    let onTime = filter(0);
    const { staggerSymbols, points } = this.modulation;
    let late = staggerSymbols ? filter(staggerSymbols) : onTime;
    if (tracking) {
      const phaseRad = staggerSymbols ? staggeredPhase(onTime, late) : carrierPhase(onTime, points);
      [onTime, late] = [rotated(onTime, -phaseRad, 0), rotated(late, -phaseRad, 0)];
    }
    for (let n = 1; n < onTime.length; n += 2) onTime[n] = late[n];
    return onTime;
  }

  /** z at `count` instants a symbol apart. The first is `fromSymbols` after sample 0 of `iq`. */
  #filter(iq: Float32Array, fromSymbols: number, count: number, symbolsPerSample: number): Float32Array {
    const pulse = this.#pulse;
    const out = new Float32Array(2 * count);
    const stride = symbolsPerSample * TABLE_STEPS_PER_SYMBOL;
    for (let k = 0; k < count; k++) {
      const edge = fromSymbols + k - this.#spanSymbols / 2;
      const from = Math.ceil(edge / symbolsPerSample);
      const to = Math.min(iq.length / 2 - 1, Math.floor((edge + this.#spanSymbols) / symbolsPerSample));
      let step = from * stride - edge * TABLE_STEPS_PER_SYMBOL + 0.5;
      let re = 0;
      let im = 0;
      for (let n = from; n <= to; n++, step += stride) {
        re += iq[2 * n] * pulse[step | 0];
        im += iq[2 * n + 1] * pulse[step | 0];
      }
      out[2 * k] = re * symbolsPerSample;
      out[2 * k + 1] = im * symbolsPerSample;
    }
    return out;
  }
}
