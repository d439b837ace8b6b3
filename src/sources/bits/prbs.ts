// The test patterns of ITU-T O.150: s[n] = s[n − tap] ⊕ s[n − stages], from a register of ones.
// All but the shortest are sent inverted. For example, source: { type: qpsk, bits: prbs23 }.
import type { BitSource } from '../bit-source.js';
import { lfsrBytes, runOn } from '../coding/lfsr.js';

const PATTERNS: Record<string, { stages: number; tap: number; inverted: boolean }> = {
  prbs9: { stages: 9, tap: 5, inverted: false },
  prbs15: { stages: 15, tap: 14, inverted: true },
  prbs23: { stages: 23, tap: 18, inverted: true },
  prbs31: { stages: 31, tap: 28, inverted: true },
};

export const PRBS_NAMES: readonly string[] = Object.keys(PATTERNS);

const GROUP_DOUBLINGS = 12;
const GROUP_BYTES = 2 ** GROUP_DOUBLINGS;

/** x^(index·GROUP_BYTES) modulo x^stages + x^(stages − tap) + 1. Bit j is the coefficient of x^j. */
function jump(index: number, stages: number, tap: number): number {
  const modulus = (1 << stages) | (1 << (stages - tap)) | 1;
  const timesX = (a: number): number => (a << 1) ^ (a >>> (stages - 1) ? modulus : 0);
  let power = 1;
  for (const digit of (index % (2 ** stages - 1)).toString(2) + '0'.repeat(GROUP_DOUBLINGS)) {
    let square = 0;
    for (let j = stages - 1; j >= 0; j--) square = timesX(square) ^ ((power >> j) & 1 ? power : 0);
    power = digit === '1' ? timesX(square) : square;
  }
  return power;
}

export function prbsBits(name: string): BitSource {
  const { stages, tap, inverted } = PATTERNS[name];
  const lags = [tap, stages];
  const opening = lfsrBytes('1'.repeat(stages), lags, 2 * stages);
  return {
    groupBytes: GROUP_BYTES,
    group(index) {
      const bytes = new Uint8Array(GROUP_BYTES);
      // If x^k = Σ c_j·x^j, then byte k + i is Σ c_j·(byte j + i).
      const coefficients = jump(index, stages, tap);
      for (let j = 0; j < stages; j++) {
        if ((coefficients >> j) & 1) for (let i = 0; i < stages; i++) bytes[i] ^= opening[j + i];
      }
      runOn(bytes, stages, lags);
      if (inverted) for (let at = 0; at < GROUP_BYTES; at++) bytes[at] ^= 0xff;
      return bytes;
    },
  };
}
