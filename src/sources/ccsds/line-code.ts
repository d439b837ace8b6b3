// NRZ-M and the rate-1/2, K = 7 convolutional code, a byte at a time, most significant bit first.

/** 171 and 133 octal, with the newest bit in bit 0. */
const C1_TAPS = 0x4f;
const C2_TAPS = 0x6d;

/** Bit k of the result is the XOR of bits 7…k: NRZ-M from level 0. Bit 0 is the byte's parity. */
function runningXor(byte: number): number {
  byte ^= byte >> 1;
  byte ^= byte >> 2;
  return byte ^ (byte >> 4);
}

/** 1 if an odd number of bits is set. */
export function parityOf(bytes: Uint8Array): number {
  return runningXor(bytes.reduce((sum, byte) => sum ^ byte, 0)) & 1;
}

/** y[n] = y[n−1] ⊕ x[n], in place, with y[−1] = `level`. */
export function applyNrzm(bytes: Uint8Array, level: number): void {
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = runningXor(bytes[i]) ^ -level;
    level = bytes[i] & 1;
  }
}

/** The 16 coded bits of the low byte of `window`, whose bits 13…8 came before it. */
function codedBits(window: number): number {
  let coded = 0;
  for (let bit = 7; bit >= 0; bit--) {
    const held = window >> bit;
    coded = (coded << 2) | ((runningXor(held & C1_TAPS) & 1) << 1) | (runningXor(held & C2_TAPS) & 1);
  }
  return coded;
}

// The code is linear, so a byte's share and the share of the byte before it add.
const OF_BYTE = Uint16Array.from({ length: 256 }, (_, byte) => codedBits(byte));
const OF_PREVIOUS = Uint16Array.from({ length: 256 }, (_, byte) => codedBits(byte << 8));

/** C1, C2 for each bit of `bytes`. `previous` is the byte that entered the encoder last. */
export function convolve(bytes: Uint8Array, previous: number, invertC2: boolean): Uint8Array {
  const coded = new Uint8Array(2 * bytes.length);
  const inversion = invertC2 ? 0x5555 : 0;
  for (let i = 0; i < bytes.length; i++) {
    const pair = OF_BYTE[bytes[i]] ^ OF_PREVIOUS[previous] ^ inversion;
    coded[2 * i] = pair >> 8;
    coded[2 * i + 1] = pair;
    previous = bytes[i];
  }
  return coded;
}
