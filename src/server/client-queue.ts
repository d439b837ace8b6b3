import type { EndMessage, ErrorMessage, EventMessage, GapMessage, TextMessage } from '../client/protocol.js';
import { MAX_GAP_EVENTS, MAX_IN_FLIGHT_BYTES } from './limits.js';
import type { Packet } from './packet.js';
import type { Sink } from './sink.js';

/** What one client is owed for one block. */
export interface Delivery {
  /** Where the block before ended, and where this one does. Between them lie any cut, and then `count` samples. */
  readonly fromSample: number;
  readonly toSample: number;
  readonly count: number;
  readonly events: readonly EventMessage[];
  /** The block comes last, after its parts. */
  readonly packets: readonly Packet[];
}

/** Charged for each message, so that a queue of tiny ones is bounded too. */
const MESSAGE_COST_BYTES = 512;

const costOf = ({ events, packets }: Delivery): number =>
  packets.reduce(
    (sum, { bytes }) => sum + MESSAGE_COST_BYTES + bytes.length,
    events.length * MESSAGE_COST_BYTES,
  );

/**
 * What waits for one client. It is the oldest blocks that are dropped: every queue then points into the same
 * recent stretch of shared packets, so memory does not grow with the number of stalled clients.
 */
export class ClientQueue {
  sentSamples = 0;
  droppedSamples = 0;
  gaps = 0;
  queuedBytes = 0;

  #waiting: Delivery[] = [];
  #inFlightBytes = 0;
  #gap?: GapMessage;
  #gapEvents: EventMessage[] = [];
  #last?: EndMessage | ErrorMessage;
  #pumping = false;
  #open = true;

  /** @param onProgress Called whenever the sink has written something. */
  constructor(
    readonly sink: Sink,
    private readonly onProgress: () => void,
  ) {}

  /** Whether the sink has yet to write something. */
  get busy(): boolean {
    return this.#inFlightBytes > 0;
  }

  tell(message: TextMessage): void {
    this.sink.tell?.(message, this.#track(MESSAGE_COST_BYTES));
  }

  push(delivery: Delivery): void {
    for (const packet of delivery.packets) packet.hold();
    this.#waiting.push(delivery);
    this.queuedBytes += costOf(delivery);
    this.#pump();
  }

  /** Drops whole blocks until the rest fit. The newest always stays, so a gap is followed by a block. */
  trim(limitBytes: number): void {
    while (this.queuedBytes > limitBytes && this.#waiting.length > 1) {
      const { fromSample, toSample, count, events, packets } = this.#shift();
      for (const packet of packets) packet.release();
      if (!this.#gap) this.gaps++;
      const gap = (this.#gap ??= { type: 'gap', sample: fromSample, count: 0 });
      gap.count = toSample - gap.sample;
      this.droppedSamples += count;
      if (events.length > 0) this.#gapEvents = this.#gapEvents.concat(events).slice(-MAX_GAP_EVENTS);
    }
  }

  /** Sends what is waiting, then `last`, then ends the sink. */
  finish(last: EndMessage | ErrorMessage): void {
    this.#last = last;
    this.#pump();
  }

  /** Lets go of everything; the sink hears no more. */
  discard(): void {
    this.#open = false;
    for (const packet of this.#waiting.splice(0).flatMap(({ packets }) => packets)) packet.release();
    this.queuedBytes = 0;
  }

  #shift(): Delivery {
    const delivery = this.#waiting.shift() as Delivery;
    this.queuedBytes -= costOf(delivery);
    return delivery;
  }

  #track(bytes: number, packet?: Packet): () => void {
    this.#inFlightBytes += bytes;
    return () => {
      if (this.sink.borrows) packet?.release();
      this.#inFlightBytes -= bytes;
      this.#pump();
      this.onProgress();
    };
  }

  #pump(): void {
    // A sink may call `done` from inside `send`.
    if (this.#pumping || !this.#open) return;
    this.#pumping = true;
    while (this.#waiting.length > 0 && this.#inFlightBytes < MAX_IN_FLIGHT_BYTES) this.#send(this.#shift());
    if (this.#last && this.#open && !this.busy) {
      this.#open = false;
      this.tell(this.#last);
      this.sink.end(this.#last.type === 'error');
    }
    this.#pumping = false;
  }

  #send({ count, events, packets }: Delivery): void {
    const gap = this.#gap;
    if (gap) {
      for (const message of [gap, ...this.#gapEvents]) this.tell(message);
      this.#gap = undefined;
      this.#gapEvents = [];
    }
    for (const event of events) this.tell(event);
    if (packets.length > 0) this.sentSamples += count;
    for (const packet of packets)
      this.sink.send(
        packet,
        this.#track(MESSAGE_COST_BYTES + packet.bytes.length, packet),
        gap !== undefined,
      );
  }
}
