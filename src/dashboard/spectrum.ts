import { toDb } from '../scenario/units.js';
import { SPECTRUM_BINS as BINS } from './messages.js';

const SEGMENTS = 6;
const FLOOR_DB = -200;
/** The most samples that a spectrum uses. */
export const SPECTRUM_SAMPLES = SEGMENTS * BINS;

const table = (value: (turn: number) => number): Float64Array =>
  Float64Array.from({ length: BINS }, (_, index) => value((2 * Math.PI * index) / BINS));
const COSINE = table(Math.cos);
const SINE = table(Math.sin);
/** Hann, with a sum of 1. */
const WINDOW = table((turn) => (1 - Math.cos(turn)) / BINS);
const BIT_REVERSED = new Uint16Array(BINS);
for (let n = 1; n < BINS; n++) BIT_REVERSED[n] = (BIT_REVERSED[n >> 1] >> 1) | (n & 1 ? BINS / 2 : 0);

const real = new Float64Array(BINS);
const imaginary = new Float64Array(BINS);

/** A radix-2 FFT in place, of values in bit-reversed order. */
function transform(): void {
  for (let half = 1, stride = BINS / 2; half < BINS; half *= 2, stride >>= 1) {
    for (let k = 0; k < half; k++) {
      const cosine = COSINE[k * stride];
      const sine = SINE[k * stride];
      for (let a = k, b = k + half; b < BINS; a += 2 * half, b += 2 * half) {
        const re = real[b] * cosine + imaginary[b] * sine;
        const im = imaginary[b] * cosine - real[b] * sine;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

/** Averaged periodograms of the end of `iq`, from −fs/2 up. A tone of unit power reads 0 dB. */
export function spectrumDb(iq: Float32Array): Float32Array {
  const segments = Math.min(SEGMENTS, Math.floor(iq.length / (2 * BINS)));
  const power = new Float64Array(segments > 0 ? BINS : 0);
  for (let segment = 1; segment <= segments; segment++) {
    const from = iq.length - 2 * BINS * segment;
    for (let n = 0; n < BINS; n++) {
      real[BIT_REVERSED[n]] = iq[from + 2 * n] * WINDOW[n];
      imaginary[BIT_REVERSED[n]] = iq[from + 2 * n + 1] * WINDOW[n];
    }
    transform();
    for (let bin = 0; bin < BINS; bin++) power[bin ^ (BINS / 2)] += real[bin] ** 2 + imaginary[bin] ** 2;
  }
  const levels = new Float32Array(power.length);
  for (let bin = 0; bin < power.length; bin++) {
    const levelDb = toDb(power[bin] / segments);
    levels[bin] = levelDb > FLOOR_DB && levelDb < Infinity ? levelDb : FLOOR_DB;
  }
  return levels;
}
