// CCSDS concatenated coding: Reed–Solomon, randomiser, marker, NRZ-M if asked for, and the rate-1/2 code.
// For example, GOES HRIT is framing: { code: ccsds, nrzm: true }.
import { choice, count, flag } from '../../scenario/fields.js';
import { HALF_RATE } from '../coding/convolutional.js';
import { NRZ_M } from '../coding/differential.js';
import { chainLayout } from './chain.js';
import type { FramingKind } from './framing.js';
import { headerFields } from './transfer-frames.js';
import { cadu } from './units.js';

const fields = {
  nrzm: flag().optional().describe('ccsds: NRZ-M before the convolutional code.'),
  invertC2: flag().optional().describe('ccsds: inverts the second bit of each coded pair.'),
  interleave: count(1, 8).optional().describe('ccsds: the Reed–Solomon depth; 4 if absent.'),
  basis: choice(['dual', 'conventional'])
    .optional()
    .describe('ccsds: of the Reed–Solomon code; dual if absent.'),
  ...headerFields,
};

export const ccsds: FramingKind<'ccsds', typeof fields> = {
  code: 'ccsds',
  fields,
  defaults: { nrzm: false, invertC2: false, interleave: 4 },
  imager: 'goes-xrit',
  describe: ({ interleave, nrzm, basis }) =>
    `CCSDS frames, interleave ${interleave}, ${basis ? `${basis} basis, ` : ''}${nrzm ? 'NRZ-M' : 'NRZ-L'}`,
  layout: ({ nrzm, invertC2, interleave, basis }) =>
    chainLayout({
      unit: cadu(interleave, basis),
      differential: nrzm ? NRZ_M : undefined,
      convolutional: { rails: 1, sends: HALF_RATE, invertC2 },
    }),
};
