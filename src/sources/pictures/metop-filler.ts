// What MetOp must send beside AVHRR for SatDump to end well: a few blank lines from three more instruments, and an orbit.
import { bzip2 } from './bzip2.js';
import { type Packet, packetUnits, type Units } from './cycle.js';
import { dateAt, dayAndMs, packed } from './fields.js';
import { POLAR_ZONE } from './scanner.js';

export interface Instrument {
  channel: number;
  apid: number;
  byteCount: number;
  linesPerS: number;
  /** Lines in each cycle. */
  count: number;
  /** The bytes that follow the time stamp, if they cannot be zero. */
  opening?: Uint8Array;
}

const MHS: Instrument = { channel: 12, apid: 34, byteCount: 1302, linesPerS: 3 / 8, count: 4 };
const ASCAT_BEAMS = [208, 209, 210, 211, 212, 213].map((apid): Instrument => ({
  channel: 15,
  apid,
  byteCount: 654,
  linesPerS: 1.2,
  count: 4,
}));
/** A counter of 15 marks the last packet of a line. */
const GOME: Instrument = {
  channel: 24,
  apid: 384,
  byteCount: 18_732,
  linesPerS: 1 / 6,
  count: 1,
  opening: packed([15, 22]),
};
const MESSAGE = { channel: 34, apid: 6, leadBytes: 41 };

/** A made-up orbit of MetOp's height and inclination, for the date that the imagery begins with. */
const ORBIT_XML =
  '<multi-mission-administrative-message><message satellite="Metop-B" satellite-number="38771">' +
  '<navigation><two-line-elements>' +
  '<line-1>1 38771U 12049A   24170.50000000  .00000000  00000-0  00000-0 0  9991</line-1>' +
  '<line-2>2 38771  98.7000 230.0000 0001000  90.0000  45.0000 14.21500000    10</line-2>' +
  '</two-line-elements></navigation></message></multi-mission-administrative-message>';

export function blankLine(
  { apid, byteCount, linesPerS, opening = new Uint8Array(0) }: Instrument,
  line: number,
): Packet {
  const [day, ms] = dayAndMs(dateAt(line / linesPerS), Date.UTC(2000, 0));
  const data = new Uint8Array(byteCount);
  data.set(packed([day, 2], [ms, 4], opening));
  return { apid, flags: 3, count: line, data };
}

export function fillerUnits(): Units[] {
  const { channel, apid, leadBytes } = MESSAGE;
  // SatDump parses on until it meets a zero byte.
  const data = packed(new Uint8Array(leadBytes), bzip2(`${ORBIT_XML}\0`));
  return [
    packetUnits(POLAR_ZONE, {
      channel,
      count: 1,
      byteCount: data.length,
      make: () => ({ apid, flags: 3, count: 0, data }),
    }),
    ...[MHS, ...ASCAT_BEAMS, GOME].map((instrument) =>
      packetUnits(POLAR_ZONE, {
        ...instrument,
        make: (round, line) => blankLine(instrument, round * instrument.count + line),
      }),
    ),
  ];
}
