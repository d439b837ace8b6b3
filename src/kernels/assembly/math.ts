// Minimax polynomials in plain multiplies and adds, which give the same bits on every machine.
// Constants are loaded from tables: V8 rebuilds a literal vector at each use, with three instructions.

const SINE = memory.data<f32>([1.57079629, -0.6459633599, 0.07968848055, -0.004672227934, 0.0001508205691]);
const COSINE = memory.data<f32>([1, -1.23369888, 0.2536532089, -0.02081396668, 0.0008596900736]);
const LOG = memory.data<f32>([
  -2.00000195, 1.000022257, -0.6662901774, 0.4981948944, -0.4099266142, 0.3733569968, -0.2379218876,
]);
const ONE = memory.data<f32>([1]);
const TWO_LN_TWO = memory.data<f32>([1.3862943611]);
const PER_WORD = memory.data<f32>([1.0 / 2147483648.0]);
const ROOT_HALF = memory.data<i32>([0x3f3504f3]);
const MANTISSA = memory.data<i32>([0x7fffff]);
const WORD_BITS = memory.data<i32>([31]);
export const SIGN = memory.data<i32>([0x80000000]);

// @inline
export function constant(table: usize, index: usize = 0): v128 {
  return v128.load32_splat(table + 4 * index);
}

// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

// @inline
export function mulSub(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

// @inline
function quartic(x: v128, table: usize): v128 {
  const high = mulAdd(mulAdd(constant(table, 4), x, constant(table, 3)), x, constant(table, 2));
  return mulAdd(mulAdd(high, x, constant(table, 1)), x, constant(table));
}

/** Reads a word as a signed fraction in [−1, 1]. */
// @inline
export function signedFraction(word: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(word), constant(PER_WORD));
}

/** sin(πx/2) for |x| ≤ 1, within 4e-9 before rounding. */
// @inline
export function quarterSin(x: v128): v128 {
  return f32x4.mul(quartic(f32x4.mul(x, x), SINE), x);
}

/** cos(πx/2) for |x| ≤ 1, within 6e-8 before rounding. */
// @inline
export function quarterCos(x: v128): v128 {
  return quartic(f32x4.mul(x, x), COSINE);
}

/** −2·ln(u / 2³¹) for 1 ≤ u ≤ 2³¹, within 1.2e-6 of its value. */
// @inline
export function minusTwoLog(u: v128): v128 {
  // u = (1 + f)·2^e, with 1 + f between √½ and √2.
  const rootHalf = constant(ROOT_HALF);
  const offset = i32x4.sub(u, rootHalf);
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(constant(WORD_BITS), i32x4.shr_s(offset, 23)));
  const f = f32x4.sub(i32x4.add(v128.and(offset, constant(MANTISSA)), rootHalf), constant(ONE));
  // Estrin's scheme, whose chain of dependent steps is half as long as Horner's.
  const f2 = f32x4.mul(f, f);
  const low = mulAdd(
    mulAdd(constant(LOG, 3), f, constant(LOG, 2)),
    f2,
    mulAdd(constant(LOG, 1), f, constant(LOG)),
  );
  const high = mulAdd(constant(LOG, 6), f2, mulAdd(constant(LOG, 5), f, constant(LOG, 4)));
  return mulAdd(mulAdd(high, f32x4.mul(f2, f2), low), f, f32x4.mul(exponent, constant(TWO_LN_TWO)));
}
