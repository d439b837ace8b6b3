// Differential coders. Each adds a turn to its state for every bit or pair of bits, and sends the state.
import type { Pointer, Workspace } from '../../kernels/workspace.js';
import { placed } from './bytes.js';

export interface DifferentialCode {
  /** By the input, of one bit or two. */
  turns: readonly number[];
  /** state ← (state + turn) & mask. */
  mask: number;
  /** By the state. */
  outputs: readonly number[];
}

/** y[n] = y[n−1] ⊕ x[n]. */
export const NRZ_M: DifferentialCode = { turns: [0, 1], mask: 1, outputs: [0, 1] };

/** NRZ-M on the even bits and on the odd ones. The mask drops the carry between the two. */
export const NRZ_M_ON_EACH_RAIL: DifferentialCode = {
  turns: [0, 1, 4, 5],
  mask: 5,
  outputs: [0, 1, 0, 0, 2, 3],
};

/** For the input (a, b): if X ≠ Y, X ⊕= a and Y ⊕= b; otherwise X ⊕= b and Y ⊕= a. That is a count of quarter turns. */
export const QUARTER_TURNS: DifferentialCode = { turns: [0, 3, 1, 2], mask: 3, outputs: [0, 1, 3, 2] };

export class DifferentialCoder {
  /** Whether the turn of a XOR of inputs is the sum of their turns. */
  readonly isLinear: boolean;
  private readonly mask: number;
  /** The turn of each byte, then its output from each state. */
  private readonly table: Uint8Array;
  private readonly tableAt: Pointer;

  constructor(
    private readonly space: Workspace,
    { turns, mask, outputs }: DifferentialCode,
  ) {
    const width = Math.log2(turns.length);
    this.mask = mask;
    this.isLinear = turns.every((turn) => this.add(turn, turn) === 0);
    this.table = new Uint8Array(256 * (mask + 2));
    for (let entry = 0; entry < 256 * (mask + 1); entry++) {
      let state = entry >> 8;
      for (let shift = 8 - width; shift >= 0; shift -= width) {
        state = this.add(state, turns[(entry >> shift) & (turns.length - 1)]);
        this.table[256 + entry] |= outputs[state] << shift;
      }
      if (entry < 256) this.table[entry] = state;
    }
    this.tableAt = placed(space, this.table);
  }

  add(state: number, turn: number): number {
    return (state + turn) & this.mask;
  }

  turnOf(bytes: Pointer, byteCount: number): number {
    return this.space.kernels.sumTurns(bytes, byteCount, this.tableAt, this.mask);
  }

  /** What `turn` becomes when one of its bytes is replaced. Four of any turn make none, so three undo one. */
  replacing(turn: number, was: number, is: number): number {
    return this.add(this.add(turn, (3 * this.table[was]) & this.mask), this.table[is]);
  }

  /** Codes the bytes in place, and returns the state after them. */
  code(bytes: Pointer, byteCount: number, state: number): number {
    return this.space.kernels.codeDifferentially(bytes, byteCount, this.tableAt, this.mask, state);
  }
}
