// Kernels for a station's faults.
import { bytesOf, loadI, loadQ, PLANE_BYTES, storeIQ } from './layout';
import { mulAdd } from './math';

/** out += scale·x, on exactly `count` samples, since a burst may end anywhere. */
export function addScaled(out: usize, count: i32, x: usize, scale: f32): void {
  const scales = f32x4.splat(scale);
  let k: usize = 0;
  for (; k < bytesOf(count & ~3); k += 16) {
    storeIQ(
      out + k,
      mulAdd(scales, loadI(x + k), loadI(out + k)),
      mulAdd(scales, loadQ(x + k), loadQ(out + k)),
    );
  }
  for (; k < bytesOf(count); k += 4) {
    store<f32>(out + k, scale * load<f32>(x + k) + load<f32>(out + k));
    store<f32>(out + k, scale * load<f32>(x + k, PLANE_BYTES) + load<f32>(out + k, PLANE_BYTES), PLANE_BYTES);
  }
}

/** The bits of 2⁻⁴⁰, where the table of `compress` begins, and its length in the same units. */
const FIRST_DRIVE: i32 = (127 - 40) << 23;
const DRIVE_RANGE: i32 = 128 << 23;

/** The gain at one lane's place in the table, and the next: I, Q, I, Q. */
// @inline
function gainsAt(table: usize, place: i32): v128 {
  return v128.load(table + (((place as usize) >> 16) << 3));
}

/**
 * out *= gain(scale·|out|²). The table holds a complex gain for 128 even steps in each of 128 octaves, so the top bits
 * of a float are its place there, and the rest say how far it is to the next.
 */
export function compress(out: usize, count: i32, table: usize, scale: f32): void {
  for (const end = out + bytesOf(count); out < end; out += 16) {
    const i = loadI(out);
    const q = loadQ(out);
    const drive = f32x4.mul(mulAdd(i, i, f32x4.mul(q, q)), f32x4.splat(scale));
    const above = i32x4.sub(i32x4.max_s(drive, i32x4.splat(FIRST_DRIVE)), i32x4.splat(FIRST_DRIVE));
    const place = i32x4.min_s(above, i32x4.splat(DRIVE_RANGE - 1));
    const part = f32x4.mul(
      f32x4.convert_i32x4_s(v128.and(place, i32x4.splat(0xffff))),
      f32x4.splat(1.0 / 65536),
    );
    const a = gainsAt(table, i32x4.extract_lane(place, 0));
    const b = gainsAt(table, i32x4.extract_lane(place, 1));
    const c = gainsAt(table, i32x4.extract_lane(place, 2));
    const d = gainsAt(table, i32x4.extract_lane(place, 3));
    const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const riseAb = f32x4.sub(v128.shuffle<f32>(a, b, 2, 6, 3, 7), lowAb);
    const riseCd = f32x4.sub(v128.shuffle<f32>(c, d, 2, 6, 3, 7), lowCd);
    const gainI = mulAdd(
      part,
      v128.shuffle<f32>(riseAb, riseCd, 0, 1, 4, 5),
      v128.shuffle<f32>(lowAb, lowCd, 0, 1, 4, 5),
    );
    const gainQ = mulAdd(
      part,
      v128.shuffle<f32>(riseAb, riseCd, 2, 3, 6, 7),
      v128.shuffle<f32>(lowAb, lowCd, 2, 3, 6, 7),
    );
    storeIQ(out, f32x4.sub(f32x4.mul(i, gainI), f32x4.mul(q, gainQ)), mulAdd(i, gainQ, f32x4.mul(q, gainI)));
  }
}
