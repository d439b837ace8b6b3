// FY-3 MERSI: a plain bit stream. Each sweep of the mirror is a head with the time, then 40 lines of each fine channel
// and 10 of each coarse one, in 12 bits. The first fine channel carries the picture, and the others are blank.
import { cycleOf, streamUnits, type Units } from './cycle.js';
import { BitWriter, dateAt, dayAndMs } from './fields.js';
import type { Imager } from './imager.js';
import { POLAR_ZONE, scanner } from './scanner.js';

const CHANNEL = 3;
const LINES = { fine: 40, coarse: 10 };
const SWEEP_S = 1.5;
const HEAD_SYNC = [0x55aa55, 0xaa55aa];
const HEAD_SYNC_BITS = 48;
const LINE_SYNC = [0x7ff, 0x8004];
const LINE_SYNC_BITS = 28;

/** Lengths are in bits, and begin after the sync. */
interface Layout {
  label: string;
  channels: { fine: number; coarse: number };
  finePixels: number;
  bits: { head: number; fine: number; coarse: number; toPixels: number };
  ticksPerMs: number;
}

function headOf({ bits, ticksPerMs }: Layout, sweep: number): Uint8Array {
  const bytes = new Uint8Array((HEAD_SYNC_BITS + bits.head) / 8);
  const [day, ms] = dayAndMs(dateAt(sweep * SWEEP_S), Date.UTC(2000, 0, 1, 12));
  const ticks = ms * ticksPerMs;
  const out = new BitWriter(bytes).put(HEAD_SYNC[0], 24).put(HEAD_SYNC[1], 24);
  // The time is six bytes, sent as two groups of three with the last of each first.
  out.position += 64;
  out
    .put((ticks >> 8) & 0xf, 4)
    .put(ticks & 0xff, 8)
    .put((ticks >> 16) & 0xff, 8)
    .put((ticks >> 12) & 0xf, 4);
  out
    .put(day & 0xf, 4)
    .put(ticks >> 24, 8)
    .put(day >> 8, 8)
    .put((day >> 4) & 0xf, 4);
  return bytes;
}

function mersi(layout: Layout): Imager {
  const { channels, bits, finePixels } = layout;
  const fineLines = LINES.fine * channels.fine;
  return {
    ...scanner(finePixels / 4),
    label: `${layout.label} scan lines`,
    send(picture) {
      const lineBytes = (lineBits: number): number => Math.ceil((LINE_SYNC_BITS + lineBits) / 8);
      const lineOf = (lineBits: number, number: number, sweep: number): Uint8Array => {
        const bytes = new Uint8Array(number < LINES.fine ? lineBytes(lineBits) : 8);
        new BitWriter(bytes).put(LINE_SYNC[0], 12).put(LINE_SYNC[1], 16).put(number, 10);
        // A pixel of the picture is 4 by 4 fine ones.
        const row =
          number < LINES.fine && picture.row((sweep * LINES.coarse + (number >> 2)) % picture.height);
        if (row) new BitWriter(bytes, LINE_SYNC_BITS + bits.toPixels).pixels(row, 12, 4);
        return bytes;
      };
      const lines = (lineBits: number, first: number, count: number): Units =>
        streamUnits(POLAR_ZONE, {
          channel: CHANNEL,
          count,
          byteCount: lineBytes(lineBits),
          make: (sweep, line) => lineOf(lineBits, first + line, sweep),
        });
      const headBytes = (HEAD_SYNC_BITS + bits.head) / 8;
      const cycle = cycleOf([
        streamUnits(POLAR_ZONE, {
          channel: CHANNEL,
          count: 1,
          byteCount: headBytes,
          make: (sweep) => headOf(layout, sweep),
        }),
        lines(bits.fine, 0, fineLines),
        lines(bits.coarse, fineLines, LINES.coarse * channels.coarse),
      ]);
      return { ...cycle, pictureFrames: cycle.frames * Math.ceil(picture.height / LINES.coarse) };
    },
  };
}

export const MERSI_1 = mersi({
  label: 'MERSI-1',
  channels: { fine: 5, coarse: 15 },
  finePixels: 8192,
  bits: { head: 206_048, fine: 99_120, coarse: 25_392, toPixels: 742 },
  ticksPerMs: 1,
});
export const MERSI_2 = mersi({
  label: 'MERSI-2',
  channels: { fine: 6, coarse: 19 },
  finePixels: 8192,
  bits: { head: 1_329_256, fine: 98_856, coarse: 25_128, toPixels: 478 },
  ticksPerMs: 1,
});
export const MERSI_3 = mersi({
  label: 'MERSI-3',
  channels: { fine: 6, coarse: 19 },
  finePixels: 8192,
  bits: { head: 1_329_256, fine: 98_904, coarse: 25_176, toPixels: 526 },
  ticksPerMs: 10,
});
export const MERSI_LL = mersi({
  label: 'MERSI-LL',
  channels: { fine: 2, coarse: 16 },
  finePixels: 6144,
  bits: { head: 419_176, fine: 74_976, coarse: 19_680, toPixels: 1174 },
  ticksPerMs: 10,
});
