// The Gaussian process behind the rain of ITU-R P.1853-2: G = γ₁X₁ + γ₂X₂, where both filters
// X[k] = ρ·X[k−1] + √(1 − ρ²)·n[k] take the same white noise, once a second.
//
// Run as written it needs every second since the start. But a chunk of noise reaches later chunks only through
// two weighted sums. So those are drawn first, as two normals a chunk, and the chunk's noise is then drawn to
// agree with them. The law of G is unchanged, and any second costs one chunk.
import type { Seed } from '../../random/keys.js';
import { remembered } from '../curves.js';
import { keyedNormals } from '../keyed-normals.js';

const DECAYS_PER_S = [9.0186e-4, 5.099e-5];
const WEIGHTS = [0.3746, 0.7738];
const CHUNK_S = 4096;
/** The slower filter keeps 10⁻¹¹ of what is older than this. */
const MEMORY_CHUNKS = 128;

const RHO = DECAYS_PER_S.map((decay) => Math.exp(-decay));
const DRIVE = RHO.map((rho) => Math.sqrt(1 - rho ** 2));
const CROSS_CORRELATION = (DRIVE[0] * DRIVE[1]) / (1 - RHO[0] * RHO[1]);

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function unit(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((value) => value / length);
}

function autocovariance(lagS: number): number {
  const term = (i: number): number =>
    WEIGHTS[i] * (WEIGHTS[i] + CROSS_CORRELATION * WEIGHTS[1 - i]) * RHO[i] ** Math.abs(lagS);
  return term(0) + term(1);
}

/** G at each whole second, with zero mean and unit variance. */
export function rainProcess(seed: Seed): (second: number) => number {
  const sumNormal = keyedNormals(seed, 'link/rain/sums');
  const detailNormal = keyedNormals(seed, 'link/rain/detail');
  // What each second of a chunk leaves in each filter at the chunk's end, and an orthonormal basis for both.
  const traces = RHO.map((rho, i) =>
    Float64Array.from({ length: CHUNK_S }, (_, k) => DRIVE[i] * rho ** (CHUNK_S - 1 - k)),
  );
  const first = unit(traces[0]);
  const overlap = dot(traces[1], first);
  const basis = [first, unit(traces[1].map((value, k) => value - overlap * first[k]))];
  const loads = traces.map((trace) => basis.map((direction) => dot(trace, direction)));

  function filterBefore(chunk: number, i: number): number {
    const kept = RHO[i] ** CHUNK_S;
    let x = 0;
    for (let past = chunk - MEMORY_CHUNKS; past < chunk; past++) {
      x = kept * x + loads[i][0] * sumNormal(2 * past) + loads[i][1] * sumNormal(2 * past + 1);
    }
    return x;
  }

  const chunkAt = remembered((chunk) => {
    const noise = new Float64Array(CHUNK_S).map((_, k) => detailNormal(chunk * CHUNK_S + k));
    const [mend0, mend1] = basis.map((direction, j) => sumNormal(2 * chunk + j) - dot(noise, direction));
    let [x0, x1] = [filterBefore(chunk, 0), filterBefore(chunk, 1)];
    return noise.map((white, k) => {
      const n = white + mend0 * basis[0][k] + mend1 * basis[1][k];
      x0 = RHO[0] * x0 + DRIVE[0] * n;
      x1 = RHO[1] * x1 + DRIVE[1] * n;
      return WEIGHTS[0] * x0 + WEIGHTS[1] * x1;
    });
  }, 2);

  return (second) => {
    const chunk = Math.floor(second / CHUNK_S);
    return chunkAt(chunk)[second - chunk * CHUNK_S];
  };
}

/** The process on condition that it has `value` at second 0: for a Gaussian one, a shift along its autocovariance. */
export function startingAt(value: number, process: (second: number) => number): (second: number) => number {
  const shift = (value - process(0)) / autocovariance(0);
  return (second) => process(second) + shift * autocovariance(second);
}
