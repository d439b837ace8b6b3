// MetOp AVHRR: a packet for each line, with a time stamp and 2,048 pixels of five 10-bit channels.
import { cycleOf, type Packet, packetUnits } from './cycle.js';
import { BitWriter } from './fields.js';
import type { Imager } from './imager.js';
import { blankLine, fillerUnits, type Instrument } from './metop-filler.js';
import { POLAR_ZONE, scanner } from './scanner.js';

const AVHRR: Instrument = { channel: 9, apid: 103, byteCount: 12_960, linesPerS: 6, count: 32 };
const BANDS = 5;
/** The pixels follow 14 bytes of time stamp and spares, and 55 words. */
const PIXELS_BIT = 8 * 14 + 10 * 55;

export const AVHRR_IMAGER: Imager = {
  ...scanner(2048),
  label: 'AVHRR scan lines',
  send(picture) {
    const make = (round: number, place: number): Packet => {
      const line = round * AVHRR.count + place;
      const packet = blankLine(AVHRR, line);
      new BitWriter(packet.data, PIXELS_BIT).pixels(picture.row(line % picture.height), 10, BANDS);
      return packet;
    };
    const cycle = cycleOf([...fillerUnits(), packetUnits(POLAR_ZONE, { ...AVHRR, make })]);
    return { ...cycle, pictureFrames: cycle.frames * Math.ceil(picture.height / AVHRR.count) };
  },
};
