// Keyed randomness. Threefry-4x32-20 turns (key, chunk index, lane, pass) into the states of four
// xoshiro128+ generators, which then fill that one chunk.
import { bytesOf, loadI, loadQ, PLANE_BYTES, storeIQ } from './layout';
import { constant, cosineOf, halfAngle, logParts, logRatio, minusTwoLog, sineOf } from './math';

const NOISE_CHUNK = 1024;
const STATE = memory.data(128, 16);
const LOW_BIT = memory.data<i32>([1]);
const MAGNITUDE = memory.data<i32>([0x7fffffff]);
const KEY_SCHEDULE = memory.data(20, 4);

// @inline
function rotateLeft(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

// @inline
function keyWord(index: i32): v128 {
  return v128.load32_splat(KEY_SCHEDULE + bytesOf(index % 5));
}

/** Four rounds of Threefry with these rotations, and then the key's injection. */
// @inline
// prettier-ignore
function fourRounds(
  state: usize, injection: i32, r0: i32, r1: i32, r2: i32, r3: i32, r4: i32, r5: i32, r6: i32, r7: i32,
): void {
  let a = v128.load(state), b = v128.load(state, 16), c = v128.load(state, 32), d = v128.load(state, 48);
  b = v128.xor(rotateLeft(b, r0), (a = i32x4.add(a, b)));
  d = v128.xor(rotateLeft(d, r1), (c = i32x4.add(c, d)));
  d = v128.xor(rotateLeft(d, r2), (a = i32x4.add(a, d)));
  b = v128.xor(rotateLeft(b, r3), (c = i32x4.add(c, b)));
  b = v128.xor(rotateLeft(b, r4), (a = i32x4.add(a, b)));
  d = v128.xor(rotateLeft(d, r5), (c = i32x4.add(c, d)));
  d = v128.xor(rotateLeft(d, r6), (a = i32x4.add(a, d)));
  b = v128.xor(rotateLeft(b, r7), (c = i32x4.add(c, b)));
  v128.store(state, i32x4.add(a, keyWord(injection)));
  v128.store(state, i32x4.add(b, keyWord(injection + 1)), 16);
  v128.store(state, i32x4.add(c, keyWord(injection + 2)), 32);
  v128.store(state, i32x4.add(d, i32x4.add(keyWord(injection + 3), i32x4.splat(injection))), 48);
}

/** Encrypts the counters (chunk low, chunk high, lane, pass) into STATE, for both passes at once. */
function seed(key: usize, chunk: f64): void {
  v128.store(KEY_SCHEDULE, v128.load(key));
  const parity = load<u32>(key) ^ load<u32>(key, 4) ^ load<u32>(key, 8) ^ load<u32>(key, 12);
  store<u32>(KEY_SCHEDULE, parity ^ 0x1bd11bda, 16);
  const index = chunk as i64;
  for (let pass = 0; pass < 2; pass++) {
    const state = STATE + 64 * pass;
    v128.store(state, i32x4.add(i32x4.splat(index as i32), keyWord(0)));
    v128.store(state, i32x4.add(i32x4.splat((index >> 32) as i32), keyWord(1)), 16);
    v128.store(state, i32x4.add(i32x4(0, 1, 2, 3), keyWord(2)), 32);
    v128.store(state, i32x4.add(i32x4.splat(pass), keyWord(3)), 48);
  }
  // The passes take turns, so that the processor overlaps them.
  for (let injection = 1; injection <= 5; injection++) {
    for (let state = STATE; state < STATE + 128; state += 64) {
      if (injection & 1) fourRounds(state, injection, 10, 26, 11, 21, 13, 27, 23, 5);
      else fourRounds(state, injection, 6, 20, 17, 11, 25, 10, 18, 20);
    }
  }
}

/** What `generate` makes of each word. */
const enum Use {
  Bytes,
  Radius,
  Angle,
}

/**
 * Begins Box–Muller's radius: the log's ratio goes in I, and its parts in Q. The word's top bit, kept in
 * Q's lowest, is the radius's sign, which lets the angle cover only half a turn.
 */
// @inline
function beginRadius(at: usize, word: v128): void {
  const lowBit = constant(LOW_BIT);
  const parts = logParts(f32x4.convert_i32x4_s(v128.or(v128.and(word, constant(MAGNITUDE)), lowBit)));
  storeIQ(at, logRatio(parts), v128.or(v128.andnot(parts, lowBit), i32x4.shr_u(word, 31)));
}

/** Leaves the radii in I. */
// @inline
function finishRadii(out: usize, count: i32): void {
  for (const end = out + bytesOf(count); out < end; out += 16) {
    const parts = loadQ(out);
    v128.store(out, v128.xor(f32x4.sqrt(minusTwoLog(parts, loadI(out))), i32x4.shl(parts, 31)));
  }
}

/** Turns the radii in I by the half angles in Q. */
// @inline
function turnRadii(out: usize, count: i32): void {
  for (const end = out + bytesOf(count); out < end; out += 16) {
    const radius = loadI(out);
    const half = loadQ(out);
    const cosine = cosineOf(half);
    storeIQ(out, f32x4.mul(radius, cosine), f32x4.mul(radius, sineOf(half, cosine)));
  }
}

// @inline
function generate(out: usize, count: i32, use: Use): void {
  const state = use == Use.Angle ? STATE + 64 : STATE;
  let a = v128.load(state);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let d = v128.load(state, 48);
  const end = out + bytesOf(count);
  do {
    const word = i32x4.add(a, d);
    const ca = v128.xor(c, a);
    const db = v128.xor(d, b);
    c = v128.xor(ca, i32x4.shl(b, 9));
    b = v128.xor(b, ca);
    a = v128.xor(a, db);
    d = rotateLeft(db, 11);
    if (use == Use.Radius) beginRadius(out, word);
    else if (use == Use.Angle) v128.store(out, halfAngle(word), PLANE_BYTES);
    else v128.store(out, word);
    out += 16;
  } while (out < end);
}

/** Chunk `chunk` of a stream of random bytes. */
export function randomBytes(out: usize, byteCount: i32, key: usize, chunk: f64): void {
  seed(key, chunk);
  generate(out, byteCount >> 2, Use.Bytes);
}

function gaussianChunk(out: usize, count: i32, key: usize, chunk: f64): void {
  seed(key, chunk);
  // A processor overlaps the turns of a short loop, but waits on the long chain of results in a fused one.
  generate(out, count, Use.Radius);
  finishRadii(out, count);
  generate(out, count, Use.Angle);
  turnRadii(out, count);
}

/**
 * A stream of complex normals from the start of chunk `chunk`, of unit variance in each component, out to
 * √(2·ln 2³¹) = 6.56.
 */
export function gaussianNoise(out: usize, count: i32, key: usize, chunk: f64): void {
  for (; count > 0; count -= NOISE_CHUNK, out += bytesOf(NOISE_CHUNK)) {
    gaussianChunk(out, min(count, NOISE_CHUNK), key, chunk++);
  }
}
