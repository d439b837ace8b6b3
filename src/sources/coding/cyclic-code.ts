// Systematic cyclic codes, encoded a byte at a time: parity = d(x)·x^p mod g(x).
import type { Pointer, Workspace } from '../../kernels/workspace.js';
import { placed } from './bytes.js';

export const ROW_BYTES = 32;

export interface CyclicCode {
  dataBytes: number;
  parityBytes: number;
  /** Row f is what a feedback byte f adds to the division register. */
  rows(): Uint8Array;
}

/** All 256 rows, from those of the bytes 1, 2, 4 … 128: the division is linear. */
export function feedbackRows(rowOfBit: (bit: number) => ArrayLike<number>): Uint8Array {
  const rows = new Uint8Array(256 * ROW_BYTES);
  for (let bit = 0; bit < 8; bit++) {
    const first = ROW_BYTES << bit;
    rows.set(rowOfBit(bit), first);
    for (let at = ROW_BYTES; at < first; at++) rows[first + at] = rows[at] ^ rows[first + (at % ROW_BYTES)];
  }
  return rows;
}

/** Puts the parity after a block's data. Byte j of codeword i is at j·depth + i. */
export function cyclicEncoder(space: Workspace, code: CyclicCode, depth = 1): (block: Pointer) => void {
  const table = placed(space, code.rows());
  const registers = space.allocate(ROW_BYTES * depth);
  return (block) =>
    space.kernels.appendParity(block, code.dataBytes * depth, code.parityBytes, depth, table, registers);
}
