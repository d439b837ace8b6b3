/**
 * The bits s[n] = s[n − lag₁] ⊕ s[n − lag₂] ⊕ …, packed with the first bit highest. `start` gives as many
 * first bits as the longest lag, as digits.
 */
export function lfsrBytes(start: string, lags: readonly number[], byteCount: number): Uint8Array {
  const bytes = new Uint8Array(byteCount);
  const bitAt = (n: number): number => (bytes[n >> 3] >> (7 - (n & 7))) & 1;
  for (let n = 0; n < 8 * Math.min(byteCount, start.length); n++) {
    const bit = n < start.length ? Number(start[n]) : lags.reduce((sum, lag) => sum ^ bitAt(n - lag), 0);
    bytes[n >> 3] |= bit << (7 - (n & 7));
  }
  runOn(bytes, start.length, lags);
  return bytes;
}

/** Fills `bytes` from `first` on. Whole bytes obey the bits' recurrence, since p(x)⁸ = p(x⁸) modulo 2. */
export function runOn(bytes: Uint8Array, first: number, lags: readonly number[]): void {
  for (let at = first; at < bytes.length; at++) {
    let byte = 0;
    for (let i = 0; i < lags.length; i++) byte ^= bytes[at - lags[i]];
    bytes[at] = byte;
  }
}

/** The CCSDS randomiser, x⁸+x⁷+x⁵+x³+1 from all ones. */
export const ccsdsRandomiser = (byteCount: number): Uint8Array =>
  lfsrBytes('11111111', [1, 3, 5, 8], byteCount);

/** What a register of 15 bits shifts in, as the XOR of its two oldest. `register` has the oldest first. */
export function scrambler15(register: string, byteCount: number): Uint8Array {
  // One step back gives a sixteenth bit, so that the output begins on a byte.
  const before = Number(register[0]) ^ Number(register[14]);
  return lfsrBytes(`${before}${register}`, [14, 15], byteCount + 2).subarray(2);
}
