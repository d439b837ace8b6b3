// What travels on the WebSocket, for both of its ends. See docs/protocol.md.
import type { SampleFormat } from '../kernels/formats.js';

export const PROTOCOL_VERSION = 1;
/** Changes only if a scenario and seed would give other samples. */
export const ENGINE_VERSION = 1;
export const HEADER_BYTES = 16;
const AFTER_GAP_FLAG = 1;

export interface HelloMessage {
  type: 'hello';
  protocol: number;
  engine: number;
  sampleRate: number;
  format: SampleFormat;
  /** Integer samples are y times this. It does not apply to cf32. */
  outputScale: number;
  seed: number | string;
  state: string;
}

export interface WeatherMessage {
  type: 'weather';
  sample: number;
  state: string;
}

/** This client was too slow, and will never get `count` samples from `sample` on. */
export interface GapMessage {
  type: 'gap';
  sample: number;
  count: number;
}

export interface EndMessage {
  type: 'end';
  /** One past the stream's last sample. */
  sample: number;
  reason: 'finished' | 'stopped';
}

/** Takes the place of `end` when the run fails. */
export interface ErrorMessage {
  type: 'error';
  code: string;
  message: string;
}

export type TextMessage = HelloMessage | WeatherMessage | GapMessage | EndMessage | ErrorMessage;

export interface Header {
  /** Index of the first sample. */
  sample: number;
  count: number;
  /** Samples were dropped just before this one. */
  afterGap: boolean;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);

export function writeHeader(message: Uint8Array, header: Header): void {
  const view = viewOf(message);
  view.setBigUint64(0, BigInt(header.sample), true);
  view.setUint32(8, header.count, true);
  view.setUint32(12, header.afterGap ? AFTER_GAP_FLAG : 0, true);
}

export function readHeader(message: Uint8Array): Header {
  const view = viewOf(message);
  return {
    sample: Number(view.getBigUint64(0, true)),
    count: view.getUint32(8, true),
    afterGap: (view.getUint32(12, true) & AFTER_GAP_FLAG) !== 0,
  };
}
