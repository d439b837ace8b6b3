/** Cuts a stream at multiples of `unitBytes`, for receivers that take nothing else. */
export class Regrouper {
  /** Its first `#restBytes` are a copy of the unfinished unit, so that the caller may use its bytes again. */
  readonly #rest: Buffer;
  #restBytes = 0;

  constructor(private readonly unitBytes: number) {
    this.#rest = Buffer.allocUnsafe(unitBytes);
  }

  /** The whole units that `bytes` completes, which may be none. */
  push(bytes: Uint8Array): Uint8Array {
    const total = this.#restBytes + bytes.length;
    const taken = Math.max(0, bytes.length - (total % this.unitBytes));
    let whole = bytes.subarray(0, taken);
    if (taken > 0 && this.#restBytes > 0)
      whole = Buffer.concat([this.#rest.subarray(0, this.#restBytes), whole]);
    this.#rest.set(bytes.subarray(taken), taken > 0 ? 0 : this.#restBytes);
    this.#restBytes = total % this.unitBytes;
    return whole;
  }

  /** What is left at the end, filled up to a multiple of `multipleBytes` with the byte `silence`. */
  flush(multipleBytes: number, silence = 0): Uint8Array {
    const rest = Buffer.alloc(Math.ceil(this.#restBytes / multipleBytes) * multipleBytes, silence);
    this.#rest.copy(rest, 0, 0, this.#restBytes);
    return rest;
  }
}
