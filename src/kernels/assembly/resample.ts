import { bytesOf, loadI, loadQ, PLANE_BYTES, storeIQ } from './layout';
import { mulAdd } from './math';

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
  const phaseShift = (32 - phaseBits) as u64;
  let fixed = position as u64;
  for (const end = out + bytesOf(count); out < end; out += 4, fixed += stride) {
    let row = table + (((fixed & 0xffffffff) >> phaseShift) as usize) * rowBytes;
    let at = sequence + bytesOf((fixed >> 32) as i32);
    let i = f32x4.splat(0);
    let q = f32x4.splat(0);
    const rowEnd = row + rowBytes;
    do {
      const low = v128.load(row);
      const high = v128.load(row, 16);
      i = f32x4.add(i, mulAdd(low, loadI(at), f32x4.mul(high, v128.load(at, 16))));
      q = f32x4.add(q, mulAdd(low, loadQ(at), f32x4.mul(high, v128.load(at, PLANE_BYTES + 16))));
      row += 32;
      at += 32;
    } while (row < rowEnd);
    const pairs = f32x4.add(v128.shuffle<f32>(i, q, 0, 4, 1, 5), v128.shuffle<f32>(i, q, 2, 6, 3, 7));
    const sums = f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 2, 3));
    v128.store32_lane(out, sums, 0);
    v128.store32_lane(out, sums, 1, PLANE_BYTES);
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
