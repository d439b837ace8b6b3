// Minimax polynomials in plain multiplies and adds, which give the same bits on every machine.

// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

// @inline
export function mulSub(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

// @inline
function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return mulAdd(sum, x, f32x4.splat(coefficient));
}

/** Reads a word as a signed fraction in [−1, 1]. */
// @inline
export function signedFraction(word: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(word), f32x4.splat(1.0 / 2147483648.0));
}

/** sin(πx/2) for |x| ≤ 1, within 4e-9 before rounding. */
// @inline
export function quarterSin(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  let sum = horner(f32x4.splat(0.0001508205691), x2, -0.004672227934);
  sum = horner(sum, x2, 0.07968848055);
  sum = horner(sum, x2, -0.6459633599);
  return f32x4.mul(horner(sum, x2, 1.57079629), x);
}

/** cos(πx/2) for |x| ≤ 1, within 6e-8 before rounding. */
// @inline
export function quarterCos(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  let sum = horner(f32x4.splat(0.0008596900736), x2, -0.02081396668);
  sum = horner(sum, x2, 0.2536532089);
  sum = horner(sum, x2, -1.23369888);
  return horner(sum, x2, 1);
}

/** −2·ln(u / 2³¹) for 1 ≤ u ≤ 2³¹, within 1.2e-6 of its value. */
// @inline
export function minusTwoLog(u: v128): v128 {
  // u = (1 + f)·2^e, with 1 + f between √½ and √2.
  const rootHalf = i32x4.splat(0x3f3504f3);
  const offset = i32x4.sub(u, rootHalf);
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), i32x4.shr_s(offset, 23)));
  const f = f32x4.sub(i32x4.add(v128.and(offset, i32x4.splat(0x7fffff)), rootHalf), f32x4.splat(1));
  let sum = horner(f32x4.splat(-0.2379218876), f, 0.3733569968);
  sum = horner(sum, f, -0.4099266142);
  sum = horner(sum, f, 0.4981948944);
  sum = horner(sum, f, -0.6662901774);
  sum = horner(sum, f, 1.000022257);
  sum = horner(sum, f, -2.00000195);
  return mulAdd(sum, f, f32x4.mul(exponent, f32x4.splat(1.3862943611)));
}
