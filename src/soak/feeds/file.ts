import { createWriteStream, realpathSync, statfsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { finished } from 'node:stream/promises';
import { FadecastError } from '../../errors.js';
import { BYTES_PER_SAMPLE } from '../../kernels/formats.js';
import { MEGABYTE } from '../decoder/memory.js';
import { fileOffsetOf } from '../decoder/process-tree.js';
import type { Feed, FeedContext } from './feed.js';
import { pump } from './pump.js';

function checkRoom(folder: string, bytes: number): void {
  const { bavail, bsize } = statfsSync(folder);
  if (bytes <= bavail * bsize) return;
  const [needed, free] = [bytes, bavail * bsize].map((size) => Math.round(size / MEGABYTE));
  throw new FadecastError(
    'NO_ROOM',
    `{file} needs ${needed} MB, and ${dirname(folder)} has ${free} MB free. Set TMPDIR to a larger disk, ` +
      'shorten the run, or give the decoder /dev/stdin as its file.',
  );
}

/** Writes the whole signal to a scratch file before the decoder starts. */
export async function fileFeed(context: FeedContext): Promise<Feed> {
  const { spec, sandbox, signal, channel } = context;
  const { format } = spec.settings;
  const { startSample, samples } = spec.window;
  const path = join(realpathSync(sandbox.folder), `signal.${format}`);
  checkRoom(sandbox.folder, samples * BYTES_PER_SAMPLE[format]);
  const file = addAbortSignal(signal, createWriteStream(path));
  const done = pump(context, file, { offeredBytes: 0, blocked: false }).then(() => finished(file.end()));
  await done.finally(() => file.destroy());

  let offset = 0;
  const sample = (): number => channel.sampleAfter(Math.floor(offset / BYTES_PER_SAMPLE[format]));
  return {
    placeholders: { file: path },
    stdin: 'ignore',
    done,
    sample,
    poll(pids) {
      offset = Math.max(offset, fileOffsetOf(pids, path));
      return { progress: offset, waiting: true, ended: true };
    },
    close: async () => ({ sample: sample(), latestSample: startSample + samples, short: false }),
  };
}
