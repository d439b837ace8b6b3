// GOES-R HRIT: the full disc in ABI channel 13. The lines are marked as Rice-coded, since only then do decoders count
// packets and keep their place after a loss.
import { BitWriter, dayAndMs, type Field } from './fields.js';
import { type Imager, within } from './imager.js';
import type { Size } from './picture.js';
import { discCard } from './test-card.js';
import { record, type Segment, sendXrit } from './xrit.js';

const SIDE_PIXELS = { card: 800, most: 5424 };
const MAX_SEGMENTS = 16;
const BLOCK_PIXELS = 16;
/** Szip's options: the most significant bit first, and no predictor. */
const RICE_FLAGS = 17;
/** CGMS scale factor, in pixels for 2¹⁶ degrees of scan, of a disc that is one pixel wide. */
const SCALE_PER_PIXEL = 3765;

/** CCSDS 121: a block that opens with the bits 111 holds its pixels as they are. */
function riceLine(row: Uint8Array): Uint8Array {
  const blocks = Math.ceil(row.length / BLOCK_PIXELS);
  const bytes = new Uint8Array(Math.ceil((blocks * (3 + 8 * BLOCK_PIXELS)) / 8));
  const writer = new BitWriter(bytes);
  for (let x = 0; x < row.length; x += BLOCK_PIXELS)
    writer.put(7, 3).pixels(row.subarray(x, x + BLOCK_PIXELS), 8, 1);
  return bytes;
}

/** Year, day of the year, hour, minute, second and tenth. */
function stampOf(date: Date): string {
  const [day] = dayAndMs(date, Date.UTC(date.getUTCFullYear(), 0, 0));
  const clock = date.toISOString().slice(11, 21).replace(/\D/g, '');
  return `${date.getUTCFullYear()}${String(day).padStart(3, '0')}${clock}`;
}

function records({ width, height }: Size, { repeat, index, lines, date }: Segment): Uint8Array[] {
  const words = (byteCount: number, ...values: number[]): Field[] =>
    values.map((value) => [value, byteCount]);
  const [scale, stamp] = [SCALE_PER_PIXEL * width, stampOf(date)];
  const [day, ms] = dayAndMs(date, Date.UTC(1958, 0));
  const about = 'Satellite=G16;Instrument=ABI;Channel=13;Region=Full Disk;Segmented=yes';
  return [
    record(2, 'geos(-75.0)'.padEnd(32), ...words(4, scale, scale, width >> 1, (height >> 1) - index * lines)),
    record(4, `OR_ABI-L2-CMIPF-M6C13_G16_s${stamp}_e${stamp}_c${stamp}.lrit`),
    record(5, [0x40, 1], [day, 2], [ms, 4]),
    record(6, `Time of frame start=${date.toISOString().slice(0, 21)}Z;${about}`),
    record(128, ...words(2, (repeat % 0xffff) + 1, index, 0, index * lines, height / lines, width, height)),
    record(129, 'NOAA', ...words(2, 16, 13, 0), [1, 1]),
    record(131, [RICE_FLAGS, 2], [BLOCK_PIXELS, 1], [1, 1]),
  ];
}

export const GOES_IMAGER: Imager = {
  label: 'ABI full-disc files',
  fits: `at most ${SIDE_PIXELS.most} pixels a side`,
  fit: (size) => within(SIDE_PIXELS.most, size),
  testCard: () => discCard(SIDE_PIXELS.card, -75),
  send(picture, framesPerS) {
    // Segments must be equally high.
    let segments = MAX_SEGMENTS;
    while (picture.height % segments !== 0) segments--;
    return sendXrit(picture, framesPerS, {
      segments,
      isCompressed: true,
      records: (segment) => records(picture, segment),
      encodeLine: riceLine,
    });
  },
};
