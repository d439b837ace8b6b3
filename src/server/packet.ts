import { HEADER_BYTES, writeHeader, type Header } from '../client/protocol.js';
import type { BufferPool } from './buffer-pool.js';

/**
 * One part of a block, in one format. Every client of that format shares it, so nobody may write to its bytes. They
 * are used again once its maker and every holder have released it; one that is never released is simply collected.
 */
export class Packet {
  /** Bare interleaved I, Q, or bits, for whoever makes the packet to fill. */
  readonly bytes: Uint8Array;
  /** What a framed message has between its header and `bytes`. */
  readonly prefix: Buffer;
  /** The samples lie behind room for the WebSocket header, so that framing them copies nothing. */
  readonly #message: Buffer;
  #holders = 1;

  constructor(
    readonly header: Omit<Header, 'afterGap'>,
    byteCount: number,
    private readonly pool: BufferPool,
    prefixBytes = 0,
  ) {
    this.#message = pool.take(HEADER_BYTES + prefixBytes + byteCount);
    this.prefix = this.#message.subarray(HEADER_BYTES, HEADER_BYTES + prefixBytes);
    this.bytes = this.#message.subarray(HEADER_BYTES + prefixBytes);
    writeHeader(this.#message, { ...header, afterGap: false });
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
    writeHeader(message, { ...this.header, afterGap });
    return message;
  }
}
