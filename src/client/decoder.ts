import { FadecastError } from '../errors.js';
import { BYTES_PER_SAMPLE, decodeSamples, type SampleFormat } from '../kernels/formats.js';
import { BIT_INDEX_BYTES, HEADER_BYTES, PROTOCOL_VERSION, readHeader } from './protocol.js';
import type { DropMessage, ErrorMessage, Header, TextMessage } from './protocol.js';

/** What a block has beside its samples, when that was asked for. */
interface Parts {
  /** h and the unfaded signal, as interleaved I, Q. */
  gains?: Float32Array;
  clean?: Float32Array;
  /** The channel bits of the symbols that peak in this block, each 0 or 1, and the index of the first. */
  bits?: Uint8Array;
  firstBit?: number;
}

export interface BlockMessage extends Omit<Header, 'part'>, Parts {
  type: 'block';
  /** Interleaved I, Q with full scale ±1. From an integer format they still carry hello's `outputScale`. */
  readonly data: Float32Array;
  /** The same samples as they were sent. */
  bytes: Uint8Array;
}

export type StreamMessage = BlockMessage | Exclude<TextMessage, ErrorMessage>;

const broken = (what: string): FadecastError =>
  new FadecastError('BAD_STREAM', `The stream does not follow fadecast's protocol: ${what}.`, 1);

function parseText(text: string): TextMessage {
  try {
    const message = JSON.parse(text) as TextMessage;
    if (typeof message.type === 'string') return message;
  } catch {
    // Reported below, like any other text that is no message.
  }
  throw broken('a text message is not a JSON object with a type');
}

function bitsIn(buffer: ArrayBuffer): Required<Pick<Parts, 'bits' | 'firstBit'>> {
  if (buffer.byteLength < HEADER_BYTES + BIT_INDEX_BYTES) throw broken('bits came without their index');
  const firstBit = Number(new DataView(buffer).getBigUint64(HEADER_BYTES, true));
  return { firstBit, bits: new Uint8Array(buffer, HEADER_BYTES + BIT_INDEX_BYTES) };
}

function samplesIn(buffer: ArrayBuffer, { count }: Header, format: SampleFormat): Uint8Array {
  const bytes = new Uint8Array(buffer, HEADER_BYTES);
  if (bytes.length === count * BYTES_PER_SAMPLE[format]) return bytes;
  throw broken("a block's length is not its count");
}

/** Reads one connection's messages in order, and throws if a sample is missing that no gap or drop accounts for. */
export class Decoder {
  ended = false;
  #format?: SampleFormat;
  #nextSample?: number;
  /** Those since the last block. */
  #cuts: DropMessage[] = [];
  #parts: Parts = {};

  /** @param onlyBits The connection is to `/bits`. */
  constructor(private readonly onlyBits = false) {}

  /** Returns nothing for a part, which then comes with its block. */
  decode(data: string | ArrayBuffer): StreamMessage | undefined {
    if (typeof data !== 'string') return this.#block(data);
    const message = parseText(data);
    if (message.type === 'error') throw new FadecastError(message.code, message.message, 1);
    if (message.type === 'hello') {
      if (message.protocol !== PROTOCOL_VERSION)
        throw broken(`it is version ${message.protocol}; update this client`);
      this.#format = message.format;
    }
    // On /events there are no blocks to count.
    if (message.type === 'gap' && this.#nextSample !== undefined)
      this.#advance(message.sample, message.count);
    if (message.type === 'drop' && message.fill === 'cut' && this.#nextSample !== undefined)
      this.#cuts.push(message);
    if (message.type === 'end') {
      this.#advance(message.sample, 0);
      this.ended = true;
    }
    return message;
  }

  #advance(sample: number, count: number): void {
    for (const cut of this.#cuts.splice(0)) {
      const next = this.#nextSample!;
      if (cut.sample <= next && next < sample)
        this.#nextSample = Math.max(next, Math.min(sample, cut.sample + cut.samples));
    }
    if (sample !== (this.#nextSample ?? sample))
      throw broken(`sample ${sample} came in place of ${this.#nextSample}`);
    this.#nextSample = sample + count;
  }

  #block(buffer: ArrayBuffer): BlockMessage | undefined {
    const format = this.#format;
    if (!format) throw broken('samples came before hello');
    if (buffer.byteLength < HEADER_BYTES) throw broken('a block has no header');
    const { part, ...header } = readHeader(new Uint8Array(buffer));
    if (part === 'bits') Object.assign(this.#parts, bitsIn(buffer));
    else if (part)
      this.#parts[part] = new Float32Array(samplesIn(buffer, header, 'cf32').buffer, HEADER_BYTES);
    if (part) return undefined;
    this.#advance(header.sample, header.count);
    if (this.onlyBits) {
      const parts = bitsIn(buffer);
      return { type: 'block', ...header, ...parts, bytes: parts.bits, data: new Float32Array(0) };
    }
    const bytes = samplesIn(buffer, header, format);
    const parts = this.#parts;
    this.#parts = {};
    let data: Float32Array | undefined =
      format === 'cf32' ? new Float32Array(buffer, HEADER_BYTES) : undefined;
    return {
      type: 'block',
      ...header,
      ...parts,
      bytes,
      // A receiver that takes the integers as they are pays for no conversion.
      get data() {
        return (data ??= decodeSamples(bytes, format));
      },
    };
  }
}
