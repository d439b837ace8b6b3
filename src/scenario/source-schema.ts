import type { z } from 'zod';
import { choice, count, flag, frequency, number, rate, section, text, time } from './fields.js';

const framingSchema = section({
  code: choice(['ccsds']).optional(),
  nrzm: flag().optional(),
  invertC2: flag().optional(),
  interleave: count(1, 8).optional().describe('4 if absent.'),
  payload: text().optional().describe('A file whose bytes fill the frames. Absent, they come from the seed.'),
});

export const sourceSchema = section({
  type: choice(['tone', 'bpsk', 'qpsk', 'oqpsk', 'file', 'stdin', 'uplink']).optional(),
  frequencyHz: frequency().optional().describe('tone: offset from the carrier.'),
  symbolRate: rate(1e-3).optional().describe('Also lets a recording use esN0Db and ebN0Db.'),
  rolloff: number(0.01, 1).optional(),
  framing: framingSchema.optional(),
  path: text().optional().describe('file: relative to the scenario’s folder.'),
  format: text(16).optional().describe('file, stdin, uplink: such as cf32, cs16, cs8 or cu8.'),
  loop: flag().optional().describe('file: start again at the end.'),
  ignoreMetadata: flag().optional().describe('file: the scenario’s rate and carrier outrank the file’s.'),
  tail: time().optional().describe('Silence after the input, to flush a delay or a decoder.'),
  bitsPerSymbol: number(0.001, 16)
    .optional()
    .describe('A recording’s information bits in a symbol, for ebN0Db.'),
});

export type Framing = Required<Omit<z.output<typeof framingSchema>, 'payload'>> & { payload?: string };
export type SourceSettings = z.output<typeof sourceSchema> &
  Required<Pick<z.output<typeof sourceSchema>, 'type'>> & { framing?: Framing };
