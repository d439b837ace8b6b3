import type { FileHandle } from 'node:fs/promises';
import { FadecastError, type Reporter } from '../errors.js';
import { BYTES_PER_SAMPLE } from '../kernels/formats.js';
import { type OutputFile, unwritable } from './output-file.js';
import type { Sink, StreamFacts } from './sink.js';

// SDR++ and SatDump parse no chunks: they expect samples at byte 44, or at 80 in RF64.
const [RIFF_HEADER_BYTES, RF64_HEADER_BYTES] = [44, 80];
const MAX_U32 = 0xffffffff;
const MAX_RIFF_DATA_BYTES = MAX_U32 - RIFF_HEADER_BYTES;

/** Refuses what a WAV header cannot say. */
export function checkWav({ format, sampleRateHz }: StreamFacts, reporter: Reporter): void {
  if (format === 'cs8') {
    throw new FadecastError(
      'BAD_FORMAT',
      'An 8-bit WAV file is unsigned, so it cannot hold cs8. Use --format cu8.',
    );
  }
  if (sampleRateHz < 1 || sampleRateHz > MAX_U32) {
    throw new FadecastError(
      'BAD_FORMAT',
      `A WAV header cannot hold a rate of ${sampleRateHz} S/s. Write SigMF.`,
    );
  }
  if (!Number.isInteger(sampleRateHz)) {
    reporter.warn(
      `A WAV header holds whole rates, so it says ${Math.round(sampleRateHz)} S/s. SigMF would keep ${sampleRateHz}.`,
    );
  }
}

/** A `dataBytes` of Infinity marks a stream whose length is not known. */
function wavHeader({ format, sampleRateHz }: StreamFacts, dataBytes: number, rf64: boolean): Buffer {
  const header = Buffer.alloc(rf64 ? RF64_HEADER_BYTES : RIFF_HEADER_BYTES);
  const frameBytes = BYTES_PER_SAMPLE[format];
  const rateHz = Math.round(sampleRateHz);
  const riffBytes = header.length - 8 + dataBytes;
  let at = 0;
  const text = (value: string): number => (at += header.write(value, at));
  const u16 = (value: number): number => (at = header.writeUInt16LE(value, at));
  const u32 = (value: number): number => (at = header.writeUInt32LE(Math.min(value, MAX_U32), at));

  text(rf64 ? 'RF64' : 'RIFF');
  u32(rf64 ? MAX_U32 : riffBytes);
  text('WAVE');
  if (rf64) {
    text('ds64');
    u32(28);
    for (const size of [riffBytes, dataBytes, dataBytes / frameBytes])
      at = header.writeBigUInt64LE(BigInt(size), at);
    u32(0);
  }
  text('fmt ');
  u32(16);
  u16(format === 'cf32' ? 3 : 1);
  u16(2);
  u32(rateHz);
  u32(rateHz * frameBytes);
  u16(frameBytes);
  u16(4 * frameBytes);
  text('data');
  u32(rf64 ? MAX_U32 : dataBytes);
  return header;
}

/** A plain WAV, which becomes RF64 when it passes `maxRiffBytes`, or at once if `expectedBytes` will. */
export function wavSink(
  file: OutputFile,
  facts: StreamFacts,
  expectedBytes: number,
  reporter: Reporter,
  maxRiffBytes = MAX_RIFF_DATA_BYTES,
): Sink {
  const { handle } = file;
  if (!handle) return streamedWavSink(file, facts);
  const announce = (): void =>
    reporter.info(`${file.name} passes 4 GiB, so it is RF64, which SDR++ cannot open.`);
  let rf64 = expectedBytes > maxRiffBytes;
  if (rf64) announce();
  let moveFailure: unknown;
  const dataOffset = (): number => (rf64 ? RF64_HEADER_BYTES : RIFF_HEADER_BYTES);
  return {
    files: [file],
    async write(bytes, dataBytes) {
      if (!rf64 && dataBytes + bytes.length > maxRiffBytes) {
        announce();
        await moveUp(file, handle, dataBytes).catch((error: unknown) => {
          throw (moveFailure = unwritable(file.name, error));
        });
        rf64 = true;
      }
      await file.write(bytes, dataOffset() + dataBytes);
    },
    async seal(dataBytes) {
      if (moveFailure) throw moveFailure;
      await handle.truncate(dataOffset() + dataBytes);
      await file.write(wavHeader(facts, dataBytes, rf64), 0);
    },
  };
}

function streamedWavSink(file: OutputFile, facts: StreamFacts): Sink {
  let header: Promise<void> | undefined;
  const begin = (): Promise<void> => (header ??= file.write(wavHeader(facts, Infinity, false)));
  return { files: [file], write: (bytes) => begin().then(() => file.write(bytes)), seal: begin };
}

/** Moves the samples to make room for the longer header, the last ones first. */
async function moveUp(file: OutputFile, handle: FileHandle, dataBytes: number): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(2 ** 22);
  for (let end = dataBytes; end > 0; end -= buffer.length) {
    const start = Math.max(0, end - buffer.length);
    const { bytesRead } = await handle.read(buffer, 0, end - start, RIFF_HEADER_BYTES + start);
    if (bytesRead !== end - start) throw new Error('it changed while it was being written');
    await file.write(buffer.subarray(0, bytesRead), RF64_HEADER_BYTES + start);
  }
}
