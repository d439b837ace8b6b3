import { CHUNK_SAMPLES, type Pointer, type Workspace } from '../kernels/workspace.js';
import type { StreamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import { type DopplerFilter, dopplerFilter } from './doppler-filter.js';
import type { Spectrum } from './path-model.js';

/** Knots are made at least this many at a time. */
const BATCH_KNOTS = 256;
/** Any slower, and nothing changes within the last sample index: this stands in for a Doppler of 0. */
const MIN_PERIODS_PER_SAMPLE = 2 ** -100;

/**
 * A complex Gaussian process with unit variance in each component: keyed white noise, filtered to knots on a
 * fixed grid, and joined by cubics. Its memory is finite, so any sample can be made alone.
 */
export class GaussianProcess {
  readonly knotSamples: number;
  private readonly filter: DopplerFilter;
  private readonly noise: RandomStream;
  private firstKnot = 0;
  private knotsI = new Float32Array(0);
  private knotsQ = new Float32Array(0);

  constructor(
    private readonly space: Workspace,
    key: StreamKey,
    spectrum: Spectrum,
    periodsPerSample: number,
  ) {
    this.filter = dopplerFilter(spectrum, Math.max(periodsPerSample, MIN_PERIODS_PER_SAMPLE));
    this.knotSamples = this.filter.knotSamples;
    this.noise = new RandomStream(space, key);
  }

  /** out = bias + scale·process, for samples within one chunk. */
  draw(out: Pointer, firstSample: number, count: number, scale = 1, biasI = 0, biasQ = 0): void {
    const { space, knotSamples } = this;
    const knot = Math.floor(firstSample / knotSamples);
    const needed = Math.floor((firstSample + count - 1) / knotSamples) - knot + 4;
    // A span that uses up a whole batch has no need to keep it.
    const knots = needed > BATCH_KNOTS ? this.makeKnots(knot - 1, needed) : this.copyKnots(knot - 1, needed);
    // A longer cell would count past what float32 holds exactly.
    const cell = Math.min(knotSamples, CHUNK_SAMPLES);
    const first = firstSample % cell;
    const t0 = (firstSample - first) / knotSamples - knot;
    space.kernels.interpolateKnots(out, count, knots, first, cell, t0, 1 / knotSamples, scale, biasI, biasQ);
  }

  /** The real part, at any instant. */
  realAt(sample: number): number {
    const position = sample / this.knotSamples;
    const knot = Math.floor(position);
    const at = this.holdKnots(knot - 1, 4);
    const { knotsI } = this;
    const t = position - knot;
    // Lagrange's cubic through t = −1, 0, 1, 2.
    const outer = (t * (t - 1) * ((t + 1) * knotsI[at + 3] - (t - 2) * knotsI[at])) / 6;
    return outer + ((t + 1) * (t - 2) * ((t - 1) * knotsI[at + 1] - t * knotsI[at + 2])) / 2;
  }

  private copyKnots(first: number, count: number): Pointer {
    const offset = this.holdKnots(first, count);
    const knots = this.space.scratch('knots');
    const { floats, planeBytes } = this.space;
    for (let index = 0; index < count; index++) {
      floats[knots / 4 + index] = this.knotsI[offset + index];
      floats[(knots + planeBytes) / 4 + index] = this.knotsQ[offset + index];
    }
    return knots;
  }

  /** Returns the place of knot `first` in the batch, which then holds `count` knots from there. */
  private holdKnots(first: number, count: number): number {
    if (first < this.firstKnot || first + count > this.firstKnot + this.knotsI.length) {
      // Curves look back a little.
      this.firstKnot = first - 2;
      const length = Math.max(count + 2, BATCH_KNOTS);
      const knots = this.makeKnots(this.firstKnot, length);
      this.knotsI = this.space.view(knots, length).slice();
      this.knotsQ = this.space.view(knots + this.space.planeBytes, length).slice();
    }
    return first - this.firstKnot;
  }

  private makeKnots(first: number, count: number): Pointer {
    const { space } = this;
    const { phases, taps, table } = this.filter;
    const [knots, weights, white] = ['knots', 'filter', 'white'].map((name) => space.scratch(name));
    const whole = Math.floor(first / phases);
    const noise = this.noise.normals(white, whole - taps / 2 + 1, Math.ceil(count / phases) + taps);
    const step = 2 ** 32 / phases;
    space.write(weights, table);
    const phaseBits = 31 - Math.clz32(phases);
    space.kernels.resample(
      knots,
      count,
      noise,
      weights,
      taps,
      phaseBits,
      (first - whole * phases) * step,
      step,
    );
    return knots;
  }
}
