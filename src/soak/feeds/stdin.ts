import { closeSync, constants, openSync, readSync } from 'node:fs';
import { Socket } from 'node:net';
import { codeOf } from '../../errors.js';
import { BYTES_PER_SAMPLE } from '../../kernels/formats.js';
import type { Feed, FeedContext } from './feed.js';
import { pump } from './pump.js';

const { O_NONBLOCK, O_RDONLY, O_WRONLY } = constants;

/** Empties the pipe and counts what was in it. */
function unreadBytes(fd: number): number {
  const buffer = Buffer.allocUnsafe(1 << 16);
  let total = 0;
  try {
    for (let count; (count = readSync(fd, buffer)) > 0;) total += count;
  } catch (error) {
    if (codeOf(error) !== 'EAGAIN') throw error;
  }
  return total;
}

/** The part of the current write that the pipe has not taken. Node's own socket timeout reads this too. */
function queuedBytes(socket: Socket): number {
  return (socket as { _handle?: { writeQueueSize?: number } })._handle?.writeQueueSize ?? 0;
}

/** Feeds a pipe as fast as it is read. We hold a reading end too, to see what the decoder leaves in it. */
export async function stdinFeed(context: FeedContext): Promise<Feed> {
  const { spec, sandbox, channel } = context;
  const { format } = spec.settings;
  const path = sandbox.pipes!.stdin;
  const ourEnd = openSync(path, O_RDONLY | O_NONBLOCK);
  const socket = new Socket({ fd: openSync(path, O_WRONLY | O_NONBLOCK), readable: false });
  const stdin = openSync(path, O_RDONLY);
  const flow = { offeredBytes: 0, blocked: false };
  const takenBytes = (): number => flow.offeredBytes - queuedBytes(socket);
  const samplesIn = (bytes: number): number => Math.floor(bytes / BYTES_PER_SAMPLE[format]);

  return {
    placeholders: {},
    stdin,
    done: pump(context, socket, flow).then(() => void socket.destroy()),
    sample: () => channel.sampleAfter(samplesIn(takenBytes())),
    poll() {
      const ended = socket.destroyed;
      // Opening /dev/stdin waits for a writer, and we may have finished already.
      if (ended) closeSync(openSync(path, O_WRONLY | O_NONBLOCK));
      return { progress: takenBytes(), waiting: ended || flow.blocked, ended };
    },
    async close() {
      const taken = takenBytes();
      socket.destroy();
      const read = samplesIn(taken - unreadBytes(ourEnd));
      const sample = channel.sampleAfter(read);
      closeSync(ourEnd);
      closeSync(stdin);
      return { sample, latestSample: sample + 1, short: !channel.isAllIn(read) };
    },
  };
}
