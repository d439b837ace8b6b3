import type { Block } from '../emulator/types.js';

/** The latest samples of a stream. Blocks outlast its capacity, so it keeps them and copies only when read. */
export class RecentSamples {
  readonly #blocks: Block[] = [];
  #count = 0;

  constructor(private readonly capacity: number) {}

  add(block: Block): void {
    this.#blocks.push(block);
    this.#count += block.count;
    while (this.#count - this.#blocks[0].count >= this.capacity) this.#count -= this.#blocks.shift()!.count;
  }

  /** Up to `capacity` samples, as one block. */
  read(): Block {
    const count = Math.min(this.#count, this.capacity);
    const last = this.#blocks.at(-1);
    const sample = last ? last.sample + last.count - count : 0;
    if (last && last.count >= count)
      return { sample, count, data: last.data.subarray(2 * (last.count - count)) };
    const data = new Float32Array(2 * count);
    for (const block of this.#blocks) {
      const offset = block.sample - sample;
      data.set(block.data.subarray(2 * Math.max(0, -offset)), 2 * Math.max(0, offset));
    }
    return { sample, count, data };
  }
}
