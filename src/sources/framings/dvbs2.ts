// Frames inside DVB-S2 (ETSI EN 302 307-1), in QPSK. A stream of bytes runs through the data fields of baseband
// frames. For example, GOES GRB is framing: { code: dvbs2-grb, codeRate: 9/10 }.
import { choice, count } from '../../scenario/fields.js';
import type { BitSource } from '../bit-source.js';
import { BitReader } from '../bits/bit-reader.js';
import { crc16, crc8 } from '../coding/crc.js';
import { CODE_RATES, type CodeRate, fecEncoder } from '../coding/dvbs2/fec.js';
import { PHYSICAL_FRAME_BITS, physicalFramer } from '../coding/dvbs2/physical-layer.js';
import type { FrameLayout, FramingKind } from './framing.js';
import { HEADER_BYTES, headerFields, SYNC_MARKER, TransferFrames } from './transfer-frames.js';

const BASEBAND_HEADER_BYTES = 10;
/** By the value of the header's two bits. Any other roll-off is sent as 3. */
const ROLLOFFS = [0.35, 0.25, 0.2];

/** How frames lie in the stream. */
interface Stream {
  frameBytes: number;
  /** A frame ends with a CRC-16 of this many bytes, or none. */
  checkBytes: 0 | 2;
  /** The stream's bytes for each frame, with its marker. */
  unitBytes: number;
  wrap(marked: Uint8Array, index: number): Uint8Array;
  /** The length of a transport packet, or 0 for a continuous stream. */
  packetBytes: number;
}

function basebandHeader(out: Uint8Array, firstByte: number, packetBytes: number, rolloff?: number): void {
  const header = new DataView(out.buffer);
  // One stream, with constant coding.
  header.setUint8(0, (packetBytes ? 0xf0 : 0x70) | (ROLLOFFS.indexOf(rolloff!) & 3));
  header.setUint16(2, 8 * packetBytes);
  header.setUint16(4, 8 * (out.length - BASEBAND_HEADER_BYTES));
  if (packetBytes) {
    header.setUint8(6, 0x47);
    header.setUint16(7, 8 * ((packetBytes - (firstByte % packetBytes)) % packetBytes));
  }
  header.setUint8(9, crc8(out.subarray(0, 9)));
}

function layoutOf(rate: CodeRate, stream: Stream): FrameLayout {
  const { frameBytes, checkBytes, unitBytes, packetBytes } = stream;
  const { modcod, basebandBits } = CODE_RATES[rate];
  const fieldBytes = basebandBits / 8 - BASEBAND_HEADER_BYTES;
  const bitsPerFrame = (unitBytes / fieldBytes) * PHYSICAL_FRAME_BITS;
  // A packet's CRC stands in the place of the next one's sync byte, so the stream begins a byte before the units.
  const leadBytes = packetBytes ? 1 : 0;

  const codedBits = (units: BitReader, rolloff?: number): BitSource => {
    const [encode, writeFrame] = [fecEncoder(rate), physicalFramer(modcod)];
    const baseband = new Uint8Array(basebandBits / 8);
    // Two frames make a whole number of bytes.
    const groupBytes = PHYSICAL_FRAME_BITS / 4;
    const group = (index: number): Uint8Array => {
      const out = new Uint8Array(groupBytes);
      for (const place of [0, 1]) {
        const first = (2 * index + place) * fieldBytes;
        basebandHeader(baseband.fill(0), first, packetBytes, rolloff);
        units.copy(first - leadBytes, first - leadBytes + fieldBytes, baseband, BASEBAND_HEADER_BYTES);
        writeFrame(out, place * PHYSICAL_FRAME_BITS, encode(baseband));
      }
      return out;
    };
    return { groupBytes, group };
  };

  return {
    dataBytes: frameBytes - HEADER_BYTES - checkBytes,
    informationBits: 8 * frameBytes,
    bitsPerFrame,
    create(content, { framing, rolloff }) {
      const frames = new TransferFrames(content, framing?.spacecraft);
      const marked = (index: number): Uint8Array => {
        const bytes = new Uint8Array(SYNC_MARKER.length + frameBytes);
        bytes.set(SYNC_MARKER);
        frames.write(index, bytes, SYNC_MARKER.length);
        if (checkBytes) {
          const check = crc16(bytes.subarray(SYNC_MARKER.length, -checkBytes));
          bytes.set([check >> 8, check], bytes.length - checkBytes);
        }
        return bytes;
      };
      const units = new BitReader({
        groupBytes: unitBytes,
        group: (index) => stream.wrap(marked(index), index),
      });
      return {
        marker: SYNC_MARKER,
        frameBytes,
        recordBytes: SYNC_MARKER.length + frameBytes,
        frame: (index) => marked(index).subarray(SYNC_MARKER.length),
        ...frames.numbering(false),
        bitsPerFrame,
        onAir: (index) => ({
          firstBit: Math.floor((index * unitBytes) / fieldBytes) * PHYSICAL_FRAME_BITS,
          endBit: Math.ceil(((index + 1) * unitBytes + leadBytes) / fieldBytes) * PHYSICAL_FRAME_BITS,
        }),
        bits: codedBits(units, rolloff),
      };
    },
  };
}

