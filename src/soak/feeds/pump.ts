import type { Writable } from 'node:stream';
import { encodeSamples } from '../../kernels/formats.js';
import type { FeedContext } from './feed.js';

export const BLOCK_SAMPLES = 65_536;

export interface Flow {
  /** Given to the stream, which may not have written them yet. */
  offeredBytes: number;
  /** Whether it is the stream that is being waited for, and not the emulator. */
  blocked: boolean;
}

/** Writes the signal to `stream`, making each block while the last is written. Destroying the stream stops it. */
export async function pump(
  { spec, emulator, channel }: FeedContext,
  stream: Writable,
  flow: Flow,
): Promise<void> {
  const scale = await emulator.outputScale();
  const buffers = [0, 1].map(() => new Uint8Array(4 * BLOCK_SAMPLES));
  let writing: Promise<Error | null | undefined> | undefined;
  const written = async (): Promise<void> => {
    const error = await writing;
    if (error) throw error;
  };
  // A write's error comes to its callback too.
  stream.on('error', () => {});
  for await (const { iq, events } of emulator.steps({ reuse: true })) {
    for (const event of events) channel.addEvent(event);
    channel.addBlock(iq);
    const { bytes } = encodeSamples(iq.data, spec.settings.format, scale, buffers.reverse()[0]);
    await written();
    flow.offeredBytes += bytes.length;
    flow.blocked = true;
    writing = new Promise((resolve) => {
      stream.write(bytes, (error) => {
        flow.blocked = false;
        resolve(error);
      });
    });
  }
  await written();
}
