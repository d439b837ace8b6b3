// FY-3 VIRR: a plain bit stream of lines. Each has 60 sync bits, 2,048 pixels of ten 10-bit channels, and a time stamp.
import { cycleOf, streamUnits } from './cycle.js';
import { BitWriter, dateAt, dayAndMs } from './fields.js';
import type { Imager } from './imager.js';
import { POLAR_ZONE, scanner } from './scanner.js';

const CHANNEL = 5;
const LINE_BITS = 208_400;
const SYNC_WORDS = [0x284, 0x16f, 0x35c, 0x19d, 0x20f, 0x095];
const FIRST_BIT = { pixels: 3490, day: 208_344, ms: 208_360 };
const BANDS = 10;
const LINES_PER_S = 6;
/** FY-3C's. FY-3A and B count from 2010, and their twelve bits of days cannot reach the imagery's date. */
const DAY_ZERO_MS = Date.UTC(2018, 2, 30, 12);

function lineOf(row: Uint8Array, line: number): Uint8Array {
  const bytes = new Uint8Array(LINE_BITS / 8);
  SYNC_WORDS.reduce((writer, word) => writer.put(word, 10), new BitWriter(bytes));
  new BitWriter(bytes, FIRST_BIT.pixels).pixels(row, 10, BANDS);
  const [day, ms] = dayAndMs(dateAt(line / LINES_PER_S), DAY_ZERO_MS);
  new BitWriter(bytes, FIRST_BIT.day).put(day % 2 ** 12, 12);
  new BitWriter(bytes, FIRST_BIT.ms).put(ms >> 16, 10).put(ms & 0xffff, 16);
  return bytes;
}

export const VIRR_IMAGER: Imager = {
  ...scanner(2048),
  label: 'VIRR scan lines',
  send(picture) {
    const make = (line: number): Uint8Array => lineOf(picture.row(line % picture.height), line);
    const cycle = cycleOf([
      streamUnits(POLAR_ZONE, { channel: CHANNEL, count: 1, byteCount: LINE_BITS / 8, make }),
    ]);
    return { ...cycle, pictureFrames: cycle.frames * picture.height };
  },
};
