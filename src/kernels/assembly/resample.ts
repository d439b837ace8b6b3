import { bytesOf, PLANE_BYTES, storeIQ } from './layout';
import { mulAdd } from './math';

/** Eight products, from `skip` bytes into the row, as four partial sums. */
// @inline
function eightTaps(row: usize, at: usize, skip: usize, plane: usize): v128 {
  const high = f32x4.mul(v128.load(row + skip, 16), v128.load(at + plane + skip, 16));
  return mulAdd(v128.load(row + skip), v128.load(at + plane + skip), high);
}

/** Adds up the lanes of each, and stores one complex value. */
// @inline
function storeSums(out: usize, i: v128, q: v128): void {
  const pairs = f32x4.add(v128.shuffle<f32>(i, q, 0, 4, 1, 5), v128.shuffle<f32>(i, q, 2, 6, 3, 7));
  const sums = f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 2, 3));
  v128.store32_lane(out, sums, 0);
  v128.store32_lane(out, sums, 1, PLANE_BYTES);
}

/**
 * out[k] = Σ_j table[phase][j]·sequence[whole + j], where whole + phase/2^phaseBits is position + k·step,
 * rounded down. It shapes pulses, delays by a fraction and filters scatter. `taps` is a multiple of 8.
 * Positions are counted in 2⁻³², in integers, so that they do not depend on where the call began.
 */
export function resample(
  out: usize,
  count: i32,
  sequence: usize,
  table: usize,
  taps: i32,
  phaseBits: i32,
  position: f64,
  step: f64,
): void {
  const rowBytes = bytesOf(taps);
  const stride = step as u64;
  const phaseShift = (32 - phaseBits) as u32;
  let fixed = position as u64;
  const end = out + bytesOf(count);
  // The usual pulse gets a loop of its own, with no loop inside.
  if (taps == 16 && phaseBits > 0) {
    for (; out < end; out += 4, fixed += stride) {
      const row = table + (((fixed as u32) >> phaseShift) << 6);
      const at = sequence + bytesOf((fixed >> 32) as i32);
      const i = f32x4.add(eightTaps(row, at, 0, 0), eightTaps(row, at, 32, 0));
      storeSums(out, i, f32x4.add(eightTaps(row, at, 0, PLANE_BYTES), eightTaps(row, at, 32, PLANE_BYTES)));
    }
  }
  for (; out < end; out += 4, fixed += stride) {
    let row = table + (((fixed & 0xffffffff) >> phaseShift) as usize) * rowBytes;
    let at = sequence + bytesOf((fixed >> 32) as i32);
    let i = f32x4.splat(0);
    let q = f32x4.splat(0);
    const rowEnd = row + rowBytes;
    do {
      i = f32x4.add(i, eightTaps(row, at, 0, 0));
      q = f32x4.add(q, eightTaps(row, at, 0, PLANE_BYTES));
      row += 32;
      at += 32;
    } while (row < rowEnd);
    storeSums(out, i, q);
  }
}

/** One output's four partial sums, as `resample` makes them. */
// @inline
function partialSums(fixed: u64, plane: usize, table: usize, rowBytes: usize, phaseBits: i32): v128 {
  const row = table + (((fixed & 0xffffffff) >> (32 - phaseBits)) as usize) * rowBytes;
  const at = plane + bytesOf((fixed >> 32) as i32);
  if (rowBytes == 64 && phaseBits > 0) return f32x4.add(eightTaps(row, at, 0, 0), eightTaps(row, at, 32, 0));
  let sums = f32x4.splat(0);
  let skip: usize = 0;
  do {
    sums = f32x4.add(sums, eightTaps(row, at, skip, 0));
    skip += 32;
  } while (skip < rowBytes);
  return sums;
}

/** Lanes 0 + 2 and 1 + 3 of a, and of b. */
// @inline
function foldLanes(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 1, 4, 5), v128.shuffle<f32>(a, b, 2, 3, 6, 7));
}

/** `resample` on one plane, with the same bits. */
export function resamplePlane(
  out: usize,
  count: i32,
  plane: usize,
  table: usize,
  taps: i32,
  phaseBits: i32,
  position: f64,
  step: f64,
): void {
  const rowBytes = bytesOf(taps);
  const stride = step as u64;
  let fixed = position as u64;
  for (const end = out + bytesOf(count); out < end; out += 16, fixed += 4 * stride) {
    const early = foldLanes(
      partialSums(fixed, plane, table, rowBytes, phaseBits),
      partialSums(fixed + stride, plane, table, rowBytes, phaseBits),
    );
    const late = foldLanes(
      partialSums(fixed + 2 * stride, plane, table, rowBytes, phaseBits),
      partialSums(fixed + 3 * stride, plane, table, rowBytes, phaseBits),
    );
    v128.store(
      out,
      f32x4.add(v128.shuffle<f32>(early, late, 0, 2, 4, 6), v128.shuffle<f32>(early, late, 1, 3, 5, 7)),
    );
  }
}

/** out[k] = Σ_j row[j]·plane[k + j], on one plane. It makes 16 values at a time: more would spill registers. */
export function convolve(out: usize, count: i32, plane: usize, row: usize, taps: i32): void {
  for (const end = out + bytesOf(count); out < end; out += 64, plane += 64) {
    let a = f32x4.splat(0);
    let b = f32x4.splat(0);
    let c = f32x4.splat(0);
    let d = f32x4.splat(0);
    let tap: usize = 0;
    do {
      // Taps four apart read the same vectors, which halves the loads. `taps` is a multiple of 8.
      const at = plane + tap;
      const near = v128.load32_splat(row + tap);
      const far = v128.load32_splat(row + tap, 16);
      let values = v128.load(at);
      a = mulAdd(near, values, a);
      values = v128.load(at, 16);
      a = mulAdd(far, values, a);
      b = mulAdd(near, values, b);
      values = v128.load(at, 32);
      b = mulAdd(far, values, b);
      c = mulAdd(near, values, c);
      values = v128.load(at, 48);
      c = mulAdd(far, values, c);
      d = mulAdd(near, values, d);
      values = v128.load(at, 64);
      d = mulAdd(far, values, d);
      tap += 4;
      tap += tap & 16;
    } while (tap < bytesOf(taps));
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/** ±level by whether each lane's bit of `mask` is set in `byte`. */
// @inline
function antipodal(byte: v128, mask: v128, level: v128): v128 {
  const isSet = i32x4.eq(v128.and(byte, mask), mask);
  return v128.xor(level, i32x4.shl(isSet, 31));
}

/** Bits, most significant first, to unit-power BPSK or QPSK symbols. A 1 is negative. */
export function mapBits(out: usize, bytes: usize, byteCount: i32, bitsPerSymbol: i32): void {
  const level = f32x4.splat(bitsPerSymbol == 1 ? 1 : 0.70710678);
  const zero = f32x4.splat(0);
  for (const end = bytes + byteCount; bytes < end; bytes++) {
    const byte = i32x4.splat(load<u8>(bytes));
    if (bitsPerSymbol == 1) {
      storeIQ(out, antipodal(byte, i32x4(128, 64, 32, 16), level), zero);
      storeIQ(out + 16, antipodal(byte, i32x4(8, 4, 2, 1), level), zero);
      out += 32;
    } else {
      storeIQ(out, antipodal(byte, i32x4(128, 32, 8, 2), level), antipodal(byte, i32x4(64, 16, 4, 1), level));
      out += 16;
    }
  }
}
