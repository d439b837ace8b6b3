// The CCSDS Reed–Solomon (255,223) code over GF(256) modulo x⁸+x⁷+x²+x+1, with bytes in the dual basis.
// parity = d(x)·x³² mod g(x), where g(x) = Π (x − α^(11j)) for j = 112…143.

export const RS_DATA_BYTES = 223;
export const RS_PARITY_BYTES = 32;

const WORDS = RS_PARITY_BYTES / 4;
/** The dual-basis images of 1, α, … α⁷. */
const DUAL_BASIS = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];

function multiply(a: number, b: number): number {
  let product = 0;
  for (; b > 0; b >>= 1) {
    if (b & 1) product ^= a;
    a = a & 0x80 ? (a << 1) ^ 0x187 : a << 1;
  }
  return product;
}

function toDual(byte: number): number {
  return DUAL_BASIS.reduce((sum, image, bit) => ((byte >> bit) & 1 ? sum ^ image : sum), 0);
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
 * Row f is what a feedback byte f adds to the division register, as big-endian words. The change of basis
 * is linear, so with it folded into the table the register stays in the dual basis throughout.
 */
function feedbackTable(): Int32Array {
  const taps = generator().slice(1);
  const table = new Int32Array(256 * WORDS);
  for (let feedback = 0; feedback < 256; feedback++) {
    const row = toDual(feedback) * WORDS;
    taps.forEach((tap, i) => {
      table[row + (i >> 2)] |= toDual(multiply(feedback, tap)) << (24 - 8 * (i & 3));
    });
  }
  return table;
}

let feedbackRows: Int32Array | undefined;
const register = new Int32Array(WORDS + 1);

/**
 * Fills in the last 32·`interleave` bytes of `block` from its first 223·`interleave`.
 * Byte j of codeword i is at j·interleave + i.
 */
export function writeParity(block: Uint8Array, interleave: number): void {
  const rows = (feedbackRows ??= feedbackTable());
  const dataBytes = RS_DATA_BYTES * interleave;
  for (let codeword = 0; codeword < interleave; codeword++) {
    register.fill(0);
    for (let at = codeword; at < dataBytes; at += interleave) {
      const row = (block[at] ^ (register[0] >>> 24)) * WORDS;
      for (let w = 0; w < WORDS; w++) {
        register[w] = ((register[w] << 8) | (register[w + 1] >>> 24)) ^ rows[row + w];
      }
    }
    for (let j = 0; j < RS_PARITY_BYTES; j++) {
      block[dataBytes + j * interleave + codeword] = register[j >> 2] >>> (24 - 8 * (j & 3));
    }
  }
}
