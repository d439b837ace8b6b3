// NOAA HRPT's minor frames: 11,090 words of ten bits, uncoded. Six words of sync, two of identity and four of time
// code come before the data. The time code numbers the frames, at six a second from the start of day 1.
// For example, source: { type: split-phase, symbolRate: 665.4k, framing: { code: noaa-hrpt } }.
import { writeBits } from '../coding/bytes.js';
import type { Content } from './content.js';
import { backToBack, type Framing, type FramingKind, nearestFrame } from './framing.js';

const WORDS = 11_090;
const FRAME_BITS = 10 * WORDS;
const SYNC_WORDS = [0x284, 0x16f, 0x35c, 0x19d, 0x20f, 0x095];
const HEADER_WORDS = 12;
/** The frame's last four bits are left zero. */
const DATA_BYTES = Math.floor((10 * (WORDS - HEADER_WORDS)) / 8);
const NOAA_18_ADDRESS = 13;
const FRAMES_PER_S = 6;
const FRAMES_PER_DAY = 86_400 * FRAMES_PER_S;
const COUNTER_MODULUS = 365 * FRAMES_PER_DAY;

function headerWords(index: number): number[] {
  const day = 1 + Math.floor((index % COUNTER_MODULUS) / FRAMES_PER_DAY);
  const ms = Math.round(((index % FRAMES_PER_DAY) * 1000) / FRAMES_PER_S);
  const identity = 0x200 | ((1 + (index % 3)) << 7) | (NOAA_18_ADDRESS << 3);
  return [...SYNC_WORDS, identity, 0, day << 1, 0x280 | (ms >> 20), (ms >> 10) & 0x3ff, ms & 0x3ff];
}

function numberAt(bytes: Uint8Array, at: number, near: number): number | undefined {
  const word = (i: number): number => bytes[at + 2 * i] | (bytes[at + 2 * i + 1] << 8);
  if (at + 2 * HEADER_WORDS > bytes.length || !SYNC_WORDS.every((sync, i) => word(i) === sync)) return;
  const ms = ((word(9) & 0x7f) << 20) | (word(10) << 10) | word(11);
  const counter = ((word(8) >> 1) - 1) * FRAMES_PER_DAY + Math.round((ms * FRAMES_PER_S) / 1000);
  return nearestFrame(counter, COUNTER_MODULUS, near);
}

function create(content: Content): Framing {
  const write = (index: number, out: Uint8Array, firstBit: number): Uint8Array => {
    headerWords(index).forEach((word, i) =>
      writeBits(out, firstBit + 10 * i, Uint8Array.of(word >> 2, word << 6)),
    );
    writeBits(out, firstBit + 10 * HEADER_WORDS, content.frame(index).data);
    return out;
  };
  // Two frames make a whole number of bytes.
  const groupBytes = FRAME_BITS / 4;
  return {
    marker: new Uint8Array(),
    // Decoders write each word as 16 bits, the low byte first.
    frameBytes: 2 * WORDS,
    recordBytes: 2 * WORDS,
    headerBytes: 2 * HEADER_WORDS,
    counterModulus: COUNTER_MODULUS,
    frame(index) {
      const packed = new DataView(write(index, new Uint8Array(Math.ceil(FRAME_BITS / 8)), 0).buffer);
      const words = new DataView(new ArrayBuffer(2 * WORDS));
      for (let i = 0, bit = 0; i < WORDS; i++, bit += 10) {
        words.setUint16(2 * i, (packed.getUint16(bit >> 3) >> (6 - (bit & 7))) & 0x3ff, true);
      }
      return new Uint8Array(words.buffer);
    },
    numberAt,
    ...backToBack(FRAME_BITS),
    bits: {
      groupBytes,
      group: (index) => write(2 * index + 1, write(2 * index, new Uint8Array(groupBytes), 0), FRAME_BITS),
    },
  };
}

export const noaaHrpt: FramingKind<'noaa-hrpt', Record<never, never>> = {
  code: 'noaa-hrpt',
  fields: {},
  describe: () => 'uncoded NOAA HRPT minor frames',
  layout: () => ({
    dataBytes: DATA_BYTES,
    informationBits: FRAME_BITS - 10 * SYNC_WORDS.length,
    bitsPerFrame: FRAME_BITS,
    create,
  }),
};
