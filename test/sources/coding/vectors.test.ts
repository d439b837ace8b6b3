// The randomiser is SatDump's table and the coded markers are goestools'. The rest were computed apart from this code.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { crc16, crc8 } from '../../../src/sources/coding/crc.js';
import { ccsdsRandomiser, scrambler15 } from '../../../src/sources/coding/lfsr.js';
import {
  bitsOf,
  caduMaker,
  halfRate,
  hex,
  nrzm,
  packed,
  parityMaker,
  PLAIN_CODES,
  rails,
} from '../support.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const counting = (length) => Uint8Array.from({ length }, (_, i) => i);
const MARKER = bitsOf(Buffer.from('1ACFFC1D', 'hex'));

test('the randomiser begins as the standard sequence does', () => {
  expect(hex(ccsdsRandomiser(16))).toBe('FF480EC09A0D70BC8E2C93ADA7B746CE');
});

test('the scrambler ends S-VISSR’s preamble with the word that SatDump looks for', () => {
  expect(hex(scrambler15('011001110011111', 1250).subarray(-8))).toBe('4BBBB99995557FFF');
});

test('the CRCs have their catalogued check values', () => {
  expect([crc8, crc16].map((crc) => crc(Buffer.from('123456789')))).toEqual([0xbc, 0x29b1]);
});

test('Reed–Solomon parity in the dual basis, and a whole CADU', () => {
  expect(hex(parityMaker(1)(counting(223)).subarray(223))).toBe(
    '4FFB92DD557EC67F27FB8982CF58F8FD028AD117FCEF6B2793D0418826578651',
  );
  const cadu = caduMaker(4)(counting(892));
  expect(sha256(cadu)).toBe('dd29cd404e0841c8ef1a51d1328128a6db5c76dc84268db4c6c113680be08f37');
  expect(sha256(packed(PLAIN_CODES.ccsds(bitsOf(cadu), { nrzm: true })))).toBe(
    '0b2c6b5d6539021c242700db076425cb5ca3eba3f1bc56b4882e50c70f6fb0a2',
  );
});

// chain.test.ts holds the kernels to these plain coders.
test('the plain coders give goestools’ coded markers', () => {
  expect(hex(packed(halfRate(false)(MARKER)))).toBe('035D49C24FF2686B');
  expect(hex(packed(halfRate(true)(MARKER)))).toBe('56081C971AA73D3E');
  expect(hex(packed(halfRate(false)(nrzm(MARKER, 1))))).toBe('DAFEF4FD0CC2DF89');
});

test.each([
  ['fengyun3', '3C06B730', '0D096D9F'],
  ['fengyun3-mpt', '6E4509ECA495', '56E736266DAA'],
  ['metop', '28AF5900', '3C9E97C0'],
  ['ccsds', '1C31D645E7FF', '1510D70E57FF'],
  ['aqua', '2D43FF', '72BA00'],
])('the plain %s coder gives the I and Q of a transmitter that SatDump decodes', (code, i, q) => {
  const bits = PLAIN_CODES[code]([...MARKER, ...bitsOf([0, 0])], { nrzm: true });
  expect(rails(bits).map((rail) => hex(packed(rail)))).toEqual([i, q]);
});
