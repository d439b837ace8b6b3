// What a receiver with perfect timing sees: z(t) = (1/T)·∫ y(u)·p((u − t)/T) du, where p is the source's own pulse.
import type { Block } from '../emulator/types.js';
import type { Scenario } from '../scenario/schema.js';
import { pulseSpanSymbols, rootRaisedCosine } from '../sources/rrc.js';
import type { Modulation } from './messages.js';

const MAX_POINTS = 256;
/** Taps of the matched filter in one frame. A slower symbol rate gets fewer points. */
const TAP_BUDGET = 40_000;
/** A longer filter would hold up the stream. */
const MAX_FILTER_SAMPLES = 2 ** 17;
const TABLE_STEPS_PER_SYMBOL = 1024;

/** The symbol clock's reading at an output sample. */
export type SymbolClock = (sample: number) => number;

/** The modulation of a built-in source whose symbols can be shown. */
export function modulationOf({
  source: { type, symbolRate, rolloff },
  sampleRate,
}: Scenario): Modulation | undefined {
  if (type !== 'bpsk' && type !== 'qpsk' && type !== 'oqpsk') return undefined;
  return (pulseSpanSymbols(rolloff!) * sampleRate) / symbolRate! <= MAX_FILTER_SAMPLES ? type : undefined;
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

/** Multiplies sample n by e^(j·(first + n·step)), in a copy. */
function rotated(iq: Float32Array, firstRad: number, stepRad: number): Float32Array {
  const out = new Float32Array(iq.length);
  const [stepCosine, stepSine] = [Math.cos(stepRad), Math.sin(stepRad)];
  let [cosine, sine] = [Math.cos(firstRad), Math.sin(firstRad)];
  for (let n = 0; n < iq.length; n += 2) {
    out[n] = iq[n] * cosine - iq[n + 1] * sine;
    out[n + 1] = iq[n] * sine + iq[n + 1] * cosine;
    const next = cosine * stepCosine - sine * stepSine;
    sine = cosine * stepSine + sine * stepCosine;
    cosine = next;
  }
  return out;
}

/** Σ zᵖ, which has the data taken out of it. */
function sumOfPowers(points: Float32Array, power: 2 | 4): [re: number, im: number] {
  let [sumRe, sumIm] = [0, 0];
  for (let n = 0; n < points.length; n += 2) {
    const re = points[n] ** 2 - points[n + 1] ** 2;
    const im = 2 * points[n] * points[n + 1];
    sumRe += power === 2 ? re : re * re - im * im;
    sumIm += power === 2 ? im : 2 * re * im;
  }
  return [sumRe, sumIm];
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
    let late = this.modulation === 'oqpsk' ? filter(0.5) : onTime;
    if (tracking) {
      const phaseRad = this.#phaseOf(onTime, late);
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

  #phaseOf(onTime: Float32Array, late: Float32Array): number {
    const [re, im] = sumOfPowers(onTime, this.modulation === 'qpsk' ? 4 : 2);
    if (this.modulation === 'qpsk') return Math.atan2(-im, -re) / 4;
    // In OQPSK, z² averages to a positive number at I's instants and to a negative one at Q's.
    const [lateRe, lateIm] = this.modulation === 'oqpsk' ? sumOfPowers(late, 2) : [0, 0];
    return Math.atan2(im - lateIm, re - lateRe) / 2;
  }
}
