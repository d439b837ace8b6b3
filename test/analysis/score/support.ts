import seedrandom from 'seedrandom';
import { Scorer } from '../../../src/analysis/score/scorer.js';
import { createEmulator } from '../../../src/emulator/emulator.js';

/** The angle of each label's point, from ETSI EN 302 307-1, figures 9 to 11. 16APSK's last four are its inner ring. */
export const ANGLES = {
  bpsk: [0, 180],
  qpsk: [45, -45, 135, -135],
  '8psk': [45, 0, 180, 225, 90, 315, 135, 270],
  '16apsk': [45, -45, 135, -135, 15, -15, 165, -165, 75, -75, 105, -105, 45, -45, 135, -135],
};
export const TURN_DEG = { bpsk: 180, qpsk: 90, '8psk': 45, '16apsk': 90 };
export const widthOf = (type) => Math.log2(ANGLES[type].length);

export const scenarioOf = (type, symbols, more = {}) => ({
  seed: 5,
  sampleRate: 400_000,
  samples: 4 * symbols,
  ...more,
  source: { type, symbolRate: 100_000, ...more.source },
});

export async function sentBits(scenario) {
  const pieces = [];
  for await (const { bits } of createEmulator(scenario).steps({ bits: true })) pieces.push(bits.data);
  return new Uint8Array(Buffer.concat(pieces));
}

/** The bits that a receiver gives when its constellation is mirrored and then turned. */
export function turned(bits, type, degrees, mirrored = false) {
  const [angles, width] = [ANGLES[type], widthOf(type)];
  const seen = angles.map((angle, label) => {
    const wanted = (mirrored ? -angle : angle) + degrees;
    return angles.findIndex((other, at) => (other - wanted) % 360 === 0 && at >= 12 === label >= 12);
  });
  const out = new Uint8Array(bits.length);
  for (let at = 0; at < bits.length; at += width) {
    const label = seen[bits.subarray(at, at + width).reduce((sum, bit) => 2 * sum + bit, 0)];
    for (let bit = 0; bit < width; bit++) out[at + bit] = (label >> (width - 1 - bit)) & 1;
  }
  return out;
}

export function noiseBits(count, seed) {
  const random = seedrandom(`${seed}`);
  return new Uint8Array(count).map(() => Number(random() < 0.5));
}

/** Flips bits at this rate where `isAllowed`, in place, and returns how many. */
export function plant(bits, rate, seed, isAllowed = () => true) {
  const random = seedrandom(`${seed}`);
  let count = 0;
  for (let at = 0; at < bits.length; at++) {
    if (random() >= rate || !isAllowed(at)) continue;
    bits[at] ^= 1;
    count++;
  }
  return count;
}

export const joined = (...parts) => new Uint8Array(Buffer.concat(parts));

export async function scored(scenario, bytes, { piece = bytes.length, ...options } = {}) {
  const scorer = new Scorer(createEmulator(scenario), { ideal: false, ...options });
  for (let at = 0; at < bytes.length; at += piece) await scorer.push(bytes.subarray(at, at + piece));
  return scorer.finish();
}
