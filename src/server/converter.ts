import { BIT_INDEX_BYTES, type Part } from '../client/protocol.js';
import type { StreamStatus } from '../client/status.js';
import type { Reporter } from '../errors.js';
import { asBytes, copyTo } from '../kernels/copy.js';
import { BYTES_PER_SAMPLE, encodeSamples, type SampleFormat } from '../kernels/formats.js';
import { CodeSpan } from '../recordings/code-span.js';
import type { Scenario } from '../scenario/schema.js';
import { BufferPool } from './buffer-pool.js';
import { Packet } from './packet.js';
import type { Sink } from './sink.js';
import type { Stretch } from './stretches.js';

/**
 * Noise has no peak, so the default scale lets its rarest values clip: up to 1 in 10,000 of I and of Q.
 * A warning needs this many more clipped samples than that share explains.
 */
const [NOISE_CLIP_SHARE, NOISE_CLIP_MARGIN] = [2e-4, 20];

/** `label` marks it as one that comes beside a block. */
function packPart(stretch: Stretch, part: Part, pool: BufferPool, label?: Part): Packet {
  const { data } = stretch[part]!;
  const { sample, count } = stretch.iq;
  const prefixBytes = part === 'bits' ? BIT_INDEX_BYTES : 0;
  const packet = new Packet({ sample, count, part: label }, data.byteLength, pool, prefixBytes);
  if (part === 'bits') packet.prefix.writeBigUInt64LE(BigInt(stretch.bits!.first));
  copyTo(packet.bytes, asBytes(data));
  return packet;
}

/** Turns stretches into packets, once for each part and format that is asked for, and counts what clips. */
export class Converter {
  readonly clipping: StreamStatus['clipping'] = {};
  readonly #pool = new BufferPool();
  /** The packets of the present stretch. */
  readonly #held = new Map<string, Packet>();
  /** Clipped samples beyond the noise's share, by format. Infinity once the user has been warned. */
  readonly #excess: Partial<Record<SampleFormat, number>> = {};
  /** The codes that each format has used, until its first second is over. */
  readonly #spans = new Map<SampleFormat, CodeSpan>();

  constructor(
    private readonly reporter: Reporter,
    private readonly scenario: Scenario,
    private readonly hasNoise: boolean,
  ) {}

  /** What a sink gets of a stretch: nothing, if that was made before the sink had asked for one of its parts. */
  packetsFor({ stream = 'iq', with: parts = [], format }: Sink, stretch: Stretch, scale: number): Packet[] {
    if (stream === 'events' || stretch.iq.count === 0) return [];
    if (!stretch[stream] || parts.some((part) => !stretch[part])) return [];
    const once = (key: string, make: () => Packet): Packet => {
      if (!this.#held.has(key)) this.#held.set(key, make());
      return this.#held.get(key)!;
    };
    const beside = parts.map((part) => once(`with ${part}`, () => packPart(stretch, part, this.#pool, part)));
    const own =
      stream === 'iq'
        ? once(format, () => this.#convert(stretch, format, scale))
        : once(stream, () => packPart(stretch, stream, this.#pool));
    return [...beside, own];
  }

  /** Ends a stretch, once its clients hold their packets. */
  release(): void {
    for (const packet of this.#held.values()) packet.release();
    this.#held.clear();
  }

  /** Judges the formats that the run ended too soon for. */
  finish(): void {
    for (const format of this.#spans.keys()) this.#judgeSpan(format);
  }

  #judgeSpan(format: SampleFormat): void {
    const warning = this.#spans.get(format)?.warning();
    if (warning) this.reporter.warn(warning);
    this.#spans.delete(format);
  }

  #convert({ iq: { sample, count, data } }: Stretch, format: SampleFormat, scale: number): Packet {
    const packet = new Packet({ sample, count }, count * BYTES_PER_SAMPLE[format], this.#pool);
    const { bytes, clipped } = encodeSamples(data, format, scale, packet.bytes);
    if (bytes.buffer !== packet.bytes.buffer) copyTo(packet.bytes, bytes);
    if (format === 'cf32') return packet;
    const tally = (this.clipping[format] ??= { samples: 0, clipped: 0 });
    const isScaledForNoise = this.hasNoise && this.scenario.outputScale === undefined;
    const [share, margin] = isScaledForNoise ? [NOISE_CLIP_SHARE, NOISE_CLIP_MARGIN] : [0, 0];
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
    if (tally.samples === 0) this.#spans.set(format, new CodeSpan(format));
    this.#spans.get(format)?.add(bytes);
    tally.samples += count;
    if (tally.samples >= this.scenario.sampleRate) this.#judgeSpan(format);
    tally.clipped += clipped;
    return packet;
  }
}
