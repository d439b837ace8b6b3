/** A little faster than the stream, so that what has piled up in a stall drains again. */
const SPEED_UP = 1.02;
/** However late a timer is, at most this much leaves at once: half of Linux's default socket buffer, or 3 ms. */
const [BURST_BYTES, BURST_S] = [96 * 1024, 0.003];
/** The time that a late timer lost is made up at this speed. A receiver may read little faster than the stream. */
const CATCH_UP = 1.25;

interface Batch {
  bytes: Uint8Array;
  done(): void;
}

/** Spreads each block's datagrams over the time that the block lasts. Sent at once, they would overflow a receiver. */
export class DatagramPacer {
  readonly #batches: Batch[] = [];
  readonly #intervalMs: number;
  readonly #burst: number;
  #dueMs = 0;
  /** When the next datagram may leave, however overdue it is. */
  #allowedMs = -Infinity;
  #timer?: NodeJS.Timeout;
  #sending = false;

  /** @param paceFactor Infinity sends a burst every millisecond. */
  constructor(
    private readonly datagramBytes: number,
    bytesPerS: number,
    paceFactor: number,
    private readonly send: (datagram: Uint8Array, done?: () => void) => void,
  ) {
    const fastestBytesPerS = bytesPerS * (Number.isFinite(paceFactor) ? paceFactor : 1);
    this.#intervalMs = (1000 * datagramBytes) / (bytesPerS * paceFactor * SPEED_UP);
    this.#burst = Math.ceil(Math.max(BURST_BYTES, BURST_S * fastestBytesPerS) / datagramBytes);
  }

  /** `bytes` are whole datagrams, or none. Calls `done` when they and all before them have left. */
  push(bytes: Uint8Array, done: () => void): void {
    if (bytes.length === 0 && this.#batches.length === 0) return this.send(bytes, done);
    this.#batches.push({ bytes, done });
    if (this.#sending) return;
    this.#dueMs = Math.max(this.#dueMs, performance.now());
    this.#sendDue();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#batches.length = 0;
  }

  #sendDue(): void {
    // It counts as sending for one tick after the last datagram, in which a block that was waiting is pushed.
    this.#sending = this.#batches.length > 0;
    if (!this.#sending) return;
    const nowMs = performance.now();
    const spacingMs = this.#intervalMs / CATCH_UP;
    this.#allowedMs = Math.max(this.#allowedMs, nowMs - (this.#burst - 1) * spacingMs);
    const nextMs = (): number => Math.max(this.#dueMs, this.#allowedMs);
    let sent = 0;
    while (sent < this.#burst && nextMs() <= nowMs && this.#batches.length > 0) {
      const batch = this.#batches[0];
      const datagram = batch.bytes.subarray(0, this.datagramBytes);
      batch.bytes = batch.bytes.subarray(datagram.length);
      const done = batch.bytes.length === 0 ? this.#batches.shift()!.done : undefined;
      if (datagram.length > 0) {
        sent++;
        this.#dueMs += this.#intervalMs;
        this.#allowedMs += spacingMs;
      }
      this.send(datagram, done);
    }
    this.#timer = setTimeout(() => this.#sendDue(), Math.ceil(Math.max(1, nextMs() - nowMs)));
  }
}
