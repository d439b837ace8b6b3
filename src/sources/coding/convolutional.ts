// The K = 7 convolutional code, with C1 = 171 and C2 = 133 octal, and the ways that links puncture it.
import type { Pointer, Workspace } from '../../kernels/workspace.js';
import { placed } from './bytes.js';

/** How many bits before the newest each sum takes. */
const LAGS = { C1: [0, 1, 2, 3, 6], C2: [0, 2, 3, 5, 6] };

export interface ConvolutionalCode {
  /** With 2, the even bits have one encoder and the odd bits another, and their outputs alternate. */
  rails: 1 | 2;
  /** What an encoder sends in one period: the sum, and the input bit of the period at which it is taken. */
  sends: readonly (readonly ['C1' | 'C2', number])[];
  invertC2?: boolean;
}

// prettier-ignore
export const HALF_RATE: ConvolutionalCode['sends'] = [['C1', 0], ['C2', 0]];

/** The encoders' memory reaches this far back. */
export const MEMORY_BYTES = 2;
/** The kernel makes this many bytes in a step, from a window of MEMORY_BYTES and three more. */
const STEP_OUT_BYTES = 4;
const WINDOW_BYTES = 5;

const periodBits = ({ sends }: ConvolutionalCode): number => 1 + Math.max(...sends.map(([, bit]) => bit));

export const rateOf = (code: ConvolutionalCode): number => periodBits(code) / code.sends.length;

/** For each byte of the window and each value, its share of the step's output. */
function sharesOf(code: ConvolutionalCode): Uint8Array {
  const { rails, sends, invertC2 } = code;
  const shares = new Uint8Array(WINDOW_BYTES * 256 * STEP_OUT_BYTES);
  const toggle = (place: number, out: number, where: (value: number) => number): void => {
    for (let value = 0; value < 256; value++) {
      shares[(256 * place + value) * STEP_OUT_BYTES + (out >> 3)] ^= where(value) << (7 - (out & 7));
    }
  };
  for (let out = 0; out < 8 * STEP_OUT_BYTES; out++) {
    const sent = Math.floor(out / rails);
    const [sum, bit] = sends[sent % sends.length];
    const newest = Math.floor(sent / sends.length) * periodBits(code) + bit;
    for (const lag of LAGS[sum]) {
      const input = 8 * MEMORY_BYTES + (newest - lag) * rails + (out % rails);
      toggle(input >> 3, out, (value) => (value >> (7 - (input & 7))) & 1);
    }
    if (invertC2 && sum === 'C2') toggle(0, out, () => 1);
  }
  return shares;
}

/** It reads MEMORY_BYTES before `bytes`, which must begin a period. It may write 3 bytes too many. */
export function convolutionalEncoder(
  space: Workspace,
  code: ConvolutionalCode,
): (out: Pointer, bytes: Pointer, byteCount: number) => void {
  const table = placed(space, sharesOf(code));
  const stepBytes = STEP_OUT_BYTES * rateOf(code);
  return (out, bytes, byteCount) =>
    space.kernels.convolveBytes(out, Math.ceil(byteCount / stepBytes), bytes, stepBytes, table);
}
