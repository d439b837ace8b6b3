// MetOp AVHRR: a packet for each line, with a time stamp and 2,048 pixels of five 10-bit channels. SatDump crashes
// without a few lines from the MHS sounder, and without an orbit, so blank lines and a message with an orbit go between.
import { bzip2 } from './bzip2.js';
import { cycleOf, type Packet, packetUnits, type Units } from './cycle.js';
import { BitWriter, dateAt, dayAndMs, packed } from './fields.js';
import type { Imager } from './imager.js';
import { POLAR_ZONE, scanner } from './scanner.js';

/** `count` lines of each go in one cycle. */
const AVHRR = { channel: 9, apid: 103, byteCount: 12_960, linesPerS: 6, count: 32 };
const MHS = { channel: 12, apid: 34, byteCount: 1302, linesPerS: 3 / 8, count: 4 };
const ASCAT = { channel: 15, apid: 208, byteCount: 654, linesPerS: 1.2, count: 4 };
const ASCAT_BEAMS = 6;
const MESSAGE = { channel: 34, apid: 6, leadBytes: 41, count: 1 };
const BANDS = 5;
/** The pixels follow 14 bytes of time stamp and spares, and 55 words. */
const PIXELS_BIT = 8 * 14 + 10 * 55;

/** A made-up orbit of MetOp's height and inclination, for the date that the imagery begins with. */
const ORBIT_XML =
  '<multi-mission-administrative-message><message satellite="Metop-B" satellite-number="38771">' +
  '<navigation><two-line-elements>' +
  '<line-1>1 38771U 12049A   24170.50000000  .00000000  00000-0  00000-0 0  9991</line-1>' +
  '<line-2>2 38771  98.7000 230.0000 0001000  90.0000  45.0000 14.21500000    10</line-2>' +
  '</two-line-elements></navigation></message></multi-mission-administrative-message>';

function blankLine({ apid, byteCount, linesPerS }: typeof AVHRR, line: number): Packet {
  const [day, ms] = dayAndMs(dateAt(line / linesPerS), Date.UTC(2000, 0));
  return { apid, flags: 3, count: line, data: packed([day, 2], [ms, 4], new Uint8Array(byteCount - 6)) };
}

const blankUnits = (instrument: typeof AVHRR): Units =>
  packetUnits(POLAR_ZONE, { ...instrument, make: (round, line) => blankLine(instrument, round * instrument.count + line) });

export const AVHRR_IMAGER: Imager = {
  ...scanner(2048),
  label: 'AVHRR scan lines',
  send(picture) {
    const data = packed(new Uint8Array(MESSAGE.leadBytes), bzip2(ORBIT_XML));
    const imageLine = (line: number): Packet => {
      const packet = blankLine(AVHRR, line);
      new BitWriter(packet.data, PIXELS_BIT).pixels(picture.row(line % picture.height), 10, BANDS);
      return packet;
    };
    const cycle = cycleOf([
      blankUnits(MHS),
      ...Array.from({ length: ASCAT_BEAMS }, (_, beam) => blankUnits({ ...ASCAT, apid: ASCAT.apid + beam })),
      packetUnits(POLAR_ZONE, { ...MESSAGE, byteCount: data.length, make: () => ({ apid: MESSAGE.apid, flags: 3, count: 0, data }) }),
      packetUnits(POLAR_ZONE, { ...AVHRR, make: (round, line) => imageLine(round * AVHRR.count + line) }),
    ]);
    return { ...cycle, pictureFrames: cycle.frames * Math.ceil(picture.height / AVHRR.count) };
  },
};
