import { HEADER_BYTES, writeHeader } from '../client/protocol.js';
import type { BufferPool } from './buffer-pool.js';

/**
 * One block in one format. Every client of that format shares it, so nobody may write to its bytes. They are
 * used again once its maker and every holder have released it; one that is never released is simply collected.
 */
export class Packet {
  /** Bare interleaved I, Q, for whoever makes the packet to fill. */
  readonly bytes: Uint8Array;
  /** The samples lie behind room for the WebSocket header, so that framing them copies nothing. */
  readonly #message: Buffer;
  #holders = 1;

  constructor(
    /** Index of the first sample. */
    readonly sample: number,
    readonly count: number,
    bytesPerSample: number,
    private readonly pool: BufferPool,
  ) {
    this.#message = pool.take(HEADER_BYTES + count * bytesPerSample);
    this.bytes = this.#message.subarray(HEADER_BYTES);
    writeHeader(this.#message, { sample, count, afterGap: false });
  }

  hold(): void {
    this.#holders++;
  }

  release(): void {
    if (--this.#holders === 0) this.pool.give(this.#message);
  }

  /** The samples behind their header. Only a client that has just lost blocks needs its own copy. */
  framed(afterGap: boolean): Uint8Array {
    if (!afterGap) return this.#message;
    const message = Buffer.from(this.#message);
    writeHeader(message, { sample: this.sample, count: this.count, afterGap });
    return message;
  }
}
