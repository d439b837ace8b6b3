import { badRecording, type Bytes, type Span } from './layout.js';

export const MAX_TAR_ENTRIES = 10_000;
const MAX_EXTENDED_HEADER_BYTES = 65_536;
const BLOCK_BYTES = 512;

export interface TarEntry extends Span {
  path: string;
}

export const tarPadding = (bytes: number): number => (BLOCK_BYTES - (bytes % BLOCK_BYTES)) % BLOCK_BYTES;

export function isTar(head: Buffer): boolean {
  return head.length >= BLOCK_BYTES && numberIn(head.subarray(148, 156)) === checksum(head);
}

/** The plain files of a ustar, pax or GNU archive. Links are left out, and nothing is ever unpacked. */
export function listTar(file: Bytes): TarEntry[] {
  const entries: TarEntry[] = [];
  let next: { path?: string; size?: number } = {};
  for (let offset = 0, seen = 0; ; seen++) {
    const header = file.at(offset, BLOCK_BYTES);
    if (header.length < BLOCK_BYTES || header.every((byte) => byte === 0)) return entries;
    if (seen === MAX_TAR_ENTRIES) {
      throw badRecording(file.name, `has more than ${MAX_TAR_ENTRIES} entries. Unpack it with tar -xf.`);
    }
    const type = String.fromCharCode(header[156]);
    const extended = type === 'x' || type === 'L';
    const bytes = (extended ? undefined : next.size) ?? numberIn(header.subarray(124, 136));
    const sane = Number.isSafeInteger(bytes) && !(extended && bytes > MAX_EXTENDED_HEADER_BYTES);
    if (!isTar(header) || !sane) {
      throw badRecording(file.name, `has a damaged tar header at byte ${offset}. Copy it again.`);
    }
    offset += BLOCK_BYTES;
    if (offset + bytes > file.size) {
      throw badRecording(
        file.name,
        `is cut short: ${offset + bytes - file.size} bytes are missing. Copy it again.`,
      );
    }
    if (type === 'x') next = { ...next, ...readPax(file.at(offset, bytes)) };
    else if (type === 'L') next.path = textIn(file.at(offset, bytes));
    else {
      if (type === '0' || type === '\0') entries.push({ path: next.path ?? pathIn(header), offset, bytes });
      next = {};
    }
    offset += bytes + tarPadding(bytes);
  }
}

/** The pax and ustar headers of one file. Their length does not depend on `bytes`, so they can be rewritten. */
export function tarHeader(path: string, bytes: number): Buffer {
  const pax = Buffer.from(paxLine('path', path) + paxLine('size', String(bytes).padStart(16, '0')));
  return Buffer.concat([
    ustarHeader('PaxHeader', pax.length, 'x'),
    pax,
    Buffer.alloc(tarPadding(pax.length)),
    ustarHeader(path, bytes < 8 ** 11 ? bytes : 0, '0'),
  ]);
}

export const tarEnd = (): Buffer => Buffer.alloc(2 * BLOCK_BYTES);

function ustarHeader(path: string, bytes: number, type: string): Buffer {
  const header = Buffer.alloc(BLOCK_BYTES);
  const octal = (value: number, at: number, digits: number): number =>
    header.write(value.toString(8).padStart(digits, '0'), at);
  header.write(path, 0, 100);
  octal(0o644, 100, 7);
  octal(0, 108, 7);
  octal(0, 116, 7);
  octal(bytes, 124, 11);
  octal(Math.floor(Date.now() / 1000), 136, 11);
  header.write(type, 156);
  header.write('ustar\x0000', 257);
  octal(checksum(header), 148, 7);
  return header;
}

/** A line begins with its own length, digits included. */
function paxLine(key: string, value: string): string {
  const rest = ` ${key}=${value}\n`;
  const bytes = Buffer.byteLength(rest);
  return `${bytes + String(bytes + String(bytes).length).length}${rest}`;
}

function readPax(body: Buffer): { path?: string; size?: number } {
  const fields: { path?: string; size?: number } = {};
  for (let at = 0, length; (length = parseInt(body.toString('latin1', at, at + 8))) > 0; at += length) {
    const [, key, value] = /^\d+ (path|size)=(.*)\n$/s.exec(body.toString('utf8', at, at + length)) ?? [];
    if (key === 'path') fields.path = value;
    if (key === 'size') fields.size = /^\d+$/.test(value) ? Number(value) : NaN;
  }
  return fields;
}

/** The sum of the header's bytes, with its own field counted as spaces. */
function checksum(header: Buffer): number {
  return header
    .subarray(0, BLOCK_BYTES)
    .reduce((sum, byte, at) => sum + (at >= 148 && at < 156 ? 32 : byte), 0);
}

/** Octal text, or GNU's big-endian binary after a byte 0x80. */
function numberIn(field: Buffer): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((value, byte) => value * 256 + byte, 0);
  const text = textIn(field).trim();
  return /^[0-7]+$/.test(text) ? parseInt(text, 8) : NaN;
}

const textIn = (field: Buffer): string => field.toString('utf8').split('\0', 1)[0];

function pathIn(header: Buffer): string {
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textIn(header.subarray(345, 500)) : '';
  return (prefix && `${prefix}/`) + textIn(header.subarray(0, 100));
}
