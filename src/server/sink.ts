import type { StreamName } from '../client/status.js';
import type { Part, TextMessage } from '../client/protocol.js';
import type { SampleFormat } from '../kernels/formats.js';
import type { Packet } from './packet.js';

/**
 * One client, as its transport presents it to the fan-out. A sink needs no rule for slow clients and no
 * bound of its own: until it calls `done`, it gets at most MAX_IN_FLIGHT_BYTES and one block more.
 */
export interface Sink {
  /** `websocket`, or the name of the transport's flag. */
  readonly transport: string;
  /** The peer, for the log and the status. */
  readonly address: string;
  readonly format: SampleFormat;
  /** Default `iq`. */
  readonly stream?: StreamName;
  /** Parts that come before each block of the stream, in this order. */
  readonly with?: readonly Part[];
  /** Set if nothing reads a packet's bytes after its `done`, so that they can be used again. */
  readonly borrows?: boolean;

  /** Sends packets in the order given. Calls `done` once for each, now or later, when it has left or failed. */
  send(packet: Packet, done: () => void, afterGap: boolean): void;
  /** The same for text, where the protocol has any. */
  tell?(message: TextMessage, done: () => void): void;
  /** Everything is `done` and no more will come. Closes gently, and leaves once the peer has it all. */
  end(failed: boolean): void;
  /** Closes at once. The client has already been removed. */
  destroy(): void;
}

/** Takes a client out of the fan-out. Its transport calls this when it has gone; calling it twice is harmless. */
export type Leave = () => void;
