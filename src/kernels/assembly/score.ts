// Kernels for the ideal receiver of analysis/score.
import { bytesOf, PLANE_BYTES } from './layout';

/** out[k] = |h|² at the sample nearest to position + k·step. */
export function peakPowers(out: usize, count: i32, h: usize, position: f64, step: f64): void {
  const stride = (step * 4294967296.0) as u64;
  let fixed = ((position + 0.5) * 4294967296.0) as u64;
  for (const end = out + bytesOf(count); out < end; out += 4, fixed += stride) {
    const at = h + bytesOf((fixed >> 32) as i32);
    const i = load<f32>(at);
    const q = load<f32>(at, PLANE_BYTES);
    store<f32>(out, i * i + q * q);
  }
}

/**
 * One rail of BPSK or QPSK: out = wrong·(1 − value/(±level·power)) as u16, below 2·wrong. The sign is that of the
 * label's bit `mask`, and a value of zero is taken for a 0 bit. The floor differs by lane, so that a histogram of
 * these does not wait on one counter.
 */
export function railStrains(
  out: usize,
  count: i32,
  values: usize,
  power: usize,
  labels: usize,
  mask: i32,
  level: f32,
  wrong: f32,
): void {
  const whole = f32x4.splat(wrong);
  const ceiling = f32x4.splat(2 * wrong - 1);
  const scale = f32x4.splat(wrong / level);
  for (const end = values + bytesOf(count); values < end; values += 16, power += 16, labels += 4, out += 8) {
    const label = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(labels)));
    const isOne = i32x4.ne(v128.and(label, i32x4.splat(mask)), i32x4.splat(0));
    const value = v128.xor(v128.load(values), i32x4.shl(isOne, 31));
    const strain = f32x4.sub(whole, f32x4.div(f32x4.mul(value, scale), v128.load(power)));
    const held = f32x4.pmin(ceiling, f32x4.pmax(f32x4(0, 1, 2, 3), strain));
    const bins = i32x4.trunc_sat_f32x4_s(
      v128.bitselect(v128.and(whole, isOne), held, f32x4.eq(value, f32x4.splat(0))),
    );
    v128.store64_lane(out, i16x8.narrow_i32x4_u(bins, bins), 0);
  }
}
