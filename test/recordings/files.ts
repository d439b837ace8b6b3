// Builds files as recorders write them, without the product's own writers.
import { closeSync, ftruncateSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { openRecording } from '../../src/recordings/open-recording.js';
import { scratch } from '../support/cli.js';

export function listener() {
  const [infos, warnings] = [[], []];
  return { infos, warnings, info: (text) => void infos.push(text), warn: (text) => void warnings.push(text) };
}

export function saved(name, bytes, folder = scratch()) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

/** A file of `size` bytes that takes no room: zeros, but for the given [offset, bytes] pieces. */
export function sparse(name, size, pieces) {
  const path = join(scratch(), name);
  const fd = openSync(path, 'w');
  ftruncateSync(fd, size);
  for (const [offset, bytes] of pieces) writeSync(fd, bytes, 0, bytes.length, offset);
  closeSync(fd);
  return path;
}

export async function readAll(input, from = 0, step = 100_000) {
  const values = [];
  for (let iq; (iq = await input.read(from + values.length / 2, step)).length > 0;) {
    for (const value of iq) values.push(value);
  }
  return values;
}

/** What a file reads as. A negative `from` counts from its end. */
export async function read(path, { format = undefined, from = 0, step = undefined } = {}) {
  const reporter = listener();
  const { input, ...recording } = await openRecording(path, { format, reporter });
  try {
    return {
      ...recording,
      iq: await readAll(input, from < 0 ? input.lengthSamples + from : from, step),
      samples: input.lengthSamples,
      rateHz: recording.sampleRates[0]?.valueHz,
      carrierHz: recording.carriers[0]?.valueHz,
      warnings: reporter.warnings,
    };
  } finally {
    await input.close();
  }
}

/** Values as `Buffer.write${type}` stores them, such as Int16LE. */
export function pack(type, values) {
  const width = { Flo: 4, Dou: 8 }[type.slice(0, 3)] ?? Number(/\d+/.exec(type)[0]) / 8;
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((value, index) =>
    width === 3
      ? bytes[`write${type.replace('24', '')}`](value, 3 * index, 3)
      : bytes[`write${type}`](type.startsWith('Big') ? BigInt(value) : value, width * index),
  );
  return bytes;
}

export const cat = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const u16 = (...values) => pack('UInt16LE', values);
export const u32 = (...values) => pack('UInt32LE', values);

export const CODES = [1000, -2000, 32767, -32768, 0, 1, -1, 12345];
export const CS16 = pack('Int16LE', CODES);
export const IQ = CODES.map((code) => code / 32768);

export const chunk = (id, body, size = body.length) =>
  cat(id, u32(size), body, Buffer.alloc(body.length % 2));
export const riff = (...chunks) => cat('RIFF', u32(4 + cat(...chunks).length), 'WAVE', ...chunks);
export const rf64 = (dataBytes, ...chunks) =>
  cat(
    'RF64',
    u32(2 ** 32 - 1),
    'WAVE',
    chunk('ds64', cat(pack('BigUInt64LE', [0, dataBytes, 0]), u32(0))),
    ...chunks,
  );

export function fmt({ tag = 1, channels = 2, rate = 2_400_000, bits = 16, align = 0, extra = cat() } = {}) {
  const frame = (channels * bits) / 8;
  return chunk('fmt ', cat(u16(tag, channels), u32(rate, rate * frame), u16(align || frame, bits), extra));
}

export const binaryAuxi = (carrierHz, bytes = 164) =>
  chunk(
    'auxi',
    cat(u16(2020, 1, 0, 19, 17, 50, 24, 0), Buffer.alloc(16), u32(carrierHz, 999), Buffer.alloc(bytes - 40)),
  );

export function xmlAuxi(carrierHz, encoding = 'utf16le') {
  const xml = `<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="${carrierHz}" SampleRate="1"/></SDR-XML-Root>\0`;
  return chunk('auxi', Buffer.from(xml, encoding));
}

export const sigmfMeta = (global = {}, captures = [{ 'core:sample_start': 0 }]) =>
  JSON.stringify({
    global: { 'core:datatype': 'ci16_le', 'core:version': '1.0.0', ...global },
    captures,
    annotations: [],
  });

export function withChecksum(header) {
  header.fill(' ', 148, 156);
  const sum = header.subarray(0, 512).reduce((total, byte) => total + byte, 0);
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return header;
}

export function tarEntry(name, body, { type = '0', prefix = '', size = undefined } = {}) {
  const bytes = Buffer.from(body);
  const header = Buffer.alloc(512);
  header.write(name, 0, 100);
  header.set(size ?? Buffer.from(bytes.length.toString(8).padStart(11, '0')), 124);
  header.write(type, 156);
  header.write('ustar\x0000', 257);
  header.write(prefix, 345);
  return cat(withChecksum(header), bytes, Buffer.alloc(-bytes.length & 511));
}

export function paxEntry(key, value) {
  const rest = ` ${key}=${value}\n`;
  let length = Buffer.byteLength(rest);
  while (Buffer.byteLength(length + rest) !== length) length++;
  return tarEntry('PaxHeader', length + rest, { type: 'x' });
}

export const tar = (...entries) => cat(...entries, Buffer.alloc(1024));

export function npy(descr, shape, data, { fortran = 'False', version = 1 } = {}) {
  const text = `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': ${shape}, }   \n`;
  return cat([0x93], 'NUMPY', [version, 0], (version === 1 ? u16 : u32)(text.length), text, data);
}

export function sdriq(bits, data) {
  const fields = cat(u32(2_400_000), pack('BigUInt64LE', [7_820_000_000, 1]), u32(bits, 0));
  // A gzip file ends in the CRC-32 of its contents, and their length.
  return cat(fields, gzipSync(fields).subarray(-8, -4), data);
}

export const ziq = (bits, data, { compressed = 0, note = '{}' } = {}) =>
  cat('ZIQ_', [compressed, bits], pack('BigUInt64LE', [2_400_000, note.length]), note, data);

/** A Zstandard frame that is never ended. A block is bytes as they are, or [byte, count]. */
export const zstdFrame = (...blocks) =>
  cat(
    u32(0xfd2fb528),
    [4, 0x48],
    ...blocks.map((block) =>
      Array.isArray(block)
        ? cat(pack('UInt24LE', [8 * block[1] + 2]), [block[0]])
        : cat(pack('UInt24LE', [8 * block.length]), block),
    ),
  );

/** One header of GNU Radio's File Meta Sink, for complex shorts. */
export function gnuRadioHeader(
  dataBytes,
  { rate = 250_000, carrier = undefined, complex = true, tag = 9 } = {},
) {
  const entry = (key, type, value) => cat([tag, 7, 2, 0, key.length], key, [type], value);
  const [int, long, double] = ['Int32BE', 'BigUInt64BE', 'DoubleBE'].map(
    (type) => (value) => pack(type, [value]),
  );
  const extras = cat(carrier ? entry('rx_freq', 4, double(carrier)) : '', [6]);
  return cat(
    entry('strt', 11, long(149 + extras.length)),
    entry('bytes', 11, long(dataBytes)),
    entry('cplx', complex ? 0 : 1, ''),
    entry('type', 3, int(1)),
    entry('size', 3, int(4)),
    entry('rx_time', 12, cat(int(2), [11], long(0), [4], double(0))),
    entry('rx_rate', 4, double(rate)),
    entry('version', 3, int(0)),
    [6],
    extras,
  );
}
