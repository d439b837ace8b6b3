// Kernels for channel codes and symbol mapping. Bits go most significant first.
import { PLANE_BYTES } from './layout';

/** Symbol k is the I, Q pair in `points` that its `bitsPerSymbol` bits, at most 8, number. */
export function mapPoints(out: usize, count: i32, bytes: usize, bitsPerSymbol: i32, points: usize): void {
  const mask = (1 << bitsPerSymbol) - 1;
  for (let bit = 0; count > 0; count--, bit += bitsPerSymbol, out += 4) {
    const at = bytes + (bit >> 3);
    const window = ((load<u8>(at) as i32) << 8) | load<u8>(at, 1);
    const point = points + (((window >> (16 - bitsPerSymbol - (bit & 7))) & mask) << 3);
    store<f32>(out, load<f32>(point));
    store<f32>(out, load<f32>(point, 4), PLANE_BYTES);
  }
}

/**
 * XORs `byteCount` bytes of the sfc32 generator, in steps of 4, for each of two indices. A generator starts
 * from the four words at `key` and its index, and runs 16 rounds first. The two run in lanes 0 and 1.
 */
export function seededBytes(out: usize, byteCount: i32, key: usize, first: f64, second: f64): void {
  const indices = i64x2(first as i64, second as i64);
  let a = v128.xor(v128.load32_splat(key), v128.shuffle<i32>(indices, indices, 0, 2, 0, 2));
  let b = v128.xor(v128.load32_splat(key, 4), v128.shuffle<i32>(indices, indices, 1, 3, 1, 3));
  let c = v128.load32_splat(key, 8);
  let counter = v128.load32_splat(key, 12);
  const one = i32x4.splat(1);
  for (let at = -64; at < byteCount; at += 4) {
    const word = i32x4.add(i32x4.add(a, b), counter);
    counter = i32x4.add(counter, one);
    a = v128.xor(b, i32x4.shr_u(b, 9));
    b = i32x4.add(c, i32x4.shl(c, 3));
    c = i32x4.add(v128.or(i32x4.shl(c, 21), i32x4.shr_u(c, 11)), word);
    const sum = v128.xor(word, i64x2.shr_u(word, 32));
    const bigEndian = i8x16.shuffle(sum, sum, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    if (at >= 0) v128.store32_lane(out + at, bigEndian, 0);
  }
}

/** out ^= pattern, in steps of 16 bytes. */
export function xorBytes(out: usize, byteCount: i32, pattern: usize): void {
  for (const end = out + byteCount; out < end; out += 16, pattern += 16) {
    v128.store(out, v128.xor(v128.load(out), v128.load(pattern)));
  }
}

/**
 * Appends the parity of a cyclic code, Reed–Solomon or BCH, to `dataBytes` bytes that hold `depth` codewords
 * byte by byte in turn. Row f of `table` is the 32 bytes that a feedback byte f adds to the division register.
 * `registers` is room for 32 bytes a codeword.
 */
export function appendParity(
  block: usize,
  dataBytes: i32,
  parityBytes: i32,
  depth: i32,
  table: usize,
  registers: usize,
): void {
  const zero = i32x4.splat(0);
  const registersEnd = registers + (depth << 5);
  for (let at = registers; at < registersEnd; at += 16) v128.store(at, zero);
  // Codewords take turns, so the processor works on one while another waits for its row.
  for (const end = block + dataBytes; block < end;) {
    let at = registers;
    do {
      const high = v128.load(at);
      const low = v128.load(at, 16);
      const row = table + (((load<u8>(block) ^ load<u8>(at)) as usize) << 5);
      const moved = i8x16.shuffle(high, low, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
      const rest = i8x16.shuffle(low, zero, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
      v128.store(at, v128.xor(moved, v128.load(row)));
      v128.store(at, v128.xor(rest, v128.load(row, 16)), 16);
      block++;
      at += 32;
    } while (at < registersEnd);
  }
  for (let j = 0; j < parityBytes; j++) {
    for (let at = registers; at < registersEnd; at += 32) store<u8>(block++, load<u8>(at + j));
  }
}

/** The state of a differential coder after the bytes, from state 0: the sum of turns[byte], under `mask`. */
export function sumTurns(bytes: usize, byteCount: i32, turns: usize, mask: i32): i32 {
  let state = 0;
  for (const end = bytes + byteCount; bytes < end; bytes++) {
    state = (state + load<u8>(turns + load<u8>(bytes))) & mask;
  }
  return state;
}

/** Codes the bytes in place, and returns the last state. 256 turns are followed by 256 outputs for each state. */
export function codeDifferentially(bytes: usize, byteCount: i32, turns: usize, mask: i32, state: i32): i32 {
  for (const end = bytes + byteCount; bytes < end; bytes++) {
    const entry = turns + load<u8>(bytes);
    store<u8>(bytes, load<u8>(entry + (state << 8), 256));
    state = (state + load<u8>(entry)) & mask;
  }
  return state;
}

// @inline
function shareOf(bytes: usize, table: usize, place: usize): u32 {
  return load<u32>(table + (place << 10) + ((load<u8>(bytes + place) as usize) << 2));
}

/**
 * A convolutional code, punctured or not, which makes 4 bytes of each `stepBytes`, at most 3. It is linear, so they
 * are the XOR of a share from each of five bytes: two before the step and three in it. `table` has 256 for each.
 */
export function convolveBytes(out: usize, steps: i32, bytes: usize, stepBytes: i32, table: usize): void {
  bytes -= 2;
  for (const end = out + (steps << 2); out < end; out += 4, bytes += stepBytes) {
    const earlier = shareOf(bytes, table, 0) ^ shareOf(bytes, table, 1);
    store<u32>(out, earlier ^ shareOf(bytes, table, 2) ^ shareOf(bytes, table, 3) ^ shareOf(bytes, table, 4));
  }
}

const LDPC_GROUP_BITS = 360;
/** A row of 360 parity bits, a byte each, with room for the last vector's overhang. */
const LDPC_ROW_BYTES = 368;

/**
 * Appends the 360·`rows` parity bits of a DVB-S2 LDPC code to `groups` groups of 360 bits. Bit j of a group toggles
 * parity (address + j·rows) mod 360·rows, which turns the whole group and adds it to one row. `addresses` is u16:
 * for each group a count, then the addresses. `work` is room for 2 + `rows` rows.
 */
export function appendLdpc(block: usize, groups: i32, rows: i32, addresses: usize, work: usize): void {
  const sums = work + 2 * LDPC_ROW_BYTES;
  const places = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, -128, 64, 32, 16, 8, 4, 2, 1);
  for (let at = 0; at < rows * LDPC_ROW_BYTES; at += 16) v128.store(sums + at, i32x4.splat(0));
  for (; groups > 0; groups--, block += LDPC_GROUP_BITS / 8) {
    // Twice over, so that any turn of it lies in one piece.
    for (let copy = work; copy <= work + LDPC_GROUP_BITS; copy += LDPC_GROUP_BITS) {
      for (let bit = 0; bit < LDPC_GROUP_BITS; bit += 16) {
        const pair = v128.load16_splat(block + (bit >> 3));
        const spread = i8x16.shuffle(pair, pair, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
        v128.store(copy + bit, i8x16.eq(v128.and(spread, places), places));
      }
    }
    const count = load<u16>(addresses) as i32;
    for (let i = 1; i <= count; i++) {
      const address = load<u16>(addresses + (i << 1)) as i32;
      xorBytes(
        sums + (address % rows) * LDPC_ROW_BYTES,
        LDPC_GROUP_BITS,
        work + LDPC_GROUP_BITS - address / rows,
      );
    }
    addresses += (count + 1) << 1;
  }
  // Each parity bit is then XORed with the one before.
  let bits = 0;
  for (let column = 0, made = 0; column < LDPC_GROUP_BITS; column++) {
    for (let row = 0; row < rows; row++) {
      bits = (bits << 1) | ((bits ^ load<u8>(sums + row * LDPC_ROW_BYTES + column)) & 1);
      if ((++made & 7) == 0) store<u8>(block++, bits);
    }
  }
}
