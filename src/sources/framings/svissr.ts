// FengYun-2's stretched VISSR: one line for each turn of the satellite, which takes 396,000 bits. A scrambler's
// first 10,000 bits are the preamble, and the next are XORed with the line, whose odd bytes are also inverted.
// Filler and NRZ-M follow. For example, framing: { code: svissr }.
import { NRZ_M } from '../coding/differential.js';
import { ccsdsRandomiser, scrambler15 } from '../coding/lfsr.js';
import { fixedChain, type FixedKind } from './fixed-chains.js';

const PREAMBLE_BYTES = 1250;
const LINE_BYTES = 44_356;
const TURN_BYTES = 49_500;

function mask(): Uint8Array {
  const bytes = new Uint8Array(TURN_BYTES);
  const lineEnd = PREAMBLE_BYTES + LINE_BYTES;
  bytes.set(scrambler15('011001110011111', lineEnd));
  for (let at = PREAMBLE_BYTES + 1; at < lineEnd; at += 2) bytes[at] ^= 0xff;
  // The scrambler's own sequence would repeat the end of the preamble here.
  bytes.set(ccsdsRandomiser(TURN_BYTES - lineEnd), lineEnd);
  return bytes;
}

export const svissr: FixedKind<'svissr'> = fixedChain('svissr', 'S-VISSR lines, scrambled, NRZ-M', {
  unit: { unitBytes: TURN_BYTES, frameAt: PREAMBLE_BYTES, frameBytes: LINE_BYTES, mask, writtenBare: true },
  differential: NRZ_M,
});
