import type { Pointer } from './workspace.js';

/** The exports of assembly/coding.ts, which documents them. */
export interface CodingKernels {
  mapPoints(out: Pointer, count: number, bytes: Pointer, bitsPerSymbol: number, points: Pointer): void;
  seededBytes(out: Pointer, byteCount: number, key: Pointer, first: number, second: number): void;
  xorBytes(out: Pointer, byteCount: number, pattern: Pointer): void;
  appendParity(
    block: Pointer,
    dataBytes: number,
    parityBytes: number,
    depth: number,
    table: Pointer,
    registers: Pointer,
  ): void;
  sumTurns(bytes: Pointer, byteCount: number, turns: Pointer, mask: number): number;
  codeDifferentially(bytes: Pointer, byteCount: number, turns: Pointer, mask: number, state: number): number;
  convolveBytes(out: Pointer, steps: number, bytes: Pointer, stepBytes: number, table: Pointer): void;
  appendLdpc(block: Pointer, groups: number, rows: number, addresses: Pointer, work: Pointer): void;
}
