// Normal variables for the slow processes of a link, which need a few a second. Value n is a hash of the
// stream's key and n, so any one of them is as quick as any other.
import { streamKey, type Seed } from '../random/keys.js';

const TWO_TO_32 = 2 ** 32;

/** MurmurHash3's finaliser: a one-to-one scramble of 32 bits. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Independent unit normals against a whole number, which may be negative or pass 2³². */
export function keyedNormals(seed: Seed, name: string): (index: number) => number {
  const [a, b, c, d] = streamKey(seed, name);
  return (index) => {
    const high = scramble(Math.floor(index / TWO_TO_32) ^ a);
    const low = scramble((index | 0) ^ b);
    const radial = (scramble(scramble(low + c) ^ high) >>> 0) + 0.5;
    const angular = scramble(scramble(low ^ d) + high);
    return Math.sqrt(-2 * Math.log(radial / TWO_TO_32)) * Math.cos((2 * Math.PI * angular) / TWO_TO_32);
  };
}
