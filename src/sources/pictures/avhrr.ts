// MetOp AVHRR: a packet for each line, with a time stamp and 2,048 pixels of five 10-bit channels. SatDump crashes
// without a few lines from the MHS sounder, so blank ones go between.
import { cycleOf, type Packet, packetUnits } from './cycle.js';
import { BitWriter, dateAt, dayAndMs, packed } from './fields.js';
import type { Imager } from './imager.js';
import { POLAR_ZONE, SCANNER } from './scanner.js';

const AVHRR = { channel: 9, apid: 103, byteCount: 12_960, linesPerS: 6 };
const MHS = { channel: 12, apid: 34, byteCount: 1302, linesPerS: 3 / 8 };
type Instrument = typeof AVHRR;
const BANDS = 5;
/** The pixels follow 14 bytes of time stamp and spares, and 55 words. */
const PIXELS_BIT = 8 * 14 + 10 * 55;
const LINES_PER_CYCLE = 4;

function blankLine({ apid, byteCount, linesPerS }: Instrument, line: number): Packet {
  const [day, ms] = dayAndMs(dateAt(line / linesPerS), Date.UTC(2000, 0));
  return { apid, flags: 3, count: line, data: packed([day, 2], [ms, 4], new Uint8Array(byteCount - 6)) };
}

export const AVHRR_IMAGER: Imager = {
  ...SCANNER,
  label: 'AVHRR scan lines',
  send(picture) {
    const imageLine = (line: number): Packet => {
      const packet = blankLine(AVHRR, line);
      new BitWriter(packet.data, PIXELS_BIT).pixels(picture.row(line % picture.height), 10, BANDS);
      return packet;
    };
    const cycle = cycleOf([
      packetUnits(POLAR_ZONE, { ...MHS, count: 1, make: (line) => blankLine(MHS, line) }),
      packetUnits(POLAR_ZONE, {
        ...AVHRR,
        count: LINES_PER_CYCLE,
        make: (round, line) => imageLine(round * LINES_PER_CYCLE + line),
      }),
    ]);
    return { ...cycle, pictureFrames: cycle.frames * Math.ceil(picture.height / LINES_PER_CYCLE) };
  },
};
