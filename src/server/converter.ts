import type { StreamStatus } from '../client/status.js';
import type { Block } from '../emulator/types.js';
import type { Reporter } from '../errors.js';
import { BYTES_PER_SAMPLE, encodeSamples, type SampleFormat } from '../kernels/formats.js';
import { BufferPool } from './buffer-pool.js';
import { Packet } from './packet.js';

/**
 * Noise has no peak, so the default scale lets its rarest values clip: up to 1 in 10,000 of I and of Q.
 * A warning needs this many more clipped samples than that share explains.
 */
const [NOISE_CLIP_SHARE, NOISE_CLIP_MARGIN] = [2e-4, 20];

/** Turns blocks into packets, once for each format that is asked for, and counts what clips. */
export class Converter {
  readonly clipping: StreamStatus['clipping'] = {};
  readonly #pools: Partial<Record<SampleFormat, BufferPool>> = {};
  readonly #held: Packet[] = [];
  /** Clipped samples beyond the noise's share, by format. Infinity once the user has been warned. */
  readonly #excess: Partial<Record<SampleFormat, number>> = {};

  /** @param scaledForNoise The scale is the default one, for a signal with noise. */
  constructor(
    private readonly reporter: Reporter,
    private readonly scaledForNoise: boolean,
  ) {}

  /** Returns the packets of one block, by format. */
  packetsOf(block: Block, scale: number): (format: SampleFormat) => Packet {
    const packets: Partial<Record<SampleFormat, Packet>> = {};
    return (format) => (packets[format] ??= this.#convert(block, format, scale));
  }

  /** Lets go of the packets made so far, once their clients hold them. */
  release(): void {
    for (const packet of this.#held.splice(0)) packet.release();
  }

  #convert({ sample, count, data }: Block, format: SampleFormat, scale: number): Packet {
    const pool = (this.#pools[format] ??= new BufferPool());
    const packet = new Packet(sample, count, BYTES_PER_SAMPLE[format], pool);
    this.#held.push(packet);
    const { bytes, clipped } = encodeSamples(data, format, scale, packet.bytes);
    if (format === 'cf32') {
      packet.bytes.set(bytes);
      return packet;
    }
    const tally = (this.clipping[format] ??= { samples: 0, clipped: 0 });
    const [share, margin] = this.scaledForNoise ? [NOISE_CLIP_SHARE, NOISE_CLIP_MARGIN] : [0, 0];
    const excess = (this.#excess[format] = Math.max(
      0,
      (this.#excess[format] ?? 0) + clipped - share * count,
    ));
    if (excess > margin && excess < Infinity) {
      this.#excess[format] = Infinity;
      this.reporter.warn(
        `${format} output clips near sample ${sample}. Lower outputScale (now ${scale}) or use cf32.`,
      );
    }
    tally.samples += count;
    tally.clipped += clipped;
    return packet;
  }
}
