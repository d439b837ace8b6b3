import type { Writable } from 'node:stream';
import { BYTES_PER_SAMPLE } from '../../kernels/formats.js';
import type { Feed, FeedContext } from './feed.js';
import { pump } from './pump.js';

/** Feeds the stdin that Node gives a child, where there are no named pipes. What it leaves unread cannot be seen. */
export async function pipedFeed(context: FeedContext): Promise<Feed> {
  const { spec, channel } = context;
  const flow = { offeredBytes: 0, blocked: false };
  const offered = (): number => flow.offeredBytes / BYTES_PER_SAMPLE[spec.settings.format];
  let attach!: (stream: Writable) => void;
  let ended = false;
  const done = new Promise<Writable>((resolve) => (attach = resolve)).then(async (stream) => {
    try {
      await pump(context, stream, flow);
      ended = true;
      stream.end();
    } catch (error) {
      // The decoder has closed its input, and its exit will say why.
      if (stream.writable) throw error;
    }
  });
  const sample = (): number => channel.sampleAfter(offered());
  return {
    placeholders: {},
    stdin: attach,
    done,
    sample,
    poll: () => ({ progress: flow.offeredBytes, waiting: true, ended }),
    close: async () => ({ sample: sample(), latestSample: sample(), short: !ended }),
  };
}
