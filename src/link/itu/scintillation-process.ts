// The scintillation of ITU-R P.1853: a unit Gaussian process whose power spectrum is flat below 0.1 Hz and
// falls as f^(−8/3) above. The Recommendation prescribes no filter; this one is (1 − a·z⁻¹)^(−4/3).
import { gaussianTail } from '../../math/special.js';
import type { Seed } from '../../random/keys.js';
import { linearSpline, remembered } from '../curves.js';
import { keyedNormals } from '../keyed-normals.js';
import { scintillationFadeFactor } from './scintillation.js';

const CORNER_HZ = 0.1;
const STEP_S = 0.1;
/** Twelve time constants. */
const TAP_COUNT = Math.ceil(12 / (2 * Math.PI * CORNER_HZ * STEP_S));

function filterTaps(): number[] {
  const pole = Math.exp(-2 * Math.PI * CORNER_HZ * STEP_S);
  const taps = [1];
  for (let k = 1; k < TAP_COUNT; k++) taps.push((taps[k - 1] * pole * (k + 1 / 3)) / k);
  const norm = Math.hypot(...taps);
  return taps.map((tap) => tap / norm);
}

export function scintillationProcess(seed: Seed): (timeS: number) => number {
  const taps = filterTaps();
  const noise = remembered(keyedNormals(seed, 'link/scintillation'), 256);
  return linearSpline(STEP_S, (index) => taps.reduce((sum, tap, k) => sum + tap * noise(index - k), 0));
}

/** The unit process with its fades made deeper than its peaks. */
export function skewed(unit: number): number {
  const percent = Math.max(100 * gaussianTail(unit), 0.001);
  if (percent > 45) return unit;
  const u = Math.log10(percent);
  const peakFactor = -0.0597 * u ** 3 - 0.0835 * u ** 2 - 1.258 * u + 2.672;
  return unit * Math.max(scintillationFadeFactor(percent) / peakFactor, 1);
}

/** The level's excursion when the skewed process is at `skewedUnit`. Rain stirs it. */
export function scintillationDb(skewedUnit: number, stdDb: number, rainDb: number): number {
  return rainDb > 1 ? skewedUnit * stdDb * rainDb ** (5 / 12) : skewedUnit * stdDb;
}
