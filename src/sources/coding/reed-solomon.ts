// The CCSDS Reed–Solomon (255,223) code over GF(256) modulo x⁸+x⁷+x²+x+1.
// g(x) = Π (x − α^(11j)) for j = 112…143.
import { once } from './bytes.js';
import { type CyclicCode, feedbackRows } from './cyclic-code.js';

export const RS_DATA_BYTES = 223;
export const RS_PARITY_BYTES = 32;

function multiply(a: number, b: number): number {
  let product = 0;
  for (; b > 0; b >>= 1) {
    if (b & 1) product ^= a;
    a = a & 0x80 ? (a << 1) ^ 0x187 : a << 1;
  }
  return product;
}

/** Coefficients of g(x), highest power first. */
function generator(): number[] {
  let g = [1];
  for (let exponent = 0, root = 1; exponent <= 11 * 143; exponent++, root = multiply(root, 2)) {
    if (exponent < 11 * 112 || exponent % 11 !== 0) continue;
    g = [...g, 0].map((coefficient, i) => coefficient ^ (i > 0 ? multiply(g[i - 1], root) : 0));
  }
  return g;
}

/**
 * The code whose bytes for 1, α, … α⁷ are `basis`. A change of basis is linear, so with it folded into the
 * rows the register stays in that basis throughout.
 */
function inBasis(basis: number[]): CyclicCode {
  const rows = once(() => {
    const byteOf = (element: number): number =>
      basis.reduce((sum, image, bit) => ((element >> bit) & 1 ? sum ^ image : sum), 0);
    const bytes = Array.from({ length: 256 }, (_, element) => byteOf(element));
    const taps = generator().slice(1);
    return feedbackRows((bit) => taps.map((tap) => bytes[multiply(bytes.indexOf(1 << bit), tap)]));
  });
  return { dataBytes: RS_DATA_BYTES, parityBytes: RS_PARITY_BYTES, rows };
}

export const REED_SOLOMON = {
  dual: inBasis([0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d]),
  conventional: inBasis([1, 2, 4, 8, 16, 32, 64, 128]),
};
