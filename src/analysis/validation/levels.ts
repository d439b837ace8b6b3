import { type EnvelopeLaw, envelopeQuantile } from '../../fading/theory/envelope.js';
import { evenlySpaced } from '../../math/quadrature.js';

/** What a record did at one level of the envelope. */
export interface Level {
  r: number;
  /** The theoretical CDF. */
  probability: number;
  /** The share of samples below r. */
  below: number;
  /** How many times the envelope fell through r. */
  falls: number;
}

export interface Levels {
  /** Close enough that the CDF rises by about 0.0025 at most from one to the next. */
  fine: Level[];
  /** Those at round probabilities. */
  marked: Level[];
}

const TAIL = [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.025];
const MARKS = [
  ...TAIL,
  ...Array.from({ length: 19 }, (_, index) => (index + 1) / 20),
  0.975,
  0.99,
  0.999,
  0.9999,
];
const STEPS_BETWEEN_MARKS = 20;

/** How many of the rising `edges` are at or below `value`. `guess` is where the search starts. */
function rankOf(edges: Float64Array, value: number, guess: number): number {
  let rank = guess;
  while (rank >= 8 && edges[rank - 8] > value) rank -= 8;
  while (rank > 0 && edges[rank - 1] > value) rank--;
  while (rank + 8 <= edges.length && edges[rank + 7] <= value) rank += 8;
  while (rank < edges.length && edges[rank] <= value) rank++;
  return rank;
}

/** The least |h|² on the straight line from one sample to the next, or Infinity if that is at an end. */
function dipOfLine(iq: Float32Array, at: number): number {
  const i0 = iq[at - 2];
  const q0 = iq[at - 1];
  const i = iq[at];
  const q = iq[at + 1];
  const di = i - i0;
  const dq = q - q0;
  return i0 * di + q0 * dq < 0 && i * di + q * dq > 0
    ? (i0 * q - q0 * i) ** 2 / (di * di + dq * dq)
    : Infinity;
}

/** The same where only the amplitude moves: the bottom of a parabola through the last three powers. */
function dipOfParabola(iq: Float32Array, at: number): number {
  const first = iq[at - 4] ** 2 + iq[at - 3] ** 2;
  const middle = iq[at - 2] ** 2 + iq[at - 1] ** 2;
  const last = iq[at] ** 2 + iq[at + 1] ** 2;
  if (!(middle < first && middle <= last)) return Infinity;
  return middle - (last - first) ** 2 / (8 * (first - 2 * middle + last));
}

/** Counts samples and crossings at every level in one pass. A deep fade can begin and end between two samples. */
export function measureLevels(iq: Float32Array, law: EnvelopeLaw, hasSteadyPhase = false): Levels {
  const dipOf = hasSteadyPhase ? dipOfParabola : dipOfLine;
  const marks = MARKS.map((probability) => envelopeQuantile(law, probability));
  const between = (r: number, index: number): number[] =>
    index === 0 ? [r] : evenlySpaced(marks[index - 1], r, STEPS_BETWEEN_MARKS + 1).slice(1);
  const rs = marks.flatMap(between);
  const powers = Float64Array.from(rs, (r) => r * r);
  const counts = new Float64Array(rs.length + 1);
  const fallSteps = new Float64Array(rs.length + 1);
  let rank0 = rankOf(powers, iq[0] ** 2 + iq[1] ** 2, 0);
  for (let at = 0; at < iq.length; at += 2) {
    const i = iq[at];
    const q = iq[at + 1];
    const rank = rankOf(powers, i * i + q * q, rank0);
    counts[rank]++;
    const dip = at < 4 ? Infinity : dipOf(iq, at);
    const lowest = dip < Infinity ? rankOf(powers, dip, rank) : rank;
    if (lowest < rank0) {
      fallSteps[lowest]++;
      fallSteps[rank0]--;
    }
    rank0 = rank;
  }
  let [count, falls] = [0, 0];
  const fine = rs.map((r, index) => ({
    r,
    probability: law.cdf(r),
    below: (count += counts[index]) / (iq.length / 2),
    falls: (falls += fallSteps[index]),
  }));
  return {
    fine,
    marked: MARKS.map((probability, index) => ({ ...fine[index * STEPS_BETWEEN_MARKS], probability })),
  };
}

export function levelAt({ marked }: Levels, probability: number): Level {
  return marked.find((level) => level.probability === probability)!;
}

/** The Kolmogorov–Smirnov distance from theory. */
export function ksDistance({ fine }: Levels): number {
  return Math.max(...fine.map((level) => Math.abs(level.below - level.probability)));
}
