import { MAX_POOL_BYTES } from './limits.js';

/** Spare buffers, by size. At 60 MS/s, collecting them costs a third of a core, and old ones linger long. */
export class BufferPool {
  /** The size that was used last comes last. */
  readonly #spare = new Map<number, Buffer[]>();
  #byteCount = 0;

  /** Its bytes are not cleared. */
  take(byteCount: number): Buffer {
    return this.#remove(byteCount) ?? Buffer.allocUnsafe(byteCount);
  }

  give(buffer: Buffer): void {
    const alike = this.#spare.get(buffer.length) ?? [];
    this.#spare.delete(buffer.length);
    this.#spare.set(buffer.length, alike);
    alike.push(buffer);
    this.#byteCount += buffer.length;
    while (this.#byteCount > MAX_POOL_BYTES) this.#remove(this.#spare.keys().next().value!);
  }

  #remove(byteCount: number): Buffer | undefined {
    const alike = this.#spare.get(byteCount);
    if (!alike) return undefined;
    if (alike.length === 1) this.#spare.delete(byteCount);
    this.#byteCount -= byteCount;
    return alike.pop();
  }
}
