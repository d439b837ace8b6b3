import { HEADER_BYTES, writeHeader } from '../client/protocol.js';

/** One block in one format. Every client of that format shares it, so nobody may write to its bytes. */
export class Packet {
  #bytes: Uint8Array;
  #framed?: Uint8Array;

  constructor(
    /** Index of the first sample. */
    readonly sample: number,
    readonly count: number,
    bytes: Uint8Array,
  ) {
    this.#bytes = bytes;
  }

  /** Bare interleaved I, Q. */
  get bytes(): Uint8Array {
    return this.#bytes;
  }

  /** The samples behind the WebSocket header. Only a client that has just lost blocks needs its own copy. */
  framed(afterGap: boolean): Uint8Array {
    if (afterGap) return this.#frame(true);
    if (!this.#framed) {
      this.#framed = this.#frame(false);
      // A queued packet then holds its samples once, not twice.
      this.#bytes = this.#framed.subarray(HEADER_BYTES);
    }
    return this.#framed;
  }

  #frame(afterGap: boolean): Uint8Array {
    const message = Buffer.allocUnsafe(HEADER_BYTES + this.#bytes.length);
    writeHeader(message, { sample: this.sample, count: this.count, afterGap });
    message.set(this.#bytes, HEADER_BYTES);
    return message;
  }
}
