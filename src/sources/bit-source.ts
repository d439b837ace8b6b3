/** An endless, addressable stream of channel bits. */
export interface BitSource {
  /** Bytes in one group: a frame's coded bits, or a batch of random ones. */
  readonly groupBytes: number;
  /** Group `index` (0 or more), most significant bit first. A 1 is sent as a negative value. */
  group(index: number): Uint8Array;
}
