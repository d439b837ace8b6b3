/** Cuts a stream at multiples of `unitBytes`, for receivers that take nothing else. */
export class Regrouper {
  #rest: Uint8Array = new Uint8Array(0);

  constructor(private readonly unitBytes: number) {}

  /** The whole units that `bytes` completes, which may be none. */
  push(bytes: Uint8Array): Uint8Array {
    const all = this.#rest.length > 0 ? Buffer.concat([this.#rest, bytes]) : bytes;
    const whole = all.length - (all.length % this.unitBytes);
    // A copy, so that the caller may use its bytes again.
    this.#rest = new Uint8Array(all.subarray(whole));
    return all.subarray(0, whole);
  }

  /** What is left at the end, filled up to a multiple of `multipleBytes` with the byte `silence`. */
  flush(multipleBytes: number, silence = 0): Uint8Array {
    const rest = Buffer.alloc(Math.ceil(this.#rest.length / multipleBytes) * multipleBytes, silence);
    rest.set(this.#rest);
    return rest;
  }
}
