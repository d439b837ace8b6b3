// The carrier's phase from a few symbols: a power of z that the constellation's symmetry leaves alone holds no data.
import type { Modulation } from '../sources/source.js';

/** For BPSK, QPSK, 8PSK and the outer ring of 16APSK. */
const POWERS = [2, 4, 8, 12];

/** Multiplies sample n by e^(j·(first + n·step)), in a copy. */
export function rotated(iq: Float32Array, firstRad: number, stepRad: number): Float32Array {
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

/** Σ zᵖ, and Σ |z|ᵖ. */
function sumOfPowers(points: ArrayLike<number>, power: number): { re: number; im: number; size: number } {
  const sum = { re: 0, im: 0, size: 0 };
  for (let n = 0; n < points.length; n += 2) {
    const size = (points[n] ** 2 + points[n + 1] ** 2) ** (power / 2);
    const angleRad = power * Math.atan2(points[n + 1], points[n]);
    sum.re += size * Math.cos(angleRad);
    sum.im += size * Math.sin(angleRad);
    sum.size += size;
  }
  return sum;
}

/** Σ of each point's squared distance from the nearest ideal one, with the ideal ones scaled to the same power. */
function misfit(points: Float32Array, ideal: Modulation['points']): number {
  const scale = Math.sqrt((2 * sumOfPowers(points, 2).size) / points.length);
  let sum = 0;
  for (let n = 0; n < points.length; n += 2) {
    let least = Infinity;
    for (const [i, q] of ideal)
      least = Math.min(least, (points[n] - scale * i) ** 2 + (points[n + 1] - scale * q) ** 2);
    sum += least;
  }
  return sum;
}

export function carrierPhase(points: Float32Array, ideal: Modulation['points']): number {
  const sums = POWERS.map((power) => ({ power, ...sumOfPowers(ideal.flat(), power) }));
  const { power, re, im } = sums.find(({ re, im, size }) => Math.hypot(re, im) > size / 2) ?? sums[1];
  const seen = sumOfPowers(points, power);
  const phaseRad = Math.atan2(seen.im * re - seen.re * im, seen.re * re + seen.im * im) / power;
  if (ideal.length <= power) return phaseRad;
  // An inner ring has less symmetry, and picks one of the turns within a quarter.
  const turns = Array.from({ length: power / 4 }, (_, turn) => phaseRad + (2 * Math.PI * turn) / power);
  const misfits = turns.map((turnRad) => misfit(rotated(points, -turnRad, 0), ideal));
  return turns[misfits.indexOf(Math.min(...misfits))] ?? phaseRad;
}

/** In OQPSK, z² averages to a positive number at I's instants and to a negative one at Q's. */
export function staggeredPhase(onTime: Float32Array, late: Float32Array): number {
  const [first, second] = [sumOfPowers(onTime, 2), sumOfPowers(late, 2)];
  return Math.atan2(first.im - second.im, first.re - second.re) / 2;
}
