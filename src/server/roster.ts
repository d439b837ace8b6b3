import type { EndMessage, ErrorMessage } from '../client/protocol.js';
import type { StreamStatus } from '../client/status.js';
import { describeIntake } from '../client/words.js';
import type { Reporter } from '../errors.js';
import { ClientQueue } from './client-queue.js';
import type { Sink } from './sink.js';

interface Entry {
  readonly id: number;
  /** Runs once the stream has ended, and starts over whenever the client takes something. */
  stall?: NodeJS.Timeout;
}

/** Who is connected. It tells the user who comes, falls behind and goes, and sees everyone out at the end. */
export class Roster {
  readonly #entries = new Map<ClientQueue, Entry>();
  readonly #past = { sentSamples: 0, droppedSamples: 0 };
  #lastId = 0;
  #onEmpty?: () => void;

  /** @param onRoom Called when a client has taken something, or has gone. */
  constructor(
    private readonly reporter: Reporter,
    private readonly onRoom: () => void,
  ) {}

  get size(): number {
    return this.#entries.size;
  }

  [Symbol.iterator](): Iterator<ClientQueue> {
    return this.#entries.keys();
  }

  add(sink: Sink): ClientQueue {
    const entry: Entry = { id: ++this.#lastId };
    const client = new ClientQueue(sink, () => {
      entry.stall?.refresh();
      this.onRoom();
    });
    this.#entries.set(client, entry);
    this.reporter.info(
      `client ${entry.id} joined: ${sink.transport} ${sink.address}, ${describeIntake(sink)}`,
    );
    return client;
  }

  remove(client: ClientQueue): void {
    const entry = this.#entries.get(client);
    if (!entry) return;
    this.#entries.delete(client);
    clearTimeout(entry.stall);
    entry.stall = undefined;
    client.discard();
    this.#past.sentSamples += client.sentSamples;
    this.#past.droppedSamples += client.droppedSamples;
    const lost = client.gaps > 0 ? `, ${client.droppedSamples} dropped` : '';
    this.reporter.info(`client ${entry.id} left: ${client.sentSamples} samples sent${lost}`);
    this.onRoom();
    if (this.size === 0) this.#onEmpty?.();
  }

  /** Drops what a client has no room for, with a warning the first time. */
  trim(client: ClientQueue, limitBytes: number): void {
    const gapsBefore = client.gaps;
    client.trim(limitBytes);
    if (gapsBefore > 0 || client.gaps === 0) return;
    const id = this.#entries.get(client)?.id;
    this.reporter.warn(
      `client ${id} is too slow and is losing samples. With --pace max the stream waits for it.`,
    );
  }

  /** Sends everyone the rest and then `last`. Resolves when all have gone or have stalled for `stallMs`. */
  finish(last: EndMessage | ErrorMessage, stallMs: number): Promise<void> {
    return new Promise((resolve) => {
      this.#onEmpty = resolve;
      if (this.size === 0) resolve();
      for (const [client, entry] of this.#entries) {
        entry.stall = setTimeout(() => this.#cutOff(client), stallMs);
        client.finish(last);
      }
    });
  }

  cutOffAfter(delayMs: number): void {
    setTimeout(() => [...this].forEach((client) => this.#cutOff(client)), delayMs).unref();
  }

  status(): Pick<StreamStatus, 'clients' | 'connections' | 'sentSamples' | 'droppedSamples'> {
    const clients = [...this.#entries].map(
      ([{ sink, sentSamples, droppedSamples, gaps, queuedBytes }, { id }]) => {
        const { transport, address, stream = 'iq', format } = sink;
        const parts = sink.with?.length ? { with: sink.with } : {};
        return {
          id,
          transport,
          address,
          stream,
          ...parts,
          format,
          sentSamples,
          droppedSamples,
          gaps,
          queuedBytes,
        };
      },
    );
    const total = (key: 'sentSamples' | 'droppedSamples'): number =>
      clients.reduce((sum, client) => sum + client[key], this.#past[key]);
    return {
      sentSamples: total('sentSamples'),
      droppedSamples: total('droppedSamples'),
      connections: this.#lastId,
      clients,
    };
  }

  #cutOff(client: ClientQueue): void {
    const id = this.#entries.get(client)?.id;
    if (client.busy) this.reporter.warn(`client ${id} was cut off before it had read the end of the stream.`);
    this.remove(client);
    client.sink.destroy();
  }
}
