// Between planes, interleaved floats and integer formats.
import { bytesOf, loadI, loadQ, storeIQ } from './layout';
import { constant, cosineOf, halfAngle, mulAdd, mulSub, sineOf } from './math';
import { foldSign, linearPhase, productI, productQ, totalPhase } from './mix';

const MAGIC = memory.data<f32>([12582912.0]);

// @inline
function storePairs(out: usize, i: v128, q: v128): void {
  v128.store(out, v128.shuffle<f32>(i, q, 0, 4, 1, 5));
  v128.store(out, v128.shuffle<f32>(i, q, 2, 6, 3, 7), 16);
}

/** out = x + sigma·noise, interleaved. */
export function addInterleave(out: usize, count: i32, x: usize, noise: usize, sigma: f32): void {
  const scale = f32x4.splat(sigma);
  for (const end = x + bytesOf(count); x < end; x += 16, noise += 16, out += 32) {
    storePairs(out, mulAdd(scale, loadI(noise), loadI(x)), mulAdd(scale, loadQ(noise), loadQ(x)));
  }
}

export function interleave(out: usize, count: i32, x: usize): void {
  for (const end = x + bytesOf(count); x < end; x += 16, out += 32) storePairs(out, loadI(x), loadQ(x));
}

/** out = h·x + sigma·noise, interleaved: the whole of a plain channel in one pass. */
export function fadeInterleave(out: usize, count: i32, h: usize, x: usize, noise: usize, sigma: f32): void {
  const scale = f32x4.splat(sigma);
  for (let k: usize = 0; k < bytesOf(count); k += 16, out += 32) {
    const i = mulAdd(scale, loadI(noise + k), productI(h + k, x + k));
    storePairs(out, i, mulAdd(scale, loadQ(noise + k), productQ(h + k, x + k)));
  }
}

/** fadeInterleave, with the noise's deviation in the plane `level`. */
export function fadeLevel(out: usize, count: i32, h: usize, x: usize, noise: usize, level: usize): void {
  for (let k: usize = 0; k < bytesOf(count); k += 16, out += 32) {
    const scale = v128.load(level + k);
    const i = mulAdd(scale, loadI(noise + k), productI(h + k, x + k));
    storePairs(out, i, mulAdd(scale, loadQ(noise + k), productQ(h + k, x + k)));
  }
}

/** out = (h·x)·e^(jφ) + level·noise, interleaved, with φ as `rotate` has it: the whole of a satellite's pass. */
export function fadeTurn(
  out: usize,
  count: i32,
  h: usize,
  x: usize,
  noise: usize,
  level: usize,
  phase: i32,
  step: i32,
  turns: usize,
): void {
  let linear = linearPhase(phase, step);
  for (let k: usize = 0; k < bytesOf(count); k += 16, out += 32) {
    const total = totalPhase(linear, v128.load(turns + k));
    const sign = foldSign(total);
    const half = halfAngle(i32x4.shl(total, 1));
    const folded = cosineOf(half);
    const cosine = v128.xor(folded, sign);
    const sine = v128.xor(sineOf(half, folded), sign);
    const i = productI(h + k, x + k);
    const q = productQ(h + k, x + k);
    const scale = v128.load(level + k);
    storePairs(
      out,
      mulAdd(scale, loadI(noise + k), mulSub(i, cosine, q, sine)),
      mulAdd(scale, loadQ(noise + k), mulAdd(i, sine, f32x4.mul(q, cosine))),
    );
    linear = i32x4.add(linear, i32x4.splat(step << 2));
  }
}

/** All zeros only if both are finite, since only then is x − x zero. */
// @inline
function notFinite(low: v128, high: v128): v128 {
  return v128.or(f32x4.sub(low, low), f32x4.sub(high, high));
}

/** Returns whether the pairs, which must be padded, are all finite. */
export function deinterleave(out: usize, count: i32, pairs: usize): bool {
  let seen = i32x4.splat(0);
  for (const end = out + bytesOf(count); out < end; out += 16, pairs += 32) {
    const low = v128.load(pairs);
    const high = v128.load(pairs, 16);
    seen = v128.or(seen, notFinite(low, high));
    storeIQ(out, v128.shuffle<f32>(low, high, 0, 2, 4, 6), v128.shuffle<f32>(low, high, 1, 3, 5, 7));
  }
  return !v128.any_true(seen);
}

