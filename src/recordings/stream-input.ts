import { Readable } from 'node:stream';
import type { Reporter } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import { containerOf, HEAD_BYTES } from './containers.js';
import { parseEncoding } from './encodings.js';
import { midSample } from './file-input.js';
import { badRecording } from './layout.js';
import { refuseByMagic } from './refusals.js';

export interface StreamOptions {
  /** Any input format. */
  format: string;
  kind: 'pipe' | 'live';
  reporter: Reporter;
}

/**
 * Bare samples from a stream, split anywhere. A chunk is asked for only when the last is used up, which is
 * the back-pressure. A read past the stream's position discards the samples between.
 */
export function openStream(source: AsyncIterable<Uint8Array>, options: StreamOptions): SampleInput {
  const { kind, reporter } = options;
  const encoding = parseEncoding(options.format);
  const { bytesPerSample } = encoding;
  // An error that comes between reads is thrown by the next one.
  if (source instanceof Readable) source.on('error', () => {});
  const chunks = source[Symbol.asyncIterator]();
  let held: Uint8Array = new Uint8Array(0);
  let position = 0;
  let ended = false;
  let interrupt: (() => void) | undefined;

  async function fill(): Promise<void> {
    // The source may reuse its chunk once we ask for the next.
    held = Uint8Array.from(held);
    const chunk = await new Promise<Uint8Array | undefined>((resolve, reject) => {
      interrupt = () => resolve(undefined);
      chunks.next().then(({ done, value }) => resolve(done ? undefined : value), reject);
    });
    if (ended) return;
    if (!chunk) {
      ended = true;
      if (held.length > 0) reporter.warn(midSample('The input', held.length, encoding.name));
      return;
    }
    held = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    if (position === 0) checkStart(Buffer.from(held.subarray(0, HEAD_BYTES)));
  }

  function checkStart(head: Buffer): void {
    const header = containerOf(head)?.header;
    const problem = `begins with a ${header} header, and a stream carries only bare samples. Give the file by its path.`;
    if (kind === 'live') return header ? reporter.warn(`The input ${problem}`) : undefined;
    if (header) throw badRecording('The input', problem);
    refuseByMagic('The input', head);
  }

  function take(maxSamples: number): Uint8Array {
    const count = Math.min(maxSamples, Math.floor(held.length / bytesPerSample));
    const bytes = held.subarray(0, count * bytesPerSample);
    held = held.subarray(bytes.length);
    position += count;
    return bytes;
  }

  return {
    kind,
    async read(firstSample, maxSamples) {
      if (firstSample < position) throw new RangeError(`A stream cannot go back to sample ${firstSample}.`);
      while (!ended) {
        if (held.length < bytesPerSample) await fill();
        else if (position < firstSample) take(firstSample - position);
        else return encoding.decode(take(maxSamples));
      }
      return new Float32Array(0);
    },
    async close() {
      ended = true;
      interrupt?.();
      if (source instanceof Readable) source.destroy();
      // A generator answers only after its pending step, which may never come.
      else chunks.return?.().catch(() => {});
    },
  };
}
