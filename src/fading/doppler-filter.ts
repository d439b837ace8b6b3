// The filter that turns slow white noise into knots with a Doppler spectrum. Time is in Doppler periods and
// frequency in units of the Doppler. Spacings are powers of two, so that they fall on the grid of chunks.
import { floorPowerOfTwo } from '../kernels/curve.js';
import type { Spectrum } from './path-model.js';

export interface DopplerFilter {
  /** Samples between knots. */
  knotSamples: number;
  /** Knots for each value of white noise. */
  phases: number;
  taps: number;
  /** One row of `taps` for each phase. */
  table: Float32Array;
}

interface Shape {
  /** The least rate of white noise that the spectrum fits into. */
  minNoiseRate: number;
  /** Enough knots that a cubic between them errs by under 4e-4. */
  phases: number;
  halfSpanPeriods: number;
  pulse(periods: number): number;
}

/**
 * A spectrum with an edge has an endless pulse. A Gaussian window this wide on the autocorrelation makes it
 * finite, and moves the autocorrelation by under 0.003 over five periods.
 */
const WINDOW_PERIODS = 25;
const FREQUENCY_STEP = 1 / 256;
const RAYS = 1024;

/** The shape whose spectrum is that of rays at frequencies `frequencyOf(u)`, u uniform in (0, 1). */
function bandLimited(frequencyOf: (u: number) => number): Shape {
  let amplitudes: Float64Array | undefined;
  const amplitudeAt = (_: unknown, bin: number): number => {
    let density = 0;
    for (const ray of rays) {
      const deviations = (bin * FREQUENCY_STEP - ray) * 2 * Math.PI * WINDOW_PERIODS;
      if (Math.abs(deviations) < 10) density += Math.exp((-deviations * deviations) / 2);
    }
    return Math.sqrt(density);
  };
  const rays = Float64Array.from({ length: RAYS }, (_, index) => frequencyOf((index + 0.5) / RAYS));
  return {
    minNoiseRate: 2.2,
    phases: 8,
    halfSpanPeriods: 56,
    // Σ √S(ν)·cos(2πνt), by Clenshaw's recurrence.
    pulse(periods) {
      amplitudes ??= Float64Array.from({ length: 1.0625 / FREQUENCY_STEP }, amplitudeAt);
      const cosine = Math.cos(2 * Math.PI * FREQUENCY_STEP * periods);
      let next = 0;
      let afterNext = 0;
      for (let bin = amplitudes.length - 1; bin > 0; bin--) {
        const value = amplitudes[bin] + 2 * cosine * next - afterNext;
        afterNext = next;
        next = value;
      }
      return amplitudes[0] / 2 + cosine * next - afterNext;
    },
  };
}

const SHAPES: Record<Spectrum, Shape> = {
  jakes: bandLimited((u) => Math.cos(Math.PI * u)),
  flat: bandLimited((u) => 2 * u - 1),
  // exp(−4π²t²) has the autocorrelation exp(−2π²τ²).
  gaussian: {
    minNoiseRate: 10,
    phases: 4,
    halfSpanPeriods: 0.6,
    pulse: (periods) => Math.exp(-((2 * Math.PI * periods) ** 2)),
  },
};

function design(spectrum: Spectrum, periodsPerSample: number): DopplerFilter {
  const shape = SHAPES[spectrum];
  const noiseSamples = floorPowerOfTwo(1 / (shape.minNoiseRate * periodsPerSample));
  const noisePeriods = noiseSamples * periodsPerSample;
  const phases = Math.min(shape.phases, noiseSamples);
  const taps = 8 * Math.ceil(shape.halfSpanPeriods / noisePeriods / 4);
  const table = new Float32Array(phases * taps);
  for (let phase = 0; phase < phases; phase++) {
    const row = Array.from({ length: taps }, (_, tap) =>
      shape.pulse((phase / phases + taps / 2 - 1 - tap) * noisePeriods),
    );
    const norm = Math.sqrt(row.reduce((sum, value) => sum + value * value, 0));
    row.forEach((value, tap) => (table[phase * taps + tap] = value / norm));
  }
  return { knotSamples: noiseSamples / phases, phases, taps, table };
}

/** A state's taps and parts mostly share one filter, and a design takes about a millisecond. */
const designed = new Map<string, DopplerFilter>();
const MAX_DESIGNS = 64;

export function dopplerFilter(spectrum: Spectrum, periodsPerSample: number): DopplerFilter {
  const name = `${spectrum} ${periodsPerSample}`;
  if (!designed.has(name)) {
    if (designed.size === MAX_DESIGNS) designed.clear();
    designed.set(name, design(spectrum, periodsPerSample));
  }
  return designed.get(name)!;
}
