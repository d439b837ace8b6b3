// Slow values brought up to every sample. The abscissa comes from the sample's place on a fixed grid,
// never from a running sum, so a value does not depend on where the call began.
import { bytesOf, PLANE_BYTES, storeIQ } from './layout';
import { constant, mulAdd } from './math';

const LANES = memory.data<f32>([4]);

// @inline
function lanesFrom(index: i32): v128 {
  return f32x4.add(f32x4.splat(index as f32), f32x4(0, 1, 2, 3));
}

// @inline
function cubicAt(t: v128, c0: v128, c1: v128, c2: v128, c3: v128): v128 {
  return mulAdd(mulAdd(mulAdd(c3, t, c2), t, c1), t, c0);
}

export function fill(out: usize, count: i32, value: f32): void {
  const values = f32x4.splat(value);
  for (const end = out + bytesOf(count); out < end; out += 16) v128.store(out, values);
}

/** out[k] = c0 + c1·t + c2·t² + c3·t³, at t = (first + k)·dt. */
export function cubic(out: usize, count: i32, first: i32, dt: f32, c0: f32, c1: f32, c2: f32, c3: f32): void {
  let index = lanesFrom(first);
  for (const end = out + bytesOf(count); out < end; out += 16) {
    const t = f32x4.mul(index, f32x4.splat(dt));
    v128.store(out, cubicAt(t, f32x4.splat(c0), f32x4.splat(c1), f32x4.splat(c2), f32x4.splat(c3)));
    index = f32x4.add(index, constant(LANES));
  }
}

/** The coefficients, one in each lane, of the Lagrange cubic through four knots at t = −1, 0, 1, 2. */
// @inline
function lagrange(knots: usize): v128 {
  let sum = f32x4.mul(v128.load32_splat(knots), f32x4(0, -1.0 / 3.0, 0.5, -1.0 / 6.0));
  sum = mulAdd(v128.load32_splat(knots, 4), f32x4(1, -0.5, -1, 0.5), sum);
  sum = mulAdd(v128.load32_splat(knots, 8), f32x4(0, 1, 0.5, -0.5), sum);
  return mulAdd(v128.load32_splat(knots, 12), f32x4(0, -1.0 / 6.0, 0, 1.0 / 6.0), sum);
}

/**
 * out = bias + scale·(the complex knots, interpolated). A cell of `cellSize` samples lies between its second
 * and third knot, at t = t0 + k·dt. The call begins `first` samples into the cell whose knots come first.
 */
export function interpolateKnots(
  out: usize,
  count: i32,
  knots: usize,
  first: i32,
  cellSize: i32,
  t0: f32,
  dt: f32,
  scale: f32,
  biasI: f32,
  biasQ: f32,
): void {
  // dt is a power of two, so its multiples add up exactly.
  const step = f32x4.splat(4 * dt);
  const origin = f32x4.splat(t0);
  for (; count > 0; first = 0, knots += 4) {
    const i = mulAdd(lagrange(knots), f32x4.splat(scale), f32x4(biasI, 0, 0, 0));
    const q = mulAdd(lagrange(knots + PLANE_BYTES), f32x4.splat(scale), f32x4(biasQ, 0, 0, 0));
    const i0 = v128.shuffle<f32>(i, i, 0, 0, 0, 0);
    const i1 = v128.shuffle<f32>(i, i, 1, 1, 1, 1);
    const i2 = v128.shuffle<f32>(i, i, 2, 2, 2, 2);
    const i3 = v128.shuffle<f32>(i, i, 3, 3, 3, 3);
    const q0 = v128.shuffle<f32>(q, q, 0, 0, 0, 0);
    const q1 = v128.shuffle<f32>(q, q, 1, 1, 1, 1);
    const q2 = v128.shuffle<f32>(q, q, 2, 2, 2, 2);
    const q3 = v128.shuffle<f32>(q, q, 3, 3, 3, 3);
    const length = min(count, cellSize - first);
    const end = out + bytesOf(length);
    let offset = f32x4.mul(lanesFrom(first), f32x4.splat(dt));
    do {
      const t = f32x4.add(origin, offset);
      storeIQ(out, cubicAt(t, i0, i1, i2, i3), cubicAt(t, q0, q1, q2, q3));
      offset = f32x4.add(offset, step);
      out += 16;
    } while (out < end);
    out = end;
    count -= length;
  }
}
