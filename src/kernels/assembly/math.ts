// Minimax polynomials, division and square roots, which IEEE 754 makes the same on every machine.
// Constants are loaded from tables: V8 rebuilds a literal vector at each use, with three instructions.

/** √2·sin(πx/4) for |x| ≤ 1, within 2e-9. */
const SINE = memory.data<f32>([1.110720719, -0.1141911935, 0.00352121067, -5.073808187e-5]);
/** −4·artanh(x) for |x| ≤ 0.172, within 1.2e-7 of its value. */
const ARTANH = memory.data<f32>([-4.000000475, -1.333044397, -0.8259309668]);
const ONE = memory.data<f32>([1]);
const MINUS_TWO_LN_TWO = memory.data<f32>([-1.3862943611]);
const PER_WORD = memory.data<f32>([1.0 / 2147483648.0]);
/** The bits of √½, and of √½·2³¹. */
const ROOT_HALF = memory.data<i32>([0x3f3504f3, 0x4eb504f3]);
const MANTISSA = memory.data<i32>([0x7fffff]);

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

/** c0 + c1·x + top·x² */
// @inline
function quadratic(x: v128, table: usize, top: v128): v128 {
  return mulAdd(mulAdd(top, x, constant(table, 1)), x, constant(table));
}

/**
 * √2·sin(θ/2), where a signed word spans θ from −π/2 to π/2. Both cos θ and sin θ follow from it in a few
 * steps, and lie on the unit circle whatever its own error.
 */
// @inline
export function halfAngle(word: v128): v128 {
  const x = f32x4.mul(f32x4.convert_i32x4_s(word), constant(PER_WORD));
  const x2 = f32x4.mul(x, x);
  return f32x4.mul(quadratic(x2, SINE, mulAdd(constant(SINE, 3), x2, constant(SINE, 2))), x);
}

// @inline
export function cosineOf(half: v128): v128 {
  return f32x4.sub(constant(ONE), f32x4.mul(half, half));
}

// @inline
export function sineOf(half: v128, cosine: v128): v128 {
  return f32x4.mul(half, f32x4.sqrt(f32x4.add(constant(ONE), cosine)));
}

/** For 1 ≤ u ≤ 2³¹, u/2³¹ = m·2^e with m between √½ and √2. The top nine bits give e, and the rest m. */
// @inline
export function logParts(u: v128): v128 {
  return i32x4.sub(u, constant(ROOT_HALF, 1));
}

/** (m − 1)/(m + 1), whose artanh is ½·ln m. */
// @inline
export function logRatio(parts: v128): v128 {
  const m = i32x4.add(v128.and(parts, constant(MANTISSA)), constant(ROOT_HALF));
  const one = constant(ONE);
  return f32x4.div(f32x4.sub(m, one), f32x4.add(m, one));
}

/** −2·ln(u / 2³¹). Only e is read from `parts`. */
// @inline
export function minusTwoLog(parts: v128, ratio: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(i32x4.shr_s(parts, 23));
  const series = quadratic(f32x4.mul(ratio, ratio), ARTANH, constant(ARTANH, 2));
  return mulAdd(exponent, constant(MINUS_TWO_LN_TWO), f32x4.mul(series, ratio));
}
