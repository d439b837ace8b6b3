// An imager's data is one cycle of units, such as packets, sent over and over. Each unit begins in a frame of its own.
// So any frame can be made alone, and a lost frame spoils one unit and no more.
import { packed } from './fields.js';

/** What a transfer frame carries: its virtual channel, and the bytes after its header. */
export interface FrameContent {
  channel: number;
  data: Uint8Array;
}

/** `count` like units in a row, of `frames` frames each. `make` gives the bytes after each frame's header. */
export interface Units {
  channel: number;
  count: number;
  frames: number;
  make(cycle: number, unit: number): Uint8Array[];
}

export interface Cycle {
  readonly frames: number;
  frame(index: number): FrameContent;
}

export function cycleOf(parts: readonly Units[]): Cycle {
  const frames = parts.reduce((sum, part) => sum + part.count * part.frames, 0);
  let last: { first: number; channel: number; made: Uint8Array[] } | undefined;
  const unitAt = (index: number): NonNullable<typeof last> => {
    let at = index % frames;
    const part = parts.find((one) => at < one.count * one.frames || ((at -= one.count * one.frames), false))!;
    const made = part.make(Math.floor(index / frames), Math.floor(at / part.frames));
    return { first: index - (at % part.frames), channel: part.channel, made };
  };
  return {
    frames,
    frame(index) {
      if (!last?.made[index - last.first]) last = unitAt(index);
      return { channel: last.channel, data: last.made[index - last.first] };
    },
  };
}

/** A frame's data is `leadBytes` that stay zero or hold a pointer, and then `zoneBytes`. */
export interface Zone {
  leadBytes: number;
  zoneBytes: number;
}

function cut({ leadBytes, zoneBytes }: Zone, bytes: Uint8Array, frames: number): Uint8Array[] {
  const all = new Uint8Array(frames * (leadBytes + zoneBytes));
  return Array.from({ length: frames }, (_, n) => {
    const data = all.subarray(n * (leadBytes + zoneBytes), (n + 1) * (leadBytes + zoneBytes));
    data.set(bytes.subarray(n * zoneBytes, (n + 1) * zoneBytes), leadBytes);
    return data;
  });
}

type UnitsOf<Content> = Pick<Units, 'channel' | 'count'> & {
  byteCount: number;
  make(cycle: number, unit: number): Content;
};

/** Units of a plain bit stream, with zeros between them. */
export function streamUnits(zone: Zone, { byteCount, make, ...units }: UnitsOf<Uint8Array>): Units {
  const frames = Math.ceil(byteCount / zone.zoneBytes);
  return { ...units, frames, make: (cycle, unit) => cut(zone, make(cycle, unit), frames) };
}

/** A CCSDS space packet. `flags` is 1 for a file's first packet, 0 for a middle one, 2 for the last, 3 for a lone one. */
export interface Packet {
  apid: number;
  flags: number;
  count: number;
  data: Uint8Array;
}

const HEADER_BYTES = 6;
const IDLE_APID = 2047;
const NO_HEADER = 2047;

const headerOf = (apid: number, flags: number, count: number, dataBytes: number): Uint8Array =>
  packed([apid, 2], [(flags << 14) | (count % 2 ** 14), 2], [dataBytes - 1, 2]);

/** Packets with `byteCount` bytes of data each, and an idle packet to fill the last frame. */
export function packetUnits(zone: Zone, { byteCount, make, ...units }: UnitsOf<Packet>): Units {
  const { leadBytes, zoneBytes } = zone;
  const end = HEADER_BYTES + byteCount;
  const frames = Math.ceil((end + HEADER_BYTES + 1) / zoneBytes);
  const idle = headerOf(IDLE_APID, 3, 0, frames * zoneBytes - end - HEADER_BYTES);
  const pointerIn = (frame: number): number =>
    frame === 0 ? 0 : frame === Math.floor(end / zoneBytes) ? end % zoneBytes : NO_HEADER;
  return {
    ...units,
    frames,
    make(cycle, unit) {
      const { apid, flags, count, data } = make(cycle, unit);
      const made = cut(zone, packed(headerOf(apid, flags, count, byteCount), data, idle), frames);
      made.forEach((bytes, frame) => bytes.set([pointerIn(frame) >> 8, pointerIn(frame)], leadBytes - 2));
      return made;
    },
  };
}
