const ONES = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll('0', '').length);

/** Which of the frames from `first` up to `end` arrived, at one bit each. */
export class FrameSet {
  size = 0;
  private readonly bits: Uint8Array;

  constructor(
    readonly first: number,
    readonly end: number,
  ) {
    this.bits = new Uint8Array(Math.ceil((end - first) / 8));
  }

  /** A set from two of the same frames. `bitwise` takes eight frames at a time. */
  static combine(a: FrameSet, b: FrameSet, bitwise: (a: number, b: number) => number): FrameSet {
    const set = new FrameSet(a.first, a.end);
    for (let at = 0; at < set.bits.length; at++) {
      set.bits[at] = bitwise(a.bits[at], b.bits[at]);
      set.size += ONES[set.bits[at]];
    }
    return set;
  }

  has(frame: number): boolean {
    const at = frame - this.first;
    return (this.bits[at >>> 3] & (1 << (at & 7))) !== 0;
  }

  /** Returns false if it was there already. */
  add(frame: number): boolean {
    if (this.has(frame)) return false;
    const at = frame - this.first;
    this.bits[at >>> 3] |= 1 << (at & 7);
    this.size++;
    return true;
  }

  count(from: number, to: number): number {
    let count = 0;
    for (let at = from - this.first, stop = to - this.first; at < stop;) {
      const whole = (at & 7) === 0 && at + 8 <= stop;
      count += whole ? ONES[this.bits[at >>> 3]] : Number(this.has(at + this.first));
      at += whole ? 8 : 1;
    }
    return count;
  }

  /** The first frame from `from` on that arrived (or did not), or `to` if there is none before it. */
  find(arrived: boolean, from: number, to: number): number {
    const passed = arrived ? 0 : 0xff;
    for (let at = from - this.first, stop = to - this.first; at < stop;) {
      if ((at & 7) === 0 && this.bits[at >>> 3] === passed) at += 8;
      else if (this.has(at + this.first) === arrived) return at + this.first;
      else at++;
    }
    return to;
  }
}
