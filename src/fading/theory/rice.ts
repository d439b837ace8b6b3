import { evenlySpaced, integrate } from '../../math/quadrature.js';
import { besselI0Scaled } from '../../math/special.js';

/** The density of |A + D|, where each component of D has deviation σ: (r/σ²)·exp(−(r² + A²)/2σ²)·I0(rA/σ²). */
export function ricePdf(r: number, amplitude: number, sigma: number): number {
  if (r <= 0) return 0;
  const [a, b] = [amplitude / sigma, r / sigma];
  return (b / sigma) * Math.exp(-0.5 * (b - a) ** 2) * besselI0Scaled(a * b);
}

/** Its CDF. The smaller tail is integrated, since Marcum's series needs about K terms. */
export function riceCdf(r: number, amplitude: number, sigma: number): number {
  if (r <= 0) return 0;
  const [a, b] = [amplitude / sigma, r / sigma];
  if (a === 0) return -Math.expm1(-0.5 * b * b);
  const distance = Math.abs(b - a);
  if (distance > 40) return Number(b > a);
  // Within this reach of b, the density falls by e^−40.
  const reach = Math.sqrt(distance ** 2 + 80) - distance;
  const area = (from: number, to: number): number =>
    integrate((x) => ricePdf(x, a, 1), evenlySpaced(from, to, 3));
  return b < Math.max(a, 1) ? area(Math.max(0, b - reach), b) : 1 - area(b, b + reach);
}
