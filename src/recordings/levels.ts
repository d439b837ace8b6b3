import type { SampleInput } from '../sources/sample-input.js';
import type { Encoding } from './encodings.js';

/** A longer file is measured in evenly spread stretches that add up to this. */
const MAX_MEASURED_SAMPLES = 2 ** 26;
const STRETCH_SAMPLES = 2 ** 16;
const OVER_ONE = 1 + Number.EPSILON;

export interface Levels {
  /** The whole input's length. */
  samples: number;
  /** How many of them the figures below rest on. */
  measuredSamples: number;
  /** Mean of I² + Q², where full scale is 1. */
  power: number;
  /** The largest magnitude. */
  peak: number;
  /** Samples with I or Q at the end of an integer format's range, or beyond ±1 in floats. */
  extreme: number;
  /** Samples that are NaN or infinite. They count in no other figure. */
  nonFinite: number;
  firstNonFinite?: number;
}

export async function measureLevels(
  input: SampleInput,
  { clipLevels: [low, high] = [-OVER_ONE, OVER_ONE] }: Encoding,
  maxSamples = MAX_MEASURED_SAMPLES,
): Promise<Levels> {
  const { lengthSamples = 0 } = input;
  const stretches = Math.ceil(maxSamples / STRETCH_SAMPLES);
  const stride = lengthSamples > maxSamples ? Math.floor(lengthSamples / stretches) : 0;
  const levels: Levels = { samples: 0, measuredSamples: 0, power: 0, peak: 0, extreme: 0, nonFinite: 0 };
  let [totalEnergy, peakPower] = [0, 0];

  function add(iq: Float32Array, firstSample: number): void {
    let [energy, most, extreme] = [0, 0, 0];
    for (let at = 0; at < iq.length; at += 2) {
      const i = iq[at];
      const q = iq[at + 1];
      const power = i * i + q * q;
      if (power < Infinity) {
        energy += power;
        if (power > most) most = power;
        if (i <= low || i >= high || q <= low || q >= high) extreme++;
      } else if (levels.nonFinite++ === 0) levels.firstNonFinite = firstSample + at / 2;
    }
    totalEnergy += energy;
    peakPower = Math.max(peakPower, most);
    levels.extreme += extreme;
    levels.measuredSamples += iq.length / 2;
  }

  for (let sample = 0; !stride || sample < stretches * stride;) {
    const iq = await input.read(sample, Math.min(STRETCH_SAMPLES, stride || Infinity));
    if (iq.length === 0) break;
    add(iq, sample);
    sample += stride || iq.length / 2;
  }
  return {
    ...levels,
    samples: input.lengthSamples ?? levels.measuredSamples,
    power: totalEnergy / Math.max(1, levels.measuredSamples - levels.nonFinite),
    peak: Math.sqrt(peakPower),
  };
}
