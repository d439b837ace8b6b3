import { FadecastError } from '../errors.js';
import { BYTES_PER_SAMPLE, decodeSamples, type SampleFormat } from '../kernels/formats.js';
import { HEADER_BYTES, PROTOCOL_VERSION, readHeader } from './protocol.js';
import type { ErrorMessage, Header, TextMessage } from './protocol.js';

export interface BlockMessage extends Header {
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

/** Reads one connection's messages in order, and throws if a sample is missing that no gap accounts for. */
export class Decoder {
  ended = false;
  #format?: SampleFormat;
  #nextSample?: number;

  decode(data: string | ArrayBuffer): StreamMessage {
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
    if (message.type === 'end') {
      this.#advance(message.sample, 0);
      this.ended = true;
    }
    return message;
  }

  #advance(sample: number, count: number): void {
    if (sample !== (this.#nextSample ?? sample))
      throw broken(`sample ${sample} came in place of ${this.#nextSample}`);
    this.#nextSample = sample + count;
  }

  #block(buffer: ArrayBuffer): BlockMessage {
    const format = this.#format;
    if (!format) throw broken('samples came before hello');
    if (buffer.byteLength < HEADER_BYTES) throw broken('a block has no header');
    const header = readHeader(new Uint8Array(buffer));
    const bytes = new Uint8Array(buffer, HEADER_BYTES);
    if (bytes.length !== header.count * BYTES_PER_SAMPLE[format])
      throw broken("a block's length is not its count");
    this.#advance(header.sample, header.count);
    let data: Float32Array | undefined =
      format === 'cf32' ? new Float32Array(buffer, HEADER_BYTES) : undefined;
    return {
      type: 'block',
      ...header,
      bytes,
      // A receiver that takes the integers as they are pays for no conversion.
      get data() {
        return (data ??= decodeSamples(bytes, format));
      },
    };
  }
}
