import { MAX_POOL_BYTES } from './limits.js';

/** Spare buffers of the size that was last asked for. At 60 MS/s, collecting them costs a third of a core. */
export class BufferPool {
  #spare: Buffer[] = [];
  #byteCount = 0;

  /** Its bytes are not cleared. */
  take(byteCount: number): Buffer {
    if (byteCount !== this.#byteCount) [this.#spare, this.#byteCount] = [[], byteCount];
    return this.#spare.pop() ?? Buffer.allocUnsafe(byteCount);
  }

  give(buffer: Buffer): void {
    const hasRoom = this.#spare.length * this.#byteCount < MAX_POOL_BYTES;
    if (hasRoom && buffer.length === this.#byteCount) this.#spare.push(buffer);
  }
}
