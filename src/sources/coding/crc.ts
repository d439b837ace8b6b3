import { once } from './bytes.js';

function crc(widthBits: number, polynomial: number, start: number): (bytes: Uint8Array) => number {
  const [top, mask] = [widthBits - 8, 2 ** widthBits - 1];
  const remainders = once(() =>
    Uint16Array.from({ length: 256 }, (_, byte) => {
      let rest = byte << top;
      for (let bit = 0; bit < 8; bit++)
        rest = ((rest << 1) ^ (rest >> (widthBits - 1) ? polynomial : 0)) & mask;
      return rest;
    }),
  );
  return (bytes) => {
    const table = remainders();
    let rest = start;
    for (let i = 0; i < bytes.length; i++) rest = ((rest << 8) & mask) ^ table[(rest >> top) ^ bytes[i]];
    return rest;
  };
}

/** DVB-S2's: x⁸+x⁷+x⁶+x⁴+x²+1. */
export const crc8 = crc(8, 0xd5, 0);
/** CCSDS's: x¹⁶+x¹²+x⁵+1, from all ones. */
export const crc16 = crc(16, 0x1021, 0xffff);
