import type { BitSource } from '../bit-source.js';

/** Each tap of a multipath state may be reading from two groups of its own. */
const MAX_HELD_GROUPS = 128;

/** Reads any stretch of a bit source, and keeps the groups that it has made lately. */
export class BitReader {
  private readonly groups = new Map<number, Uint8Array>();

  constructor(private readonly bits: BitSource) {}

  /** Copies the bytes from `firstByte` up to `endByte` into `out` at `at`. It skips those before byte 0. */
  copy(firstByte: number, endByte: number, out: Uint8Array, at: number): void {
    const { groupBytes } = this.bits;
    for (let byte = Math.max(0, firstByte); byte < endByte;) {
      const index = Math.floor(byte / groupBytes);
      const offset = byte - index * groupBytes;
      const piece = this.group(index).subarray(offset, offset + endByte - byte);
      out.set(piece, at + byte - firstByte);
      byte += piece.length;
    }
  }

  /** One byte of 0 or 1 for each bit. Before bit 0 they are 0. */
  read(firstBit: number, count: number): Uint8Array {
    const firstByte = Math.floor(firstBit / 8);
    const skipped = firstBit - 8 * firstByte;
    const bytes = new Uint8Array(Math.ceil((skipped + count) / 8));
    this.copy(firstByte, firstByte + bytes.length, bytes, 0);
    const bits = new Uint8Array(8 * bytes.length);
    const words = new DataView(bits.buffer);
    for (let at = 0; at < bytes.length; at++) {
      // The product puts each of four bits in a byte of its own.
      words.setUint32(8 * at, ((bytes[at] >> 4) * 0x204081) & 0x01010101);
      words.setUint32(8 * at + 4, ((bytes[at] & 15) * 0x204081) & 0x01010101);
    }
    return bits.subarray(skipped, skipped + count);
  }

  private group(index: number): Uint8Array {
    const { groups } = this;
    let group = groups.get(index);
    if (!group) {
      // An array that is held this long outlives quick garbage collection, so the oldest is used again.
      if (groups.size === MAX_HELD_GROUPS) {
        const [[oldest, spare]] = groups;
        groups.delete(oldest);
        group = spare;
      }
      group ??= new Uint8Array(this.bits.groupBytes);
      group.set(this.bits.group(index));
      groups.set(index, group);
    }
    return group;
  }
}
