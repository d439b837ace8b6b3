// A bzip2 stream of one short text. It is valid and compresses nothing: every code has the same length.
import { BitWriter } from './fields.js';

/** Enough for 126 different characters. */
const CODE_BITS = 7;
const CODES_PER_SELECTOR = 50;
const TABLES = 2;

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return ~crc;
}

/** Move-to-front places, plus 1. A run of zeros is its length in base 2 with the digits 1 and 2, as codes 0 and 1. */
function codesOf(bytes: number[], alphabet: number[]): number[] {
  const [order, codes] = [[...alphabet], [] as number[]];
  let run = 0;
  const endRun = (): void => {
    for (; run > 0; run = (run - 1) >> 1) codes.push((run - 1) & 1);
  };
  for (const byte of bytes) {
    const place = order.indexOf(byte);
    if (place === 0) run++;
    else {
      endRun();
      codes.push(place + 1);
      order.unshift(...order.splice(place, 1));
    }
  }
  endRun();
  return [...codes, alphabet.length + 1];
}

/** `text` is ASCII. */
export function bzip2(text: string): Uint8Array {
  // Four like bytes must be followed by the count of any more.
  const block = text.replace(/(.)\1{3,99}/gs, (run) => run.slice(0, 4) + String.fromCharCode(run.length - 4));
  const rotations = Array.from(block, (_, at) => block.slice(at) + block.slice(0, at)).sort();
  const lastBytes = rotations.map((rotation) => rotation.charCodeAt(block.length - 1));
  const alphabet = [...new Set(lastBytes)].sort((a, b) => a - b);
  const codes = codesOf(lastBytes, alphabet);

  const bytes = new Uint8Array(2 * block.length + 128);
  const out = new BitWriter(bytes);
  const crc = crc32(new TextEncoder().encode(text));
  const putMagic = (high: number, low: number): BitWriter =>
    out
      .put(high, 24)
      .put(low, 24)
      .put(crc >>> 16, 16)
      .put(crc & 0xffff, 16);
  for (const char of 'BZh1') out.put(char.charCodeAt(0), 8);
  putMagic(0x314159, 0x265359).put(0, 1).put(rotations.indexOf(block), 24);
  // Which of the first eight ranges of 16 bytes are used, and which bytes in them.
  out.put(0xff00, 16);
  for (let byte = 0; byte < 128; byte++) out.put(Number(alphabet.includes(byte)), 1);
  const selectors = Math.ceil(codes.length / CODES_PER_SELECTOR);
  out.put(TABLES, 3).put(selectors, 15).position += selectors;
  for (let table = 0; table < TABLES; table++) out.put(CODE_BITS, 5).position += alphabet.length + 2;
  for (const code of codes) out.put(code, CODE_BITS);
  putMagic(0x177245, 0x385090);
  return bytes.subarray(0, Math.ceil(out.position / 8));
}
