// Keyed randomness. Threefry-4x32-20 turns (key, chunk index, lane, plane) into the states of eight
// xoshiro128+ generators, which then fill that one chunk.
import { bytesOf, loadI, loadQ, storeIQ } from './layout';
import { constant, cosineOf, halfAngle, minusTwoLog, SIGN, sineOf } from './math';

const STATE = memory.data(128, 16);
const LOW_BIT = memory.data<i32>([1]);
const KEY_SCHEDULE = memory.data(20, 4);
const ROTATIONS = memory.data<u8>([10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20]);

// @inline
function rotateLeft(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

// @inline
function keyWord(index: i32): v128 {
  return v128.load32_splat(KEY_SCHEDULE + bytesOf(index % 5));
}

/** Encrypts the counters (chunk low, chunk high, lane, plane) into that plane's half of STATE. */
function seed(key: usize, chunk: f64, plane: i32): void {
  v128.store(KEY_SCHEDULE, v128.load(key));
  const parity = load<u32>(key) ^ load<u32>(key, 4) ^ load<u32>(key, 8) ^ load<u32>(key, 12);
  store<u32>(KEY_SCHEDULE, parity ^ 0x1bd11bda, 16);
  const index = chunk as i64;
  let a = i32x4.add(i32x4.splat(index as i32), keyWord(0));
  let b = i32x4.add(i32x4.splat((index >> 32) as i32), keyWord(1));
  let c = i32x4.add(i32x4(0, 1, 2, 3), keyWord(2));
  let d = i32x4.add(i32x4.splat(plane), keyWord(3));
  for (let injection = 1; injection <= 5; injection++) {
    for (let pair = 0; pair < 2; pair++) {
      const rotations = ROTATIONS + (((injection - 1) & 1) << 3) + (pair << 2);
      a = i32x4.add(a, b);
      b = v128.xor(rotateLeft(b, load<u8>(rotations)), a);
      c = i32x4.add(c, d);
      d = v128.xor(rotateLeft(d, load<u8>(rotations, 1)), c);
      a = i32x4.add(a, d);
      d = v128.xor(rotateLeft(d, load<u8>(rotations, 2)), a);
      c = i32x4.add(c, b);
      b = v128.xor(rotateLeft(b, load<u8>(rotations, 3)), c);
    }
    a = i32x4.add(a, keyWord(injection));
    b = i32x4.add(b, keyWord(injection + 1));
    c = i32x4.add(c, keyWord(injection + 2));
    d = i32x4.add(d, i32x4.add(keyWord(injection + 3), i32x4.splat(injection)));
  }
  const state = STATE + 64 * plane;
  v128.store(state, a);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, d, 48);
}

/** Fills `count` words of each plane. A plane has its own generators, since one alone waits on itself. */
function randomWords(out: usize, count: i32, key: usize, chunk: f64): void {
  seed(key, chunk, 0);
  seed(key, chunk, 1);
  let a = v128.load(STATE);
  let b = v128.load(STATE, 16);
  let c = v128.load(STATE, 32);
  let d = v128.load(STATE, 48);
  let e = v128.load(STATE, 64);
  let f = v128.load(STATE, 80);
  let g = v128.load(STATE, 96);
  let h = v128.load(STATE, 112);
  for (const end = out + bytesOf(count); out < end; out += 16) {
    storeIQ(out, i32x4.add(a, d), i32x4.add(e, h));
    const ca = v128.xor(c, a);
    const db = v128.xor(d, b);
    c = v128.xor(ca, i32x4.shl(b, 9));
    b = v128.xor(b, ca);
    a = v128.xor(a, db);
    d = rotateLeft(db, 11);
    const ge = v128.xor(g, e);
    const hf = v128.xor(h, f);
    g = v128.xor(ge, i32x4.shl(f, 9));
    f = v128.xor(f, ge);
    e = v128.xor(e, hf);
    h = rotateLeft(hf, 11);
  }
}

/** Chunk `chunk` of a stream of random bytes: `byteCount` of them in the I plane. */
export function randomBytes(out: usize, byteCount: i32, key: usize, chunk: f64): void {
  randomWords(out, byteCount >> 2, key, chunk);
}

/**
 * Chunk `chunk` of a stream of complex normals with unit variance in each component, by Box–Muller.
 * The radius reaches √(2·ln 2³¹) = 6.56. Short loops let the processor overlap their rounds.
 */
export function gaussianNoise(out: usize, count: i32, key: usize, chunk: f64): void {
  randomWords(out, count, key, chunk);
  const end = out + bytesOf(count);
  for (let at = out; at < end; at += 16) {
    // The top bit is the radius's sign, which lets the angle cover only half a turn.
    const word = loadI(at);
    const sign = v128.and(word, constant(SIGN));
    const uniform = f32x4.convert_i32x4_s(v128.or(v128.xor(word, sign), constant(LOW_BIT)));
    v128.store(at, v128.xor(f32x4.sqrt(minusTwoLog(uniform)), sign));
  }
  for (let at = out; at < end; at += 16) {
    const radius = loadI(at);
    const half = halfAngle(loadQ(at));
    const cosine = cosineOf(half);
    storeIQ(at, f32x4.mul(radius, cosine), f32x4.mul(radius, sineOf(half, cosine)));
  }
}
