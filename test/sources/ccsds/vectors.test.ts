// The randomiser is SatDump's table and the coded markers are goestools'. The rest were computed apart from this code.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { caduOf, RANDOMISER, SYNC_MARKER } from '../../../src/sources/ccsds/cadu.js';
import { applyNrzm, convolve } from '../../../src/sources/ccsds/line-code.js';
import { writeParity } from '../../../src/sources/ccsds/reed-solomon.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const counting = (length) => Uint8Array.from({ length }, (_, i) => i);

test('the randomiser begins as the standard sequence does', () => {
  expect(hex(RANDOMISER.subarray(0, 16))).toBe('FF480EC09A0D70BC8E2C93ADA7B746CE');
});

test('the sync marker through the convolutional code', () => {
  expect(hex(convolve(SYNC_MARKER, 0, false))).toBe('035D49C24FF2686B');
  expect(hex(convolve(SYNC_MARKER, 0, true))).toBe('56081C971AA73D3E');
});

test.each([
  [0, '03B10B02F33D2076'],
  [1, 'DAFEF4FD0CC2DF89'],
])('the sync marker through NRZ-M from level %i and the code', (level, expected) => {
  const bytes = SYNC_MARKER.slice();
  applyNrzm(bytes, level);
  expect(hex(convolve(bytes, 0, false))).toBe(expected);
});

test('Reed–Solomon parity in the dual basis', () => {
  const block = counting(255);
  writeParity(block, 1);
  expect(hex(block.subarray(223))).toBe('4FFB92DD557EC67F27FB8982CF58F8FD028AD117FCEF6B2793D0418826578651');
});

test('a whole CADU, and its HRIT symbols', () => {
  const cadu = caduOf(counting(892));
  expect(hex(cadu)).toMatch(/^1ACFFC1DFF490CC39E0876BB.*131F6CD1AF8212BE$/);
  expect(sha256(cadu)).toBe('dd29cd404e0841c8ef1a51d1328128a6db5c76dc84268db4c6c113680be08f37');
  applyNrzm(cadu, 0);
  expect(sha256(convolve(cadu, 0, false))).toBe(
    '0b2c6b5d6539021c242700db076425cb5ca3eba3f1bc56b4882e50c70f6fb0a2',
  );
});
