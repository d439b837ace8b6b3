// What travels on the WebSocket, for both of its ends. See docs/protocol.md.
import type { DropEvent } from '../emulator/types.js';
import type { SampleFormat } from '../kernels/formats.js';

export const PROTOCOL_VERSION = 1;
/** Changes only if a scenario and seed would give other samples. */
export const ENGINE_VERSION = 2;
export const HEADER_BYTES = 16;
const AFTER_GAP_FLAG = 1;
const PART_SHIFT = 8;
/** Between the header and the bits: the index of the first, as a u64. */
export const BIT_INDEX_BYTES = 8;

/** What can travel beside the samples. In the header's flags these are 1, 2 and 3. */
export const PARTS = ['gains', 'clean', 'bits'] as const;
export type Part = (typeof PARTS)[number];

/** The signal before the channel. A tone or an input has only its `type`. */
export interface SourceDescription {
  /** As in the scenario. */
  type: string;
  modulation?: string;
  bitsPerSymbol?: number;
  symbolRate?: number;
  rolloff?: number;
  /** The scenario's `source.framing` without its files' names; null for bits with no frames. */
  framing?: Record<string, unknown> | null;
}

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
  source: SourceDescription;
}

export interface WeatherMessage {
  type: 'weather';
  sample: number;
  state: string;
}

/** The scenario itself loses `samples` samples from `sample` on, for every client and in every replay. */
export type DropMessage = DropEvent;

/** What belongs to a place in the stream. */
export type EventMessage = WeatherMessage | DropMessage;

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

export type TextMessage = HelloMessage | EventMessage | GapMessage | EndMessage | ErrorMessage;

export interface Header {
  /** Index of the first sample. */
  sample: number;
  count: number;
  /** Samples were dropped just before this one. */
  afterGap: boolean;
  /** Set on a message that comes beside a block, and before it. */
  part?: Part;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);

export function writeHeader(message: Uint8Array, header: Header): void {
  const view = viewOf(message);
  view.setBigUint64(0, BigInt(header.sample), true);
  view.setUint32(8, header.count, true);
  const part = header.part ? PARTS.indexOf(header.part) + 1 : 0;
  view.setUint32(12, (part << PART_SHIFT) | (header.afterGap ? AFTER_GAP_FLAG : 0), true);
}

export function readHeader(message: Uint8Array): Header {
  const view = viewOf(message);
  const flags = view.getUint32(12, true);
  const part = PARTS[((flags >> PART_SHIFT) & 0xff) - 1];
  return {
    sample: Number(view.getBigUint64(0, true)),
    count: view.getUint32(8, true),
    afterGap: (flags & AFTER_GAP_FLAG) !== 0,
    ...(part && { part }),
  };
}
