// SDRangel's .sdriq. Its header is the rate (u32), the carrier and a time (u64 each), the bits in a component and
// a filler (u32 each), and a CRC-32 of all that. It has no magic bytes, so the CRC stands in for them.
import { crc32 } from 'node:zlib';
import { parseEncoding } from './encodings.js';
import { badRecording, type Bytes, type Layout, runsOf } from './layout.js';

const HEADER_BYTES = 32;

export const isSdriq = (head: Buffer): boolean =>
  head.length >= HEADER_BYTES &&
  head.readUInt32LE(20) <= 32 &&
  crc32(head.subarray(0, 28)) === head.readUInt32LE(28);

export function readSdriq(file: Bytes): Layout {
  const header = Buffer.concat([file.at(0, HEADER_BYTES)], HEADER_BYTES);
  const bits = header.readUInt32LE(20);
  if (bits !== 16 && bits !== 24)
    throw badRecording(file.name, `has ${bits}-bit samples, and SDRangel writes 16 or 24. Record it again.`);
  return {
    encoding: parseEncoding(bits === 16 ? 'cs16' : 'cs24in32'),
    runs: runsOf(HEADER_BYTES, file.size - HEADER_BYTES),
    sampleRateHz: header.readUInt32LE(0) || undefined,
    carrierHz: Number(header.readBigUInt64LE(4)) || undefined,
  };
}
