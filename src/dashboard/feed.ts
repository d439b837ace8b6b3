import { Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import type { ServerStatus } from '../client/status.js';
import { messageOf } from '../errors.js';
import type { Site } from '../server/site.js';
import { ConditionsTracker } from './conditions.js';
import { encodeFrame, FRAMES_PER_S, type EndMessage, type StatusMessage } from './messages.js';
import { outlookOf } from './outlook.js';
import { Probe } from './probe.js';
import { Setup } from './setup.js';

/** A page with this much unsent skips frames. */
const MAX_BUFFERED_BYTES = 256 * 1024;
const MAX_LISTED_CLIENTS = 50;
/** The outlook and the states' settings are looked at once in this many frames. */
const SLOW_FRAMES = 8;
const MAX_LAST_SCENARIO_CHARACTERS = 512 * 1024;

function statusMessage(status: ServerStatus, probe: Probe): StatusMessage {
  const clients = status.clients
    .toSorted((a, b) => b.droppedSamples - a.droppedSamples)
    .slice(0, MAX_LISTED_CLIENTS)
    .sort((a, b) => a.id - b.id);
  const figures = probe.figures(status);
  return {
    type: 'status',
    ...status,
    states: undefined,
    clients,
    clientCount: status.clients.length,
    ...figures,
  };
}

/** Sends every open page the same messages. It runs only while there is one. */
export class Feed {
  /** Each page, with the setup that it last got. */
  readonly #pages = new Map<WebSocket, string | undefined>();
  #known?: { conditions: ConditionsTracker; setup: Setup };
  #running?: Subscription;
  #frames = 0;

  constructor(private readonly site: Site) {}

  add(socket: WebSocket): void {
    this.#pages.set(socket, undefined);
    socket.on('close', () => {
      this.#pages.delete(socket);
      if (this.#pages.size === 0) this.#running?.unsubscribe();
    });
    this.#frames = 0;
    if (this.#running?.closed ?? true) this.#running = this.#start();
  }

  #start(): Subscription {
    const { emulator } = this.site;
    this.#known ??= { conditions: new ConditionsTracker(emulator), setup: new Setup(emulator) };
    const probe = new Probe(emulator, this.#known.conditions);
    const timer = setInterval(() => this.#sendFrame(probe), 1000 / FRAMES_PER_S);
    const running = new Subscription(() => clearInterval(timer));
    const end = (error?: string): void => {
      running.unsubscribe();
      this.#sendFrame(probe);
      this.#sendEnd(error);
    };
    running.add(
      emulator.iq$.subscribe({
        next: (block) => probe.add(block),
        error: (error) => end(messageOf(error)),
        complete: end,
      }),
    );
    return running;
  }

  #sendFrame(probe: Probe): void {
    const { conditions, setup } = this.#known!;
    const status = this.site.status();
    conditions.refresh(status);
    const frame = probe.frame(status);
    const message = statusMessage(status, probe);
    const messages = [JSON.stringify(message), frame && encodeFrame(frame)];
    if (this.#frames++ % SLOW_FRAMES === 0) {
      setup.follow(conditions.changes);
      messages.push(JSON.stringify(outlookOf(this.site.emulator, status.sample, message.speed)));
    }
    for (const [socket, setupText] of this.#pages) {
      if (socket.bufferedAmount > MAX_BUFFERED_BYTES) continue;
      if (setupText !== setup.text) socket.send(setup.text);
      this.#pages.set(socket, setup.text);
      for (const data of messages) if (data) socket.send(data);
    }
  }

  #sendEnd(error?: string): void {
    const text = JSON.stringify(this.site.emulator.saveScenario(), null, 2);
    const scenario = text.length <= MAX_LAST_SCENARIO_CHARACTERS ? text : undefined;
    const message = JSON.stringify({ type: 'end', error, scenario } satisfies EndMessage);
    for (const socket of this.#pages.keys()) socket.send(message);
  }
}
