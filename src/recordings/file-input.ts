import { FadecastError, type Reporter } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import type { Encoding } from './encodings.js';
import { badRecording, type Layout } from './layout.js';
import type { OpenFile } from './open-file.js';

const MAX_READ_SAMPLES = 2 ** 18;

/** Reads the samples of `layout` anywhere, through one buffer. Closing it closes the file. */
export function fileInput(file: OpenFile, { encoding, runs }: Layout, reporter: Reporter): SampleInput {
  const { bytesPerSample } = encoding;
  // The runs make one stream of bytes, and `starts` holds where each begins in it.
  let totalBytes = 0;
  const starts = runs.map(({ bytes, count }) => (totalBytes += bytes * count) - bytes * count);
  const lengthSamples = samplesIn(file.name, totalBytes, encoding, reporter);

  /** Where a byte of the stream is in the file, and how many follow it there. */
  function locate(position: number): { offset: number; left: number } {
    let index = 0;
    for (let high = runs.length - 1; index < high;) {
      const middle = Math.ceil((index + high) / 2);
      if (starts[middle] <= position) index = middle;
      else high = middle - 1;
    }
    const { offset, bytes, strideBytes } = runs[index];
    const inRun = position - starts[index];
    const inSpan = inRun % bytes;
    return { offset: offset + ((inRun - inSpan) / bytes) * strideBytes + inSpan, left: bytes - inSpan };
  }

  const buffer = Buffer.allocUnsafeSlow(Math.min(lengthSamples, MAX_READ_SAMPLES) * bytesPerSample);
  let closed = false;
  return {
    kind: 'file',
    lengthSamples,
    async read(firstSample, maxSamples) {
      const wanted = Math.min(maxSamples, MAX_READ_SAMPLES, lengthSamples - firstSample) * bytesPerSample;
      if (wanted <= 0) return new Float32Array(0);
      for (let filled = 0; filled < wanted;) {
        if (closed) return new Float32Array(0);
        const { offset, left } = locate(firstSample * bytesPerSample + filled);
        const { bytesRead } = await file.handle.read(buffer, filled, Math.min(left, wanted - filled), offset);
        if (bytesRead === 0) {
          throw new FadecastError('INPUT_CHANGED', `${file.name} became shorter while it was being read.`, 1);
        }
        filled += bytesRead;
      }
      return encoding.decode(buffer.subarray(0, wanted));
    },
    close() {
      closed = true;
      return file.handle.close();
    },
  };
}

/** How many whole samples so many bytes hold. A file with none is refused. */
export function samplesIn(name: string, bytes: number, encoding: Encoding, reporter: Reporter): number {
  const spareBytes = bytes % encoding.bytesPerSample;
  if (bytes === spareBytes) throw badRecording(name, 'is empty: it holds no samples. Record it again.');
  if (spareBytes) reporter.warn(midSample(name, spareBytes, encoding.name));
  return (bytes - spareBytes) / encoding.bytesPerSample;
}

export function midSample(name: string, spareBytes: number, format: string): string {
  const spare = spareBytes === 1 ? 'byte is' : `${spareBytes} bytes are`;
  return `${name} ends mid-sample, so its last ${spare} left out. It was cut short, or it is not ${format}.`;
}
