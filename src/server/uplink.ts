import { Readable } from 'node:stream';
import type { WebSocket } from 'ws';
import { FadecastError, SILENT, type Reporter } from '../errors.js';
import { parseEncoding } from '../recordings/encodings.js';
import { openStream } from '../recordings/stream-input.js';
import type { SampleInput } from '../sources/sample-input.js';
import { MAX_UPLINK_MESSAGE_BYTES, UPLINK_BUFFER_BYTES } from './limits.js';
import { checkQueryKeys } from './query.js';
import { Refusal } from './refusal.js';
import type { SocketRoute } from './router.js';

/** Normal, going away, and a close frame with no code. */
const CLEAN_CLOSE_CODES = [1000, 1001, 1005];
const UNSUPPORTED_DATA = 1003;

/**
 * The samples of one transmitter on `/uplink`. Give it to the emulator as its `input` and to the server as its
 * `uplink`. The socket is read only as fast as the emulator reads, and the input ends when the sender closes.
 */
export class Uplink implements SampleInput {
  readonly kind = 'live';
  /** What a sender that names no format sends. */
  readonly format: string;
  readonly #reporter: Reporter;
  readonly #bytes = new Readable({ highWaterMark: UPLINK_BUFFER_BYTES, read: () => this.#socket?.resume() });
  /** Resolves with the first bytes, which settle the sender and its format; with nothing if closed first. */
  readonly #samples: Promise<SampleInput | undefined>;
  #begin: (samples?: SampleInput) => void = () => {};
  #socket?: WebSocket;
  #fault?: string;

  constructor({ format = 'cf32', reporter = SILENT }: { format?: string; reporter?: Reporter } = {}) {
    this.format = parseEncoding(format).name;
    this.#reporter = reporter;
    this.#samples = new Promise((resolve) => (this.#begin = resolve));
  }

  async read(firstSample: number, maxSamples: number): Promise<Float32Array> {
    const iq = (await (await this.#samples)?.read(firstSample, maxSamples)) ?? new Float32Array(0);
    if (iq.length > 0 || this.#fault === undefined) return iq;
    throw new FadecastError(
      'UPLINK_LOST',
      `The uplink broke off at sample ${firstSample}: ${this.#fault}`,
      1,
    );
  }

  async close(): Promise<void> {
    this.#begin();
    await (await this.#samples)?.close();
    this.#bytes.destroy();
    // A paused socket would never read the answer to our close.
    this.#socket?.resume();
  }

  /** As `SocketRoute.admit`. */
  admit(query: URLSearchParams): (socket: WebSocket, peer: string) => void {
    checkQueryKeys(query, ['format', 'token']);
    const format = parseEncoding(query.get('format') ?? this.format).name;
    if (this.#socket) {
      const message = 'The uplink takes one sender, and has it. Start another server for a second.';
      throw new Refusal(409, 'UPLINK_BUSY', message);
    }
    return (socket, peer) => this.#take(socket, peer, format);
  }

  #take(socket: WebSocket, peer: string, format: string): void {
    const reporter = this.#reporter;
    let begun = false;
    let fault: string | undefined;
    this.#socket = socket;
    reporter.info(`uplink joined: ${peer}, sending ${format}`);
    socket.on('message', (data: Buffer, isBinary) => {
      if (fault !== undefined || data.length === 0 || this.#bytes.destroyed) return;
      if (!isBinary) {
        fault = 'it sent text. Send samples in binary messages.';
        return socket.close(UNSUPPORTED_DATA, 'Send samples in binary messages.');
      }
      if (!begun) this.#begin(openStream(this.#bytes, { format, kind: 'live', reporter }));
      begun = true;
      if (!this.#bytes.push(data)) socket.pause();
    });
    socket.on('error', ({ message }) => {
      fault ??= `${message}. Send binary messages of at most ${MAX_UPLINK_MESSAGE_BYTES} bytes.`;
    });
    socket.on('close', (code) => {
      if (this.#bytes.destroyed) return;
      if (!CLEAN_CLOSE_CODES.includes(code)) fault ??= `it closed with code ${code}. Finish with code 1000.`;
      if (begun) {
        reporter.info('uplink left');
        this.#fault = fault;
        this.#bytes.push(null);
      } else {
        reporter.warn(
          `the uplink left before its first sample${fault ? `: ${fault}` : '.'} Waiting for another.`,
        );
        this.#socket = undefined;
      }
    });
  }
}

export function uplinkRoute(uplink: Uplink | undefined): SocketRoute {
  return {
    method: 'WebSocket',
    maxMessageBytes: MAX_UPLINK_MESSAGE_BYTES,
    admit(query) {
      if (uplink) return uplink.admit(query);
      const message = 'This server has another source. Start it with --set source.type=uplink.';
      throw new Refusal(409, 'NO_UPLINK', message);
    },
  };
}
