import { expect, test } from 'vitest';
import { byState, file, list, parseAt, section, shorthand, text } from '../../src/scenario/fields.js';
import { bytesOf, filesNamedIn, samplesOf } from '../../src/scenario/files.js';

test('a key that is a file is found wherever it stands', () => {
  const schema = section({
    note: text(),
    bits: file({ orOneOf: ['prbs9'] }).describe('Described.'),
    others: list(section({ path: file({ as: 'samples', maxBytes: 8 }).optional() }), 9).optional(),
    states: byState(shorthand('path', section({ path: file({ as: 'path' }) }))),
  });
  const found = (bits) =>
    filesNamedIn(
      schema,
      parseAt(schema, { note: 'n', bits, others: [{}, { Path: 'b' }], states: { 'x.y': 'c' } }),
    );
  expect(found('a')).toMatchObject([
    { key: ['bits'], path: 'a', as: 'bytes' },
    { key: ['others', 1, 'path'], path: 'b', as: 'samples', maxBytes: 8 },
    { key: ['states', 'x.y', 'path'], path: 'c', as: 'path' },
  ]);
  expect(found('PRBS9').map(({ path }) => path)).toEqual(['b', 'c']);
});

test('a library user is told which file to pass', () => {
  const files = new Map([['a', new Uint8Array(3)]]);
  expect(bytesOf(files, 'a')).toHaveLength(3);
  expect(() => bytesOf(files, 'b')).toThrow(/does not open b.*option `files`/);
  expect(() => samplesOf(files, 'a')).toThrow(/iq: Float32Array/);
});
