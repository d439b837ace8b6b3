// Instruments for the faults' tests. They share no code with the emulator.
import { emulate, NO_FADING } from '../support/signals.js';

export const RATE = 1e5;
const NO_SIGNAL = { states: { clear: { model: 'rayleigh', sigma2: 0 } } };

/** A tone of 1 + 0j through the faults, at 100 kS/s. */
export const through = async (scenario, samples, options = {}) =>
  (await emulate({ ...NO_FADING, sampleRate: RATE, ...scenario }, { samples, ...options })).iq;

/** The interferers, with no signal. */
export const alone = (interferers, samples, options = {}) =>
  through({ ...NO_SIGNAL, interferers }, samples, options);

function transform(re, im) {
  const size = re.length;
  for (let index = 1, mirror = 0; index < size; index++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    if (index < mirror)
      for (const part of [re, im]) [part[index], part[mirror]] = [part[mirror], part[index]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const [cos, sin] = [Math.cos((Math.PI * k) / half), -Math.sin((Math.PI * k) / half)];
      for (let a = k, b = k + half; a < size; a += 2 * half, b += 2 * half) {
        const turnedRe = re[b] * cos - im[b] * sin;
        const turnedIm = re[b] * sin + im[b] * cos;
        re[b] = re[a] - turnedRe;
        im[b] = im[a] - turnedIm;
        re[a] += turnedRe;
        im[a] += turnedIm;
      }
    }
  }
}

/** Welch's estimate, with a squared Hann window. Returns the mean density between two frequencies, over `shape` there. */
export function spectrumOf(iq, size, rateHz = RATE) {
  const window = Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 4);
  const bins = new Float64Array(size);
  let pieces = 0;
  for (let first = 0; first + size <= iq.length / 2; first += size / 4, pieces++) {
    const [re, im] = [0, 1].map((part) => window.map((weight, n) => weight * iq[2 * (first + n) + part]));
    transform(re, im);
    for (let bin = 0; bin < size; bin++) bins[bin] += re[bin] ** 2 + im[bin] ** 2;
  }
  const scale = pieces * rateHz * window.reduce((sum, weight) => sum + weight * weight, 0);
  return (fromHz, toHz, shape = (hz) => hz ** 0) => {
    let [sum, count] = [0, 0];
    for (let bin = Math.ceil((fromHz * size) / rateHz); (bin * rateHz) / size <= toHz; bin++, count++) {
      sum += bins[(bin + size) % size] / shape((bin * rateHz) / size);
    }
    return sum / count / scale;
  };
}

/** The runs of samples that are not zero, as [from, to]. */
export function burstsIn(iq, firstSample = 0) {
  const bursts = [];
  for (let n = 0; n < iq.length / 2; n++) {
    if (iq[2 * n] === 0 && iq[2 * n + 1] === 0) continue;
    if (bursts.at(-1)?.[1] === firstSample + n) bursts.at(-1)[1]++;
    else bursts.push([firstSample + n, firstSample + n + 1]);
  }
  return bursts;
}
