import type { z } from 'zod';
import { allFields } from '../sources/all-fields.js';
import { SOURCE_KINDS } from '../sources/source-kinds.js';
import { choice, section } from './fields.js';

export const sourceSchema = section({
  type: choice(SOURCE_KINDS.map(({ type }) => type))
    .optional()
    .describe('What is sent. Absent: file with a path, qpsk with a symbol rate, bits or frames, else tone.'),
  ...allFields(SOURCE_KINDS),
});

type GivenSource = z.output<typeof sourceSchema>;

export type { FramingSettings as Framing } from '../sources/framings/kinds.js';
export type SourceSettings = GivenSource & Required<Pick<GivenSource, 'type'>>;
