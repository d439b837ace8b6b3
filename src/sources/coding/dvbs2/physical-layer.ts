// DVB-S2's physical-layer frames, for QPSK with no pilots and scrambling code 0 (ETSI EN 302 307-1, 5.5).
// The header's π/2-BPSK and the scrambler's quarter turns keep to QPSK's points, so a frame is written as QPSK bits.
import { once, writeBits } from '../bytes.js';
import { lfsrBytes } from '../lfsr.js';
import { CODED_BITS } from './fec.js';

const HEADER_SYMBOLS = 90;
export const PHYSICAL_FRAME_BITS = 2 * HEADER_SYMBOLS + CODED_BITS;

const START_OF_FRAME = 0x18d2e82n;
/** The rows of the Reed–Muller code for the five bits of MODCOD, highest first. */
const MODCOD_ROWS = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];
const SIGNALLING_SCRAMBLER = 0x719d83c953422dfan;

function headerOf(modcod: number): Uint8Array {
  const word = MODCOD_ROWS.reduce((sum, row, i) => ((modcod >> (4 - i)) & 1 ? sum ^ row : sum), 0);
  // With no pilots, each bit is sent twice.
  const doubled = BigInt(`0b${word.toString(2).replace(/./g, '$&$&')}`);
  const bits = (START_OF_FRAME << 64n) | (doubled ^ SIGNALLING_SCRAMBLER);
  const header = new Uint8Array(Math.ceil(HEADER_SYMBOLS / 4));
  for (let k = 0; k < HEADER_SYMBOLS; k++) {
    const bit = Number((bits >> BigInt(HEADER_SYMBOLS - 1 - k)) & 1n);
    header[k >> 2] |= (2 * (bit ^ (k & 1)) + bit) << (6 - 2 * (k & 3));
  }
  return header;
}

/** The Gold sequence's quarter turns, as the pairs of bits to swap, and then the bits to flip. */
const scrambling = once(() => {
  const lateBytes = 131_072 / 8;
  const length = lateBytes + CODED_BITS / 16;
  const x = lfsrBytes('1'.padEnd(18, '0'), [11, 18], length);
  const y = lfsrBytes('1'.repeat(18), [8, 11, 13, 18], length);
  const z = (n: number): number => ((x[n >> 3] ^ y[n >> 3]) >> (7 - (n & 7))) & 1;
  const [swaps, flips] = [new Uint8Array(CODED_BITS / 8), new Uint8Array(CODED_BITS / 8)];
  for (let k = 0; k < CODED_BITS / 2; k++) {
    // (I, Q) turns to (−Q, I), (−I, −Q) and (Q, −I).
    const turns = 2 * z(k + 8 * lateBytes) + z(k);
    swaps[k >> 2] |= (turns & 1) << (6 - 2 * (k & 3));
    flips[k >> 2] |= [0b00, 0b10, 0b11, 0b01][turns] << (6 - 2 * (k & 3));
  }
  return { swaps, flips };
});

/** It scrambles `coded` in place, and writes the frame into zeros from `firstBit` on. */
export function physicalFramer(
  modcod: number,
): (out: Uint8Array, firstBit: number, coded: Uint8Array) => void {
  const header = headerOf(modcod);
  const { swaps, flips } = scrambling();
  return (out, firstBit, coded) => {
    for (let i = 0; i < coded.length; i++) {
      const differing = (coded[i] ^ (coded[i] >> 1)) & swaps[i];
      coded[i] ^= (3 * differing) ^ flips[i];
    }
    writeBits(out, firstBit, header);
    writeBits(out, firstBit + 2 * HEADER_SYMBOLS, coded);
  };
}
