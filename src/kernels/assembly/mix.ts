// Sample-by-sample arithmetic on complex buffers. `real` arguments are single planes.
import { bytesOf, loadI, loadQ, storeIQ } from './layout';
import { constant, cosineOf, halfAngle, mulAdd, mulSub, sineOf } from './math';

const HALF_TURN = memory.data<f32>([2147483648.0]);
const SIGN = memory.data<i32>([0x80000000]);

/** out += real·x */
export function scaleAdd(out: usize, count: i32, x: usize, real: usize): void {
  for (let k: usize = 0; k < bytesOf(count); k += 16) {
    const scale = v128.load(real + k);
    storeIQ(
      out + k,
      mulAdd(scale, loadI(x + k), loadI(out + k)),
      mulAdd(scale, loadQ(x + k), loadQ(out + k)),
    );
  }
}

/** out = real·(i + jq) */
export function spread(out: usize, count: i32, real: usize, i: f32, q: f32): void {
  for (let k: usize = 0; k < bytesOf(count); k += 16) {
    const value = v128.load(real + k);
    storeIQ(out + k, f32x4.mul(value, f32x4.splat(i)), f32x4.mul(value, f32x4.splat(q)));
  }
}

// @inline
export function productI(a: usize, b: usize): v128 {
  return mulSub(loadI(a), loadI(b), loadQ(a), loadQ(b));
}

// @inline
export function productQ(a: usize, b: usize): v128 {
  return mulAdd(loadI(a), loadQ(b), f32x4.mul(loadQ(a), loadI(b)));
}

/** out = a·b */
export function multiply(out: usize, count: i32, a: usize, b: usize): void {
  for (let k: usize = 0; k < bytesOf(count); k += 16) {
    storeIQ(out + k, productI(a + k, b + k), productQ(a + k, b + k));
  }
}

/** out += a·b */
export function multiplyAdd(out: usize, count: i32, a: usize, b: usize): void {
  for (let k: usize = 0; k < bytesOf(count); k += 16) {
    const i = f32x4.add(loadI(out + k), productI(a + k, b + k));
    storeIQ(out + k, i, f32x4.add(loadQ(out + k), productQ(a + k, b + k)));
  }
}

/** Four lanes of a phase that grows by `step` for each sample. */
// @inline
export function linearPhase(phase: i32, step: i32): v128 {
  return i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
}

/** linear + extra·2³², which wraps at a whole turn. */
// @inline
export function totalPhase(linear: v128, extra: v128): v128 {
  const wrapped = f32x4.mul(f32x4.sub(extra, f32x4.nearest(extra)), constant(HALF_TURN));
  // The product lies within ±2³⁰, so the conversion never saturates.
  return i32x4.add(linear, i32x4.shl(i32x4.trunc_sat_f32x4_s(wrapped), 1));
}

/** Doubling the word folds the angle into ±¼ turn. This is the sign bit where that moved it by half a turn. */
// @inline
export function foldSign(total: v128): v128 {
  return v128.and(v128.xor(total, i32x4.shl(total, 1)), constant(SIGN));
}

/**
 * out[k] = e^(j2π·((phase + k·step)/2³² + turns[k])). The integer part wraps exactly, and the
 * magnitude is computed afresh for each sample, so neither drifts.
 */
export function rotate(out: usize, count: i32, phase: i32, step: i32, turns: usize): void {
  let linear = linearPhase(phase, step);
  for (let k: usize = 0; k < bytesOf(count); k += 16) {
    const total = totalPhase(linear, v128.load(turns + k));
    const sign = foldSign(total);
    const half = halfAngle(i32x4.shl(total, 1));
    const cosine = cosineOf(half);
    storeIQ(out + k, v128.xor(cosine, sign), v128.xor(sineOf(half, cosine), sign));
    linear = i32x4.add(linear, i32x4.splat(step << 2));
  }
}

/** I += dcI, and Q = qi·I + qq·Q + dcQ, in place. */
export function affine(out: usize, count: i32, qi: f32, qq: f32, dcI: f32, dcQ: f32): void {
  for (const end = out + bytesOf(count); out < end; out += 16) {
    const i = loadI(out);
    const q = mulAdd(i, f32x4.splat(qi), mulAdd(loadQ(out), f32x4.splat(qq), f32x4.splat(dcQ)));
    storeIQ(out, f32x4.add(i, f32x4.splat(dcI)), q);
  }
}
