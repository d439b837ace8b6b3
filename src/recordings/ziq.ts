// SatDump's .ziq: "ZIQ_", whether it is compressed and the bits in a component (a byte each), the rate and the
// length of a note (u64 each), the note, then the samples, bare or as a Zstandard stream.
import { findEncoding } from './encodings.js';
import { badRecording, type Bytes, type Layout, runsOf } from './layout.js';

const HEADER_BYTES = 22;

export const isZiq = (head: Buffer): boolean => head.toString('latin1', 0, 4) === 'ZIQ_';

export function readZiq(file: Bytes): Layout {
  const header = Buffer.concat([file.at(0, HEADER_BYTES)], HEADER_BYTES);
  const [isCompressed, bits] = header.subarray(4);
  const encoding = findEncoding({ 8: 'cs8', 16: 'cs16', 32: 'cf32' }[bits] ?? '');
  const offset = HEADER_BYTES + Number(header.readBigUInt64LE(14));
  if (!encoding || isCompressed > 1 || offset > file.size)
    throw badRecording(file.name, 'has a damaged ZIQ header. Copy or record it again.');
  return {
    encoding,
    runs: runsOf(offset, file.size - offset),
    isZstd: isCompressed === 1,
    sampleRateHz: Number(header.readBigUInt64LE(6)) || undefined,
  };
}
