// Reads a sequence between its values, through a table of one pulse at many phases.
import { splitProduct } from '../kernels/exact.js';
import { chunkStartOf, type Pointer, type Workspace } from '../kernels/workspace.js';
import type { SignalClock } from './signal-clock.js';

/** Rounding to one of 4,096 phases adds an error some 75 dB below the signal. */
const PHASE_BITS = 12;
export const PHASES = 2 ** PHASE_BITS;
const ONE = 2 ** 32;

/** One row of `taps` for each phase of an even pulse. */
export function pulseTable(taps: number, pulse: (offset: number) => number): Float32Array {
  const table = new Float32Array(PHASES * taps);
  for (let phase = 0; phase <= PHASES / 2; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      const value = pulse(phase / PHASES + taps / 2 - 1 - tap);
      table[phase * taps + tap] = value;
      if (phase > 0) table[(PHASES - phase + 1) * taps - 1 - tap] = value;
    }
  }
  return table;
}

/** Puts `count` values of a sequence, from index `first` on, in a complex buffer, and returns where. */
export type Sequence = (first: number, count: number) => Pointer;

export class Polyphase {
  private readonly table: Pointer;
  private readonly taps: number;

  /** @param rate Values of the sequence for each sample; at most 1. */
  constructor(
    private readonly space: Workspace,
    private readonly clock: Pick<SignalClock, 'slipOver'>,
    table: Float32Array,
    private readonly rate: number,
    private readonly sequence: Sequence,
  ) {
    this.taps = table.length / PHASES;
    this.table = space.allocate(table.byteLength);
    space.write(this.table, table);
  }

  /** The samples lie within one chunk. */
  draw(out: Pointer, firstSample: number, count: number, delaySamples: number): void {
    const { values, position, step } = this.locate(firstSample, count, delaySamples);
    const { kernels, planeBytes } = this.space;
    if (step !== ONE)
      return kernels.resample(out, count, values, this.table, this.taps, PHASE_BITS, position, step);
    this.filter(out, count, values, position);
    this.filter(out + planeBytes, count, values + planeBytes, position);
  }

  /** Only I (plane 0) or Q (plane 1) of what `draw` makes, into that plane of `out`. */
  drawPlane(out: Pointer, firstSample: number, count: number, delaySamples: number, plane: 0 | 1): void {
    const { values, position, step } = this.locate(firstSample, count, delaySamples);
    const { kernels, planeBytes } = this.space;
    const skip = plane * planeBytes;
    if (step === ONE) return this.filter(out + skip, count, values + skip, position);
    kernels.resamplePlane(
      out + skip,
      count,
      values + skip,
      this.table,
      this.taps,
      PHASE_BITS,
      position,
      step,
    );
  }

  /** While the phase stands still, one row is a plain filter. */
  private filter(out: Pointer, count: number, plane: Pointer, position: number): void {
    const row = this.table + 4 * this.taps * Math.floor((position / ONE) * PHASES);
    this.space.kernels.convolve(out, count, plane, row, this.taps);
  }

  /** Positions count from the chunk's start, so the call's own start is of no account. */
  private locate(
    firstSample: number,
    count: number,
    delaySamples: number,
  ): { values: Pointer; position: number; step: number } {
    const { rate, taps } = this;
    const chunkStart = chunkStartOf(firstSample);
    const slip = this.clock.slipOver(chunkStart);
    const { whole, fraction } = splitProduct(chunkStart, rate);
    // Half a phase more turns the kernel's rounding down into rounding to the nearest.
    const offset = fraction - (delaySamples + slip.samples) * rate + 0.5 / PHASES;
    const step = Math.round(rate * (1 - slip.perSample) * ONE);
    const fixed = Math.floor((offset - Math.floor(offset)) * ONE) + step * (firstSample - chunkStart);
    const centre = whole + Math.floor(offset) + Math.floor(fixed / ONE);
    const position = fixed % ONE;
    const values = this.sequence(
      centre - taps / 2 + 1,
      Math.floor((position + step * (count - 1)) / ONE) + taps,
    );
    return { values, position, step };
  }
}
