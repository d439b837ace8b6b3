// LRIT and HRIT files (CGMS 03): header records and then pixels, in packets that end with a CRC. A picture is a few
// files, one for each segment. The headers have the first packet to themselves, and each line has one of its own.
import { crc16 } from '../coding/crc.js';
import { cycleOf, packetUnits } from './cycle.js';
import { dateAt, packed } from './fields.js';
import type { Imager } from './imager.js';
import type { Rows } from './picture.js';

const ZONE = { leadBytes: 2, zoneBytes: 884 };
const CHANNEL = 13;
/** Each virtual channel has 32 APIDs. */
const APID = 32 * CHANNEL;
const PRIMARY_RECORD_BYTES = 16;

const withCrc = (bytes: Uint8Array): Uint8Array => packed(bytes, [crc16(bytes), 2]);

export function record(type: number, ...body: Parameters<typeof packed>): Uint8Array {
  const bytes = packed(...body);
  return packed([type, 1], [3 + bytes.length, 2], bytes);
}

export interface Segment {
  /** Which sending of the picture this is, and which part of it; both from 0. */
  repeat: number;
  index: number;
  lines: number;
  date: Date;
}

export interface XritForm {
  segments: number;
  isCompressed: boolean;
  /** The records after the image's structure. Their length must be the same for every segment. */
  records(segment: Segment): Uint8Array[];
  encodeLine(row: Uint8Array): Uint8Array;
}

export function sendXrit(picture: Rows, framesPerS: number, form: XritForm): ReturnType<Imager['send']> {
  const { width, height } = picture;
  const lines = height / form.segments;
  const lineBytes = form.encodeLine(new Uint8Array(width)).length;
  const headers = (file: number, pictureS: number): Uint8Array => {
    const repeat = Math.floor(file / form.segments);
    const segment = { repeat, index: file % form.segments, lines, date: dateAt(repeat * pictureS) };
    const structure = record(1, [8, 1], [width, 2], [lines, 2], [Number(form.isCompressed), 1]);
    const others = packed(structure, ...form.records(segment));
    const headerBytes = PRIMARY_RECORD_BYTES + others.length;
    const primary = record(0, [0, 1], [headerBytes, 4], [8 * width * lines, 8]);
    return withCrc(packed([file % 2 ** 16, 2], [8 * (headerBytes + lineBytes * lines), 8], primary, others));
  };
  const cycle = cycleOf([
    packetUnits(ZONE, {
      channel: CHANNEL,
      count: 1,
      byteCount: headers(0, 0).length,
      make: (file) => ({ apid: APID, flags: 1, count: file * (lines + 1), data: headers(file, pictureS) }),
    }),
    packetUnits(ZONE, {
      channel: CHANNEL,
      count: lines,
      byteCount: lineBytes + 2,
      make: (file, line) => ({
        apid: APID,
        flags: line === lines - 1 ? 2 : 0,
        count: file * (lines + 1) + 1 + line,
        data: withCrc(form.encodeLine(picture.row((file % form.segments) * lines + line))),
      }),
    }),
  ]);
  const pictureFrames = form.segments * cycle.frames;
  // Decoders name a picture by its second, and drop or overwrite one whose name they have seen.
  const pictureS: number = Math.max(1, pictureFrames / framesPerS);
  return { ...cycle, pictureFrames };
}
