import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { BIT_FORMAT_CHOICES, type BitFormatChoice } from '../analysis/score/formats.js';
import { LiveScore } from '../analysis/score/live.js';
import type { ReceiverStatus } from '../client/status.js';
import { describeScore } from '../client/words.js';
import type { Emulator } from '../emulator/types.js';
import { FadecastError, messageOf, type Reporter } from '../errors.js';
import { didYouMean } from '../scenario/suggest.js';
import { quote } from '../scenario/text.js';
import * as limits from './limits.js';
import { LockEvents } from './lock-events.js';
import { checkQueryKeys } from './query.js';
import { Refusal } from './refusal.js';
import type { SocketRoute } from './router.js';

/** The stream and control get a turn whenever this much has been scored. */
const SLICE_BYTES = 32 * 1024;
const LOOK_MS = 50;
const UNSUPPORTED_DATA = 1003;

function parseBitFormat(text: string): BitFormatChoice {
  const format = BIT_FORMAT_CHOICES.find((name) => name === text);
  if (format) return format;
  throw new FadecastError(
    'BAD_QUERY',
    `${quote(text)} is no format of bits. ${didYouMean(text, BIT_FORMAT_CHOICES)}`,
  );
}

function parseSample(text: string | null): number | undefined {
  if (text === null) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new FadecastError('BAD_QUERY', `sample is the index of a sample, not ${quote(text)}.`);
}

/** `/score`: compares the bits that one receiver sends back with those that were sent. */
export class LiveReceiver implements SocketRoute {
  readonly method = 'WebSocket';
  readonly maxMessageBytes = limits.MAX_UPLINK_MESSAGE_BYTES;
  #score?: LiveScore;
  #connected = false;
  #isClosed = false;
  #locked = false;
  #lockSample: number | null = null;
  /** When its bits last came, in wall time and in the stream. */
  #heard = { ms: 0, sample: 0 };
  #ending?: { sinceMs: number; resolve(): void };

  constructor(
    private readonly emulator: Emulator,
    private readonly reporter: Reporter,
  ) {}

  /** Of the receiver that is connected, or else of the last one. */
  status(): ReceiverStatus | undefined {
    if (!this.#score) return undefined;
    const { bits, errors, slips, sample } = this.#score.snapshot();
    const ber = bits > 0 ? errors / bits : null;
    return {
      connected: this.#connected,
      locked: this.#locked,
      bits,
      errors,
      ber,
      slips,
      sample,
      lockSample: this.#lockSample,
    };
  }

  /** After the last sample: resolves once the receiver has left, or has fallen silent. */
  finish(): Promise<void> {
    return new Promise((resolve) => {
      this.#ending = { sinceMs: performance.now(), resolve };
      if (!this.#connected || this.#isClosed) resolve();
    });
  }

  /** Waits for no more bits. */
  close(): void {
    this.#isClosed = true;
    this.#ending?.resolve();
  }

  admit(query: URLSearchParams): (socket: WebSocket, peer: string) => void {
    checkQueryKeys(query, ['format', 'sample', 'token']);
    if (this.#ending) throw new Refusal(410, 'STREAM_ENDED', 'The stream has ended.');
    if (this.#connected)
      throw new Refusal(409, 'SCORE_BUSY', 'A receiver is being scored already. Close it first.');
    const events = new LockEvents(this.emulator, this.reporter);
    const score = new LiveScore(this.emulator, {
      format: parseBitFormat(query.get('format') ?? 'auto'),
      nearSample: parseSample(query.get('sample')) ?? this.emulator.status().sample,
      onLock: (locked, sample) => {
        if (locked) this.#lockSample = sample;
        this.#setLock(locked, events);
      },
    });
    return (socket, peer) => {
      [this.#score, this.#connected, this.#lockSample] = [score, true, null];
      this.reporter.info(`receiver joined: ${peer}, to be scored`);
      this.#follow(socket, score, events);
    };
  }

  #follow(socket: WebSocket, score: LiveScore, events: LockEvents): void {
    const timer = setInterval(() => this.#look(events), LOOK_MS);
    let queue = Promise.resolve();
    let [waiting, bytesSinceTurn] = [0, 0];
    const take = async (data: Buffer, isBinary: boolean): Promise<void> => {
      if (!isBinary) return this.#answer(socket, data);
      for (let at = 0; at < data.length && !this.#isClosed; at += SLICE_BYTES) {
        this.#heard = { ms: performance.now(), sample: this.emulator.status().sample };
        score.push(data.subarray(at, at + SLICE_BYTES));
        this.#setLock(score.snapshot().locked, events);
        bytesSinceTurn += Math.min(SLICE_BYTES, data.length - at);
        if (bytesSinceTurn < SLICE_BYTES) continue;
        bytesSinceTurn = 0;
        await nextTurn();
      }
    };
    socket.on('message', (data: Buffer, isBinary) => {
      if (waiting++ > 0) socket.pause();
      queue = queue
        .then(() => take(data, isBinary))
        .catch((error: unknown) => {
          if (socket.readyState === socket.OPEN) this.reporter.warn(`the receiver: ${messageOf(error)}`);
          socket.close(UNSUPPORTED_DATA, "Its messages cannot be scored. See the server's log.");
        })
        .then(() => void (--waiting === 0 && socket.resume()));
    });
    socket.on('close', () => {
      void queue.then(() => {
        clearInterval(timer);
        this.#setLock(false, events);
        this.#connected = false;
        this.reporter.info(`receiver left: ${describeScore(this.status()!)}`);
        this.#ending?.resolve();
      });
    });
  }

  #answer(socket: WebSocket, text: Buffer): Promise<void> {
    if (!/^\s*\{\s*"type"\s*:\s*"score"\s*\}\s*$/.test(text.toString('latin1', 0, 100)))
      throw new Error(
        'it sent text. Send bits in binary messages, and {"type":"score"} to ask for the score.',
      );
    return new Promise((resolve) =>
      socket.send(JSON.stringify({ type: 'score', ...this.status() }), () => resolve()),
    );
  }

  /** A receiver that writes nothing while it has no lock is known by its silence. */
  #look(events: LockEvents): void {
    const { sampleRate, source } = this.emulator.scenario;
    const silentMs = performance.now() - Math.max(this.#heard.ms, this.#ending?.sinceMs ?? 0);
    const silentS = (this.emulator.status().sample - this.#heard.sample) / sampleRate;
    const limitS = Math.max(limits.RECEIVER_SILENCE_S, limits.RECEIVER_SILENCE_SYMBOLS / source.symbolRate!);
    if (silentS > limitS && silentMs > 1000 * limits.RECEIVER_SILENCE_S) this.#setLock(false, events);
    const overMs = performance.now() - (this.#ending?.sinceMs ?? Infinity);
    if (silentMs > limits.RECEIVER_END_MS || overMs > limits.UNPACED_STALL_MS) this.#ending?.resolve();
    events.review();
  }

  #setLock(locked: boolean, events: LockEvents): void {
    if (locked === this.#locked) return;
    this.#locked = locked;
    events.set(locked);
  }
}