const PACKET_BYTES = 188;
const PACKETS_PER_FRAME = 6;
/** A pointer byte, and room for the headers of a datagram, which decoders skip. */
const SECTION_LEAD_BYTES = 41;

/** Six MPEG transport packets, each without its sync byte and followed by its CRC-8. */
function transportPackets(marked: Uint8Array, index: number, pid: number): Uint8Array {
  const bodyBytes = PACKET_BYTES - 4;
  const section = new Uint8Array(PACKETS_PER_FRAME * bodyBytes).fill(0xff, SECTION_LEAD_BYTES);
  section.set(marked, SECTION_LEAD_BYTES);
  const packets = new Uint8Array(PACKETS_PER_FRAME * PACKET_BYTES);
  for (let k = 0; k < PACKETS_PER_FRAME; k++) {
    const packet = packets.subarray(k * PACKET_BYTES, (k + 1) * PACKET_BYTES);
    packet.set([(k === 0 ? 0x40 : 0) | (pid >> 8), pid, 0x10 | ((PACKETS_PER_FRAME * index + k) % 16)]);
    packet.set(section.subarray(k * bodyBytes, (k + 1) * bodyBytes), 3);
    packet[PACKET_BYTES - 1] = crc8(packet.subarray(0, -1));
  }
  return packets;
}

const fields = {
  codeRate: choice(Object.keys(CODE_RATES) as CodeRate[])
    .optional()
    .describe('dvbs2-grb, dvbs2-ts: the LDPC code’s rate; 9/10 and 2/5 if absent.'),
  ...headerFields,
};

export const dvbs2Grb: FramingKind<'dvbs2-grb', typeof fields> = {
  code: 'dvbs2-grb',
  fields,
  defaults: { codeRate: '9/10' },
  sourceTypes: ['qpsk'],
  describe: ({ codeRate }) => `frames in a continuous DVB-S2 stream, rate ${codeRate}`,
  layout: ({ codeRate }) =>
    layoutOf(codeRate!, {
      frameBytes: 2044,
      checkBytes: 2,
      unitBytes: 2048,
      packetBytes: 0,
      wrap: (bytes) => bytes,
    }),
};

const transportFields = {
  ...fields,
  pid: count(32, 8190).optional().describe('dvbs2-ts: the transport packets’ identifier; 3004 if absent.'),
};

export const dvbs2Ts: FramingKind<'dvbs2-ts', typeof transportFields> = {
  code: 'dvbs2-ts',
  fields: transportFields,
  defaults: { codeRate: '2/5', pid: 3004 },
  sourceTypes: ['qpsk'],
  describe: ({ codeRate, pid }) => `frames in a DVB-S2 transport stream, rate ${codeRate}, PID ${pid}`,
  layout: ({ codeRate, pid }) =>
    layoutOf(codeRate!, {
      frameBytes: 1020,
      checkBytes: 0,
      unitBytes: PACKETS_PER_FRAME * PACKET_BYTES,
      packetBytes: PACKET_BYTES,
      wrap: (bytes, index) => transportPackets(bytes, index, pid!),
    }),
};
