// The sources whose samples come from outside: a file, a pipe, or a transmitter's WebSocket.
import { flag, number, text, time } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { symbolRate } from './keyed.js';
import type { SourceKind } from './source.js';

const fields = {
  symbolRate,
  format: text(16).optional().describe('file, stdin, uplink: the sample format, such as cf32, cs16 or cu8.'),
  tail: time().optional().describe('Silence after the input, to flush a delay or a decoder.'),
  bitsPerSymbol: number(0.001, 16)
    .optional()
    .describe('A recording’s information bits in a symbol, for ebN0Db.'),
};

const fileFields = {
  path: text().optional().describe('file: the recording, relative to the scenario’s folder.'),
  loop: flag().optional().describe('file: start again at the end.'),
  ignoreMetadata: flag().optional().describe('file: the scenario’s rate and carrier outrank the file’s.'),
  ...fields,
};

export const fileSource: SourceKind<'file', typeof fileFields> = {
  type: 'file',
  label: 'file',
  fields: fileFields,
  resolve(source) {
    if (source.path) return source;
    throw new ScenarioProblem(['source', 'path'], 'a file source needs its path. Add it, or pass --input.');
  },
  describe: ({ path, loop }) => `${path}${loop ? ', again and again' : ''}`,
};

const streamSource = <Type extends string>(type: Type, origin: string): SourceKind<Type, typeof fields> => ({
  type,
  label: type,
  fields,
  describe: ({ format = 'cf32' }) => `${format} samples from ${origin}`,
});

export const stdinSource = streamSource('stdin', 'a pipe');
export const uplinkSource = streamSource('uplink', '/uplink');
