import type { Block } from '../emulator/types.js';

/** A copy of the latest samples of a stream, whose own arrays are soon written again. */
export class RecentSamples {
  /** Twice the capacity, so that short blocks seldom have to move what is there. */
  readonly #data: Float32Array;
  #count = 0;
  #endSample = 0;

  constructor(private readonly capacity: number) {
    this.#data = new Float32Array(4 * capacity);
  }

  add({ sample, count, data }: Block): void {
    const { capacity } = this;
    const taken = Math.min(count, capacity);
    // What came before a cut does not join what follows it.
    if (sample !== this.#endSample || taken === capacity) this.#count = 0;
    if (this.#count + taken > 2 * capacity) {
      this.#data.copyWithin(0, 2 * (this.#count - capacity), 2 * this.#count);
      this.#count = capacity;
    }
    this.#data.set(data.subarray(2 * (count - taken), 2 * count), 2 * this.#count);
    this.#count += taken;
    this.#endSample = sample + count;
  }

  /** Up to `capacity` samples, as one block that is good until the next is added. */
  read(): Block {
    const count = Math.min(this.#count, this.capacity);
    const data = this.#data.subarray(2 * (this.#count - count), 2 * this.#count);
    return { sample: this.#endSample - count, count, data };
  }
}
