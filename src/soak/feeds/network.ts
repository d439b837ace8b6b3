import { LONGEST_TIMER_MS } from '../types.js';
import { clock } from '../words.js';
import type { Feed, FeedContext } from './feed.js';
import { paceOf, unpacedLossOf, WEBSOCKET } from './routes.js';

/** Serves the signal on loopback from when the decoder connects. Paced or not, it waits for a slow decoder. */
export async function networkFeed({ spec, emulator, channel }: FeedContext): Promise<Feed> {
  const { via, format, port = 0 } = spec.settings;
  // Loaded on use: it takes longer to load than all the rest.
  const { startServer } = await import('../../server/index.js');
  const server = await startServer(emulator, {
    port: via === WEBSOCKET ? port : 0,
    outputs: via === WEBSOCKET ? [] : [{ transport: via, address: port, format }],
    waitFor: 1,
    lossless: true,
    // It is our watchdog that decides when a decoder has stalled.
    stallMs: LONGEST_TIMER_MS,
  });
  const url = server.status().outputs[0]?.url ?? `${server.url.replace('http', 'ws')}/iq?format=${format}`;
  let [sent, connections, lastJoinSample] = [0, 0, 0];
  // The server holds the run until the decoder connects, and it is `done` that reports an error.
  emulator.weather$.subscribe({ next: (event) => channel.addEvent(event), error() {} });
  emulator.iq$.subscribe({ next: (block) => channel.addBlock(block), error() {} });

  /** Whether the decoder has yet to connect, or to take what is ready. */
  const look = (): boolean => {
    const { sentSamples, clients, ...status } = server.status();
    // Two connections at once are sent the same samples.
    sent = Math.min(sentSamples, channel.madeSamples);
    if (status.connections > connections) [connections, lastJoinSample] = [status.connections, status.sample];
    return clients.length === 0 || clients.some(({ queuedBytes }) => queuedBytes > 0);
  };
  const notes = (): string[] => {
    const discards = unpacedLossOf(via);
    const lastJoin = clock(lastJoinSample / spec.scenario.sampleRate);
    const mend =
      paceOf(spec.settings) === 'max'
        ? 'The run was not paced, so its losses may be of that kind. Use --pace realtime.'
        : 'If the decoder cannot keep up, lower --pace.';
    return [
      connections > 1 &&
        `The decoder connected ${connections} times, last by ${lastJoin}. Samples on their way to a connection that closed are lost.`,
      discards !== undefined && `Over ${via}, ${discards}. ${mend}`,
    ].filter((note) => note !== false);
  };

  return {
    placeholders: { url, port: new URL(url).port },
    stdin: 'ignore',
    done: server.done,
    sample: () => channel.sampleAfter(sent),
    poll() {
      const isBehind = look();
      const ended = channel.isAllIn(sent);
      return { progress: sent, waiting: ended || isBehind, ended };
    },
    async close() {
      look();
      const [sample, short] = [channel.sampleAfter(sent), !channel.isAllIn(sent)];
      await server.close();
      return { sample, latestSample: sample, short, notes: notes() };
    },
  };
}