/** deinterleave and fadeInterleave in one pass. `out` may be `pairs`. */
export function fadePairs(out: usize, count: i32, pairs: usize, h: usize, noise: usize, sigma: f32): bool {
  const scale = f32x4.splat(sigma);
  let seen = i32x4.splat(0);
  for (const end = h + bytesOf(count); h < end; h += 16, noise += 16, pairs += 32, out += 32) {
    const low = v128.load(pairs);
    const high = v128.load(pairs, 16);
    seen = v128.or(seen, notFinite(low, high));
    const xI = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const xQ = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    const hI = loadI(h);
    const hQ = loadQ(h);
    const i = mulAdd(scale, loadI(noise), mulSub(hI, xI, hQ, xQ));
    storePairs(out, i, mulAdd(scale, loadQ(noise), mulAdd(hI, xQ, f32x4.mul(hQ, xI))));
  }
  return !v128.any_true(seen);
}

/**
 * Two samples as clamped integer codes. Adding 1.5·2²³ leaves the integer in the low bits of the float,
 * which is quicker than a saturating conversion.
 */
// @inline
function clampToCodes(rounded: v128, low: v128, high: v128): v128 {
  const magic = constant(MAGIC);
  return i32x4.sub(f32x4.add(f32x4.pmin(high, f32x4.pmax(low, rounded)), magic), magic);
}

/** −1 in each 64-bit lane whose sample has a component out of range. */
// @inline
function clippedSamples(rounded: v128, low: v128, high: v128): v128 {
  return i64x2.ne(v128.or(f32x4.lt(rounded, low), f32x4.gt(rounded, high)), i64x2.splat(0));
}

/**
 * Interleaved floats, padded with zeros, to 8- or 16-bit codes; returns how many samples were clipped.
 * Signed codes are round(gain·x). Unsigned ones are floor(gain·x) + 128, whose zero is 127.5.
 */
export function encode(out: usize, count: i32, pairs: usize, gain: f32, bits: i32, unsigned: bool): i32 {
  const low = f32x4.splat(-(1 << (bits - 1)) as f32);
  const high = f32x4.splat(((1 << (bits - 1)) - 1) as f32);
  const offset = i8x16.splat(unsigned ? -128 : 0);
  let clipped = i64x2.splat(0);
  for (const end = pairs + bytesOf(2 * count); pairs < end; pairs += 32, out += bits) {
    let a = f32x4.mul(v128.load(pairs), f32x4.splat(gain));
    let b = f32x4.mul(v128.load(pairs, 16), f32x4.splat(gain));
    a = unsigned ? f32x4.floor(a) : f32x4.nearest(a);
    b = unsigned ? f32x4.floor(b) : f32x4.nearest(b);
    clipped = i64x2.sub(clipped, i64x2.add(clippedSamples(a, low, high), clippedSamples(b, low, high)));
    const words = i16x8.narrow_i32x4_s(clampToCodes(a, low, high), clampToCodes(b, low, high));
    if (bits == 16) v128.store(out, words);
    else v128.store64_lane(out, v128.xor(i8x16.narrow_i16x8_s(words, words), offset), 0);
  }
  return (i64x2.extract_lane(clipped, 0) + i64x2.extract_lane(clipped, 1)) as i32;
}

/** The inverse of encode, with full scale at ±1. */
export function decode(out: usize, count: i32, codes: usize, bits: i32, unsigned: bool): void {
  const scale = f32x4.splat((1.0 as f32) / ((1 << (bits - 1)) as f32));
  const zero = f32x4.splat(unsigned ? -127.5 / 128.0 : 0);
  for (const end = out + bytesOf(2 * count); out < end; out += 32, codes += bits) {
    const words = bits == 16 ? v128.load(codes) : unsigned ? v128.load8x8_u(codes) : v128.load8x8_s(codes);
    v128.store(out, mulAdd(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(words)), scale, zero));
    v128.store(out, mulAdd(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(words)), scale, zero), 16);
  }
}
