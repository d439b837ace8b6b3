import { LONGEST_TIMER_MS } from '../types.js';
import type { Feed, FeedContext } from './feed.js';

export const WEBSOCKET = 'ws';

/** Serves the signal on loopback, as fast as the decoder takes it, from when it connects. */
export async function networkFeed({ spec, emulator, channel }: FeedContext): Promise<Feed> {
  const { via, format, port = 0 } = spec.settings;
  const { startSample, samples } = spec.window;
  // Loaded on use: it takes longer to load than all the rest.
  const { startServer } = await import('../../server/index.js');
  const server = await startServer(emulator, {
    port: via === WEBSOCKET ? port : 0,
    outputs: via === WEBSOCKET ? [] : [{ transport: via, address: port, format }],
    waitFor: 1,
    // It is our watchdog that decides when a decoder has stalled.
    stallMs: LONGEST_TIMER_MS,
  });
  const url = server.status().outputs[0]?.url ?? `${server.url.replace('http', 'ws')}/iq?format=${format}`;
  let sent = 0;
  // The server holds the run until the decoder connects, and it is `done` that reports an error.
  emulator.weather$.subscribe({ next: (event) => channel.addEvent(event), error() {} });
  emulator.iq$.subscribe({ next: (block) => channel.addBlock(block), error() {} });

  return {
    placeholders: { url, port: new URL(url).port },
    stdin: 'ignore',
    done: server.done,
    sample: () => startSample + sent,
    poll() {
      const { sentSamples, clients } = server.status();
      sent = sentSamples;
      const ended = sent >= samples;
      const waiting = ended || clients.length === 0 || clients.some(({ queuedBytes }) => queuedBytes > 0);
      return { progress: sent, waiting, ended };
    },
    async close() {
      sent = server.status().sentSamples;
      await server.close();
      return { sample: startSample + sent, latestSample: startSample + sent, short: sent < samples };
    },
  };
}
