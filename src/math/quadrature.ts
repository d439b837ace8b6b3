import { gaussianDensity } from './special.js';

const ORDER = 16;

/** Gauss–Legendre nodes and weights on [−1, 1], by Newton's method on the Legendre polynomial. */
const RULE = Array.from({ length: ORDER }, (_, index) => {
  let x = Math.cos((Math.PI * (index + 0.75)) / (ORDER + 0.5));
  let slope = 0;
  for (let round = 0; round < 8; round++) {
    let [before, value] = [1, x];
    for (let n = 2; n <= ORDER; n++)
      [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
    slope = (ORDER * (x * value - before)) / (x * x - 1);
    x -= value / slope;
  }
  return { x, weight: 2 / ((1 - x * x) * slope * slope) };
});

/** ∫f from the first edge to the last, where f is smooth between neighbouring edges. */
export function integrate(f: (x: number) => number, edges: readonly number[]): number {
  let sum = 0;
  for (let panel = 1; panel < edges.length; panel++) {
    const half = (edges[panel] - edges[panel - 1]) / 2;
    for (const { x, weight } of RULE) sum += half * weight * f(edges[panel - 1] + half * (1 + x));
  }
  return sum;
}

/** `count` values in equal steps, from `first` to `last`. */
export function evenlySpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + ((last - first) * index) / (count - 1));
}

const GAUSSIAN_REACH = 12;
const GAUSSIAN_EDGES = evenlySpaced(-GAUSSIAN_REACH, GAUSSIAN_REACH, 9);

/** E[f(z)] for a standard normal z. `bends` are the places near which f changes quickly. */
export function gaussianMean(f: (z: number) => number, bends: readonly number[] = []): number {
  const edges = [...GAUSSIAN_EDGES, ...bends.filter((z) => Math.abs(z) < GAUSSIAN_REACH)].sort(
    (a, b) => a - b,
  );
  return integrate((z) => f(z) * gaussianDensity(z), edges);
}
