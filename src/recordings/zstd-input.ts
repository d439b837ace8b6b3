// Samples in a Zstandard stream (RFC 8878). The stream is handed to the decoder one block at a time, so that memory
// stays flat however well it is compressed, and so that a frame that SatDump never ended is read as far as it goes.
import { setImmediate } from 'node:timers/promises';
import { Decompress } from 'fzstd';
import { FadecastError, type Reporter } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import { samplesIn } from './file-input.js';
import { badRecording, type Bytes, type Layout } from './layout.js';
import type { OpenFile } from './open-file.js';

const MAGIC = 0xfd2fb528;
const MAX_BLOCK_BYTES = 2 ** 17;
/** What zstd itself allows by default. */
const MAX_WINDOW_BYTES = 2 ** 27;
/** A read may go back this far without starting from the beginning. */
const KEPT_BYTES = 2 ** 23;
const CHECKSUM_FLAG = 4;
const EMPTY_LAST_BLOCK = Uint8Array.of(1, 0, 0);

const damaged = (file: Bytes, offset: number): FadecastError =>
  badRecording(file.name, `has damaged compressed samples at byte ${offset}. Copy it again.`);

/** The header of the frame at `offset`. */
function frameHeader(file: Bytes, offset: number): Buffer {
  const bytes = Buffer.concat([file.at(offset, 18)], 18);
  if (bytes.readUInt32LE(0) !== MAGIC) throw damaged(file, offset);
  const isSingle = (bytes[4] >> 5) & 1;
  const sizeAt = 6 - isSingle + [0, 1, 2, 4][bytes[4] & 3];
  const sizeBytes = [isSingle, 2, 4, 8][bytes[4] >> 6];
  const contentBytes = bytes
    .subarray(sizeAt, sizeAt + sizeBytes)
    .reduceRight((size, byte) => 256 * size + byte, 0);
  if ((isSingle ? contentBytes : 2 ** (10 + (bytes[5] >> 3))) > MAX_WINDOW_BYTES) {
    const problem = `needs over ${MAX_WINDOW_BYTES / 2 ** 20} MiB to unpack. Save it at a lower level of compression.`;
    throw badRecording(file.name, problem);
  }
  return bytes.subarray(0, sizeAt + sizeBytes);
}

/** The unpacked blocks, in order. It returns how many bytes at the end were too few to make a block. */
export function* unpacked(file: Bytes, offset: number): Generator<Uint8Array, number> {
  const blocks: Uint8Array[] = [];
  while (file.size - offset >= 9) {
    const header = frameHeader(file, offset);
    const checksumBytes = header[4] & CHECKSUM_FLAG;
    const decoder = new Decompress((block) => block.length > 0 && blocks.push(block));
    const push = (bytes: Uint8Array, isEnd = false): void => {
      try {
        decoder.push(bytes, isEnd);
      } catch {
        throw damaged(file, offset);
      }
    };
    header[4] &= ~CHECKSUM_FLAG;
    push(header);
    offset += header.length;
    let isLast = false;
    while (!isLast && offset + 3 <= file.size) {
      const word = file.at(offset, 3).readUIntLE(0, 3);
      const isRepeat = ((word >> 1) & 3) === 1;
      const bytes = 3 + (isRepeat ? 1 : word >> 3);
      if (word >> 3 > MAX_BLOCK_BYTES || word === 0) throw damaged(file, offset);
      if (offset + bytes > file.size) break;
      const block = new Uint8Array(file.at(offset, bytes));
      isLast = (block[0] & 1) === 1;
      block[0] &= ~1;
      push(block);
      offset += bytes;
      yield* blocks.splice(0);
    }
    push(EMPTY_LAST_BLOCK, true);
    yield* blocks.splice(0);
    if (!isLast) break;
    offset += checksumBytes;
  }
  return Math.max(file.size - offset, 0);
}

/** The stream has no index. It is unpacked once to be counted, and again from its start for a seek far back. */
export async function zstdInput(
  file: OpenFile,
  { encoding, runs }: Layout,
  reporter: Reporter,
): Promise<SampleInput> {
  const start = runs[0]?.offset ?? file.size;
  let totalBytes = 0;
  let blocks = unpacked(file, start);
  for (let next = blocks.next(); ; next = blocks.next()) {
    if (next.done) {
      if (next.value > 0)
        reporter.warn(
          `${file.name} ends inside a compressed block, so its last ${next.value} bytes are not read.`,
        );
      break;
    }
    totalBytes += next.value.length;
    // So that Ctrl-C is heard.
    await setImmediate();
  }
  const lengthSamples = samplesIn(file.name, totalBytes, encoding, reporter);
  let kept: { from: number; bytes: Uint8Array }[] = [];
  let end = Infinity;
  let closed = false;
  return {
    kind: 'file',
    lengthSamples,
    async read(firstSample, maxSamples) {
      const { bytesPerSample } = encoding;
      const count = Math.min(maxSamples, KEPT_BYTES / 32, lengthSamples - firstSample);
      if (count <= 0 || closed) return new Float32Array(0);
      const [from, to] = [firstSample * bytesPerSample, (firstSample + count) * bytesPerSample];
      if (from < (kept[0]?.from ?? end)) [blocks, kept, end] = [unpacked(file, start), [], 0];
      while (end < to) {
        const next = blocks.next();
        if (next.done)
          throw new FadecastError('INPUT_CHANGED', `${file.name} changed while it was being read.`, 1);
        kept.push({ from: end, bytes: next.value });
        end += next.value.length;
        while (kept.length > 1 && kept[1].from < to - KEPT_BYTES) kept.shift();
        if (end < from) await setImmediate();
        if (closed) return new Float32Array(0);
      }
      const wanted = kept.filter((block) => block.from < to);
      return encoding.decode(
        Buffer.concat(
          wanted.map((block) => block.bytes.subarray(Math.max(from - block.from, 0), to - block.from)),
        ),
      );
    },
    close() {
      closed = true;
      return file.handle.close();
    },
  };
}
