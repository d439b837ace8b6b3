import type { EmulatorStatus } from '../emulator/types.js';
import type { SampleFormat } from '../kernels/formats.js';
import type { Part } from './protocol.js';

export type StreamName = 'iq' | Part | 'events';

export interface ClientStatus {
  id: number;
  /** `websocket`, or the name of an output's flag. */
  transport: string;
  address: string;
  stream: StreamName;
  /** What it takes beside that, if anything. */
  with?: readonly Part[];
  format: SampleFormat;
  sentSamples: number;
  droppedSamples: number;
  gaps: number;
  queuedBytes: number;
}

export interface StreamStatus {
  /** Null until the input has been measured. */
  outputScale: number | null;
  /** How many more clients the stream is waiting for. */
  waitingFor: number;
  /** For each integer format that a client has asked for: samples converted, and how many clipped. */
  clipping: Partial<Record<SampleFormat, { samples: number; clipped: number }>>;
  /** Totals over every client, past and present. */
  sentSamples: number;
  droppedSamples: number;
  /** How many clients have ever joined. One that connects again counts again. */
  connections: number;
  clients: ClientStatus[];
}

/** How a receiver that sends its bits back is doing. Bits and errors are counted while it has lock. */
export interface ReceiverStatus {
  connected: boolean;
  locked: boolean;
  bits: number;
  errors: number;
  /** Null until there has been lock. */
  ber: number | null;
  slips: number;
  /** Where the last bit that was counted was sent. */
  sample: number;
  /** Where it last gained lock. */
  lockSample: number | null;
}

/** The answer to `GET /api/status`. */
export interface ServerStatus extends EmulatorStatus, StreamStatus {
  sampleRate: number;
  seed: number | string;
  /** The names that the weather can be set to. */
  states: string[];
  /** The receiver that is being scored, or else the last one. */
  receiver?: ReceiverStatus;
  /** The outputs beside the WebSocket. */
  outputs: { transport: string; url: string; format: SampleFormat }[];
}
