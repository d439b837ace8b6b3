import type { StreamStatus } from '../client/status.js';
import type { Block } from '../emulator/types.js';
import type { Reporter } from '../errors.js';
import { BYTES_PER_SAMPLE, encodeSamples, type SampleFormat } from '../kernels/formats.js';
import { BufferPool } from './buffer-pool.js';
import { Packet } from './packet.js';

/** Turns blocks into packets, once for each format that is asked for, and counts what clips. */
export class Converter {
  readonly clipping: StreamStatus['clipping'] = {};
  readonly #pools: Partial<Record<SampleFormat, BufferPool>> = {};
  readonly #held: Packet[] = [];

  constructor(private readonly reporter: Reporter) {}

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
    if (clipped > 0 && tally.clipped === 0) {
      this.reporter.warn(
        `${format} output clips near sample ${sample}. Lower outputScale (now ${scale}) or use cf32.`,
      );
    }
    tally.samples += count;
    tally.clipped += clipped;
    return packet;
  }
}
