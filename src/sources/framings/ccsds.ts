import { count, flag } from '../../scenario/fields.js';
import { bytesOf } from '../../scenario/files.js';
import { caduBytes, SYNC_MARKER } from '../ccsds/cadu.js';
import { codedFrameBits, framedBits } from '../ccsds/framed-bits.js';
import { COUNTER_MODULUS, HEADER_BYTES, numberedFrames, payloadKey } from '../ccsds/frames.js';
import type { FramingKind } from './framing.js';

const fields = {
  nrzm: flag().optional().describe('ccsds: NRZ-M before the convolutional code.'),
  invertC2: flag().optional().describe('ccsds: inverts the second bit of each coded pair.'),
  interleave: count(1, 8).optional().describe('ccsds: the Reed–Solomon depth; 4 if absent.'),
};

export const ccsds: FramingKind<'ccsds', typeof fields> = {
  code: 'ccsds',
  fields,
  defaults: { nrzm: false, invertC2: false, interleave: 4 },
  describe: ({ interleave, nrzm }) => `CCSDS frames, interleave ${interleave}, ${nrzm ? 'NRZ-M' : 'NRZ-L'}`,
  informationShare: ({ interleave = 4 }) => (223 * interleave) / (255 * interleave + 4) / 2,
  create({ nrzm = false, invertC2 = false, interleave = 4, payload: path }, run) {
    const payload = run.payload ?? (path === undefined ? undefined : bytesOf(run.files, path));
    const options = { key: payloadKey(run.scenario.seed), payload };
    const { frame, frameBytes } = numberedFrames(interleave, options);
    const bitsPerFrame = codedFrameBits(interleave);
    return {
      marker: SYNC_MARKER,
      frameBytes,
      recordBytes: caduBytes(interleave),
      headerBytes: HEADER_BYTES,
      counterModulus: COUNTER_MODULUS,
      frame,
      numberAt(bytes, at, near) {
        if (bytes[at] !== 0x7f || bytes[at + 1] !== 1 || bytes[at + 5] !== 0) return undefined;
        const counter = (bytes[at + 2] << 16) | (bytes[at + 3] << 8) | bytes[at + 4];
        return counter + COUNTER_MODULUS * Math.max(0, Math.round((near - counter) / COUNTER_MODULUS));
      },
      bitsPerFrame,
      onAir: (index) => ({ firstBit: index * bitsPerFrame, endBit: (index + 1) * bitsPerFrame }),
      bits: framedBits({ nrzm, invertC2, interleave }, options),
    };
  },
};
