import type { Pointer, Workspace } from '../kernels/workspace.js';
import type { StreamKey } from './keys.js';

/** Each run of this many values is keyed by its own index, in the kernel. */
const NOISE_CHUNK = 1024;

/** One keyed random stream, of which any part can be made without the parts before it. */
export class RandomStream {
  private readonly keyBytes: Uint8Array;
  private readonly keyAt: Pointer;

  constructor(
    private readonly space: Workspace,
    key: StreamKey,
  ) {
    this.keyBytes = new Uint8Array(key.buffer, key.byteOffset, 16);
    this.keyAt = space.scratch('key');
  }

  /**
   * Makes complex normals `first` to `first + count` (at most 6,000; indices may be negative), with unit
   * variance in each component, somewhere in `buffer`, and returns where they begin.
   */
  normals(buffer: Pointer, first: number, count: number): Pointer {
    this.space.bytes.set(this.keyBytes, this.keyAt);
    const firstChunk = Math.floor(first / NOISE_CHUNK);
    const chunks = Math.ceil((first + count) / NOISE_CHUNK) - firstChunk;
    this.space.kernels.gaussianNoise(buffer, chunks * NOISE_CHUNK, this.keyAt, firstChunk);
    return buffer + 4 * (first - firstChunk * NOISE_CHUNK);
  }

  /** Group `index` of random bytes; `byteCount` is a multiple of 16. */
  bytes(index: number, byteCount: number): Uint8Array {
    const at = this.space.scratch('random bytes');
    this.space.bytes.set(this.keyBytes, this.keyAt);
    this.space.kernels.randomBytes(at, byteCount, this.keyAt, index);
    return this.space.bytes.slice(at, at + byteCount);
  }
}
