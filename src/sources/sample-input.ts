/** Samples that come from outside: a file, a pipe or a live transmitter. */
export interface SampleInput {
  /**
   * `file` can be read anywhere, and again. `pipe` and `live` are read once, in order, from sample 0.
   * A `live` sender may be waiting for our output, so nothing holds its samples back for long.
   */
  readonly kind: 'file' | 'pipe' | 'live';
  /** Known for a file. */
  readonly lengthSamples?: number;
  /**
   * Resolves to between 1 and `maxSamples` samples from `firstSample` on, as interleaved I, Q with full
   * scale ±1, as soon as there are any. An empty array means the end. One read is under way at a time.
   */
  read(firstSample: number, maxSamples: number): Promise<Float32Array>;
  /** Releases the input, and ends a read that is waiting. */
  close(): Promise<void>;
}
