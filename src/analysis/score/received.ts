/** The latest of a receiver's bits. For each position it holds the label that a symbol starting there would have. */
export class ReceivedBits {
  /** Bits so far. */
  length = 0;
  /** The earliest position that is still held. */
  first = 0;
  private held = new Uint8Array(1 << 16);
  /** `held[n]` is the label that ends at position `base + n`. */
  private base = 0;
  private label = 0;

  constructor(private readonly bitsPerSymbol: number) {}

  push(bits: Uint8Array): void {
    if (this.length + bits.length - this.base > this.held.length) {
      const kept = this.held.subarray(this.first - this.base, this.length - this.base);
      const size = 2 * (kept.length + bits.length);
      if (size > this.held.length) this.held = new Uint8Array(size);
      this.held.set(kept);
      this.base = this.first;
    }
    const { held } = this;
    const [mask, start] = [(1 << this.bitsPerSymbol) - 1, (this.length - this.base) | 0];
    let { label } = this;
    for (let n = 0; n < bits.length; n++) held[start + n] = label = ((label << 1) | bits[n]) & mask;
    this.label = label;
    this.length += bits.length;
  }

  /** Labels from `position` on, one for each bit. Good until the next push. */
  from(position: number): Uint8Array {
    return this.held.subarray(position + this.bitsPerSymbol - 1 - this.base, this.length - this.base);
  }

  forgetBefore(position: number): void {
    this.first = Math.max(this.first, Math.min(position, this.length));
  }
}
