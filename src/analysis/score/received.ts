/** The latest of a receiver's bits. For each position it holds the label that a symbol starting there would have. */
export class ReceivedBits {
  /** Bits so far. */
  length = 0;
  /** The earliest position that is still held. */
  first = 0;
  private held = new Uint8Array(1 << 16);
  /** `held[n]` is the label that ends at position `base + n`. */
  private base = 0;

  constructor(private readonly bitsPerSymbol: number) {}

  push(bits: Uint8Array): void {
    if (this.length + bits.length - this.base > this.held.length) {
      const kept = this.held.subarray(this.first - this.base, this.length - this.base);
      const size = 2 * (kept.length + bits.length);
      if (size > this.held.length) this.held = new Uint8Array(size);
      this.held.set(kept);
      this.base = this.first;
    }
    const { held, bitsPerSymbol } = this;
    const start = (this.length - this.base) | 0;
    const [from, to] = [
      new DataView(bits.buffer, bits.byteOffset, bits.length),
      new DataView(held.buffer, start),
    ];
    const one = (n: number): number =>
      (held[start + n] = ((held[start + n - 1] << 1) | bits[n]) & ((1 << bitsPerSymbol) - 1));
    let n = 0;
    for (; n < Math.min(bits.length, bitsPerSymbol); n++) one(n);
    // Four labels at a time, since no bit is shifted out of its byte.
    for (; n + 4 <= bits.length; n += 4) {
      let labels = from.getInt32(n, true);
      for (let back = 1; back < bitsPerSymbol; back++) labels |= from.getInt32(n - back, true) << back;
      to.setInt32(n, labels, true);
    }
    for (; n < bits.length; n++) one(n);
    this.length += bits.length;
  }

  /** Labels from `position` on, one for each bit. Good until the next push. */
  from(position: number): Uint8Array {
    return this.held.subarray(position + this.bitsPerSymbol - 1 - this.base, this.length - this.base);
  }

  forgetBefore(position: number): void {
    this.first = Math.max(this.first, Math.min(position, this.length - 1));
  }
}
