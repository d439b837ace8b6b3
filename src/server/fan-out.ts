import { setImmediate as nextTurn } from 'node:timers/promises';
import { Subscription } from 'rxjs';
import { ENGINE_VERSION, PARTS, PROTOCOL_VERSION } from '../client/protocol.js';
import type { EndMessage, ErrorMessage, Part, SourceDescription } from '../client/protocol.js';
import type { StreamStatus } from '../client/status.js';
import type { Emulator, Step } from '../emulator/types.js';
import { codeOf, messageOf, SILENT, type Reporter } from '../errors.js';
import type { ClientQueue } from './client-queue.js';
import { Converter } from './converter.js';
import * as limits from './limits.js';
import { Refusal } from './refusal.js';
import { Roster } from './roster.js';
import type { Leave, Sink } from './sink.js';
import { sourceForHello } from './source.js';
import { stretchesOf, WANTS, type Stretch } from './stretches.js';

export interface FanOutOptions {
  /** Holds the first sample until this many clients are connected. */
  waitFor?: number;
  /** Makes a paced run wait for its slowest client, and for the first, as one at pace `max` does. */
  lossless?: boolean;
  /** After the last block, how long a client may take nothing before it is cut off. */
  stallMs?: number;
  reporter?: Reporter;
}

const takes = (sink: Sink, part: Part): boolean => sink.stream === part || Boolean(sink.with?.includes(part));

/**
 * Hands one run to every client of every transport. When paced, a slow client loses whole blocks and nobody
 * else notices. At pace `max` nothing is dropped: the run waits for the slowest client, and for the first.
 */
export class FanOut {
  readonly #roster: Roster;
  readonly #converter: Converter;
  /** Samples in a second of wall time; undefined where the run waits for its clients. */
  readonly #pacedRate?: number;
  readonly #stallMs: number;
  readonly #run = new Subscription();
  /** Parts cost time, so each is asked of the emulator only while a client takes it. */
  readonly #wishes = new Map<Part, Subscription>();
  readonly #source: SourceDescription;
  #waitFor: number;
  #scale?: number;
  #nextSample: number;
  #held?: { room: Promise<void>; release: () => void };
  #stopped = false;

  constructor(
    private readonly emulator: Emulator,
    { waitFor = 0, lossless, stallMs, reporter = SILENT }: FanOutOptions = {},
  ) {
    const { pace, snrDb } = emulator.status();
    if (pace !== 'max' && !lossless)
      this.#pacedRate = emulator.scenario.sampleRate * (pace === 'realtime' ? 1 : pace);
    this.#stallMs = stallMs ?? (this.#pacedRate ? limits.PACED_STALL_MS : limits.UNPACED_STALL_MS);
    this.#waitFor = waitFor;
    this.#source = sourceForHello(emulator.scenario);
    this.#nextSample = emulator.startSample;
    this.#converter = new Converter(reporter, emulator.scenario, snrDb !== null);
    this.#roster = new Roster(reporter, () => this.#review());
  }

  get ended(): boolean {
    return this.#run.closed;
  }

