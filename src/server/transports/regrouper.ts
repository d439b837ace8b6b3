/** Cuts a stream at multiples of `unitBytes`, for receivers that take nothing else. */
export class Regrouper {
  #rest: Uint8Array = new Uint8Array(0);

  constructor(private readonly unitBytes: number) {}

  /** The whole units that `bytes` completes, which may be none. */
  push(bytes: Uint8Array): Uint8Array {
    const all = this.#rest.length > 0 ? Buffer.concat([this.#rest, bytes]) : bytes;
    const whole = all.length - (all.length % this.unitBytes);
    this.#rest = all.subarray(whole);
    return all.subarray(0, whole);
  }

  /** What is left at the end, filled up to a unit with the byte `silence`. */
  flush(silence = 0): Uint8Array {
    return this.push(new Uint8Array((this.unitBytes - this.#rest.length) % this.unitBytes).fill(silence));
  }
}
