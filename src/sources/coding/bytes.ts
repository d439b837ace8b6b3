import { asBytes } from '../../kernels/copy.js';
import type { Pointer, Workspace } from '../../kernels/workspace.js';

/** Kernels may read and write this far past the end. */
export const OVERHANG_BYTES = 16;

/** A copy of a table in the kernels' memory, with zeros after it. */
export function placed(space: Workspace, table: Uint8Array | Uint16Array): Pointer {
  const pointer = space.allocate(table.byteLength + OVERHANG_BYTES);
  space.bytes.set(asBytes(table), pointer);
  return pointer;
}

/** ORs `bytes` into `out` from bit `firstBit` on. Bits past the end of `out` are dropped. */
export function writeBits(out: Uint8Array, firstBit: number, bytes: Uint8Array): void {
  const [first, shift] = [firstBit >> 3, firstBit & 7];
  for (let i = 0; i < bytes.length; i++) {
    out[first + i] |= bytes[i] >> shift;
    if (first + i + 1 < out.length) out[first + i + 1] |= bytes[i] << (8 - shift);
  }
}

/** Fills `out` from `pattern`, beginning at byte `first` and going round as often as it takes. */
export function fillFrom(pattern: Uint8Array, first: number, out: Uint8Array): Uint8Array {
  const head = pattern.subarray(first, first + out.length);
  out.set(head);
  out.set(pattern.subarray(0, Math.min(first, out.length - head.length)), head.length);
  for (let filled = pattern.length; filled < out.length; filled *= 2) out.copyWithin(filled, 0, filled);
  return out;
}

/** For tables, which most runs never need. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