  /** Starts the run. Settles when it has ended and every client has gone, and rejects if it failed. */
  async run(): Promise<void> {
    let last: EndMessage | ErrorMessage | undefined;
    try {
      await this.#stream();
    } catch (error) {
      last = { type: 'error', code: codeOf(error) ?? 'FAILED', message: messageOf(error) };
      throw error;
    } finally {
      last ??= { type: 'end', sample: this.#nextSample, reason: this.#stopped ? 'stopped' : 'finished' };
      this.#run.unsubscribe();
      this.#converter.finish();
      await this.#roster.finish(last, this.#stallMs);
    }
  }

  /** Ends the run early. Clients get a moment to take what has been computed. */
  stop(): void {
    this.#stopped = true;
    this.#run.unsubscribe();
    this.#roster.cutOffAfter(limits.STOP_GRACE_MS);
  }

  /** Why a new client cannot join now, if it cannot. */
  refusal(): Refusal | undefined {
    if (this.ended) return new Refusal(410, 'STREAM_ENDED', 'The stream has ended.');
    if (this.#roster.size < limits.MAX_CLIENTS) return undefined;
    const message = `The server has its limit of ${limits.MAX_CLIENTS} clients. Close one first.`;
    return new Refusal(503, 'TOO_MANY_CLIENTS', message);
  }

  /** Adds a client, from the next block on. One that is refused is destroyed. */
  join(sink: Sink): Leave {
    if (this.refusal()) {
      sink.destroy();
      return () => {};
    }
    const client = this.#roster.add(sink);
    for (const part of PARTS) if (takes(sink, part)) this.#wishFor(part);
    this.#greet(client);
    if (this.#roster.size >= this.#waitFor) this.#waitFor = 0;
    this.#review();
    return () => this.#roster.remove(client);
  }

  status(): StreamStatus {
    const needed = Math.max(this.#waitFor, this.#pacedRate === undefined ? 1 : 0);
    return {
      outputScale: this.#scale ?? null,
      waitingFor: this.ended ? 0 : Math.max(0, needed - this.#roster.size),
      clipping: structuredClone(this.#converter.clipping),
      ...this.#roster.status(),
    };
  }

  #stream(): Promise<void> {
    const { emulator } = this;
    return new Promise((resolve, reject) => {
      this.#run.add(() => resolve());
      if (this.ended) return;
      this.#run.add(emulator.addGate(() => this.#gate()));
      this.#run.add(() => this.#held?.release());
      const observer = { next: (step: Step) => this.#step(step), error: reject, complete: resolve };
      this.#run.add(emulator.stepsWith({}).subscribe(observer));
      // The turn lets whoever started the server subscribe before the first block.
      Promise.all([emulator.outputScale(), nextTurn()]).then(([scale]) => {
        this.#scale = scale;
        for (const client of this.#roster) this.#greet(client);
        this.#review();
      }, reject);
    });
  }

  #wishFor(part: Part): void {
    if (this.#wishes.has(part)) return;
    this.#wishes.set(part, this.emulator.stepsWith(WANTS[part]).subscribe({ error() {} }));
    this.#run.add(this.#wishes.get(part));
  }

  #greet(client: ClientQueue): void {
    if (this.#scale === undefined) return;
    client.tell({
      type: 'hello',
      protocol: PROTOCOL_VERSION,
      engine: ENGINE_VERSION,
      sampleRate: this.emulator.scenario.sampleRate,
      format: client.sink.format,
      outputScale: this.#scale,
      seed: this.emulator.scenario.seed,
      state: this.emulator.status().state,
      source: this.#source,
    });
  }

  #hasRoom(): boolean {
    if (this.#scale === undefined || this.#waitFor > 0) return false;
    if (this.#pacedRate !== undefined) return true;
    for (const client of this.#roster) if (client.queuedBytes >= limits.MIN_QUEUE_BYTES) return false;
    return this.#roster.size > 0;
  }

  #gate(): Promise<void> | undefined {
    if (this.#hasRoom()) return undefined;
    if (!this.#held) {
      let release = (): void => {};
      const room = new Promise<void>((resolve) => (release = resolve));
      this.#held = { room, release };
    }
    return this.#held.room;
  }

  #review(): void {
    if (!this.#held || !this.#hasRoom()) return;
    this.#held.release();
    this.#held = undefined;
  }

  #step(step: Step): void {
    for (const stretch of stretchesOf(step, this.emulator)) this.#deliver(stretch);
    for (const [part, wish] of this.#wishes) {
      if ([...this.#roster].some(({ sink }) => takes(sink, part))) continue;
      wish.unsubscribe();
      this.#wishes.delete(part);
    }
  }

  #deliver(stretch: Stretch): void {
    const {
      events,
      iq: { sample, count },
    } = stretch;
    const [fromSample, toSample] = [this.#nextSample, sample + count];
    this.#nextSample = toSample;
    for (const client of this.#roster) {
      const packets = this.#converter.packetsFor(client.sink, stretch, this.#scale ?? 1);
      if (packets.length === 0 && events.length === 0) continue;
      client.push({ fromSample, toSample, count, events, packets });
      if (this.#pacedRate === undefined || count === 0) continue;
      const bytesPerSample = packets.reduce((sum, { bytes }) => sum + bytes.length, 0) / count;
      const slackBytes = limits.QUEUE_SLACK_S * this.#pacedRate * bytesPerSample;
      this.#roster.trim(
        client,
        Math.min(Math.max(slackBytes, limits.MIN_QUEUE_BYTES), limits.MAX_QUEUE_BYTES),
      );
    }
    this.#converter.release();
  }
}
