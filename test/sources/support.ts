import { Workspace } from '../../src/kernels/workspace.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { placed } from '../../src/sources/coding/bytes.js';
import { cyclicEncoder } from '../../src/sources/coding/cyclic-code.js';
import { ccsdsRandomiser } from '../../src/sources/coding/lfsr.js';
import { REED_SOLOMON } from '../../src/sources/coding/reed-solomon.js';
import { framingOf } from '../../src/sources/framings/index.js';

export const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();
export const bitsOf = (bytes) =>
  Array.from({ length: 8 * bytes.length }, (_, n) => (bytes[n >> 3] >> (7 - (n & 7))) & 1);

export function packed(bits) {
  const bytes = Buffer.alloc(bits.length / 8);
  bits.forEach((bit, n) => (bytes[n >> 3] |= bit << (7 - (n & 7))));
  return bytes;
}

export const framed = (framing, payload = undefined, seed = 1) =>
  framingOf({ scenario: resolveScenario({ seed, source: { type: 'qpsk', framing } }), payload });

/** Gives a frame with its Reed–Solomon parity. */
export function parityMaker(depth) {
  const space = new Workspace();
  const encode = cyclicEncoder(space, REED_SOLOMON.dual, depth);
  const at = placed(space, new Uint8Array(255 * depth));
  return (frame) => {
    space.bytes.set(frame, at);
    encode(at);
    return space.bytes.slice(at, at + 255 * depth);
  };
}

export function caduMaker(depth) {
  const [withParity, randomiser] = [parityMaker(depth), ccsdsRandomiser(255 * depth)];
  return (frame) =>
    Buffer.concat([Buffer.from('1ACFFC1D', 'hex'), withParity(frame).map((byte, i) => byte ^ randomiser[i])]);
}

// The line codes from their equations, a bit at a time. Each takes and gives a list of bits.

export function nrzm(bits, level = 0) {
  return bits.map((bit) => (level ^= bit));
}

export function quarterTurns(bits) {
  const out = [];
  for (let n = 0, x = 0, y = 0; n < bits.length; n += 2) {
    [x, y] = x !== y ? [x ^ bits[n], y ^ bits[n + 1]] : [x ^ bits[n + 1], y ^ bits[n]];
    out.push(x, y);
  }
  return out;
}

const c1 = (u, n) => u[n] ^ u[n - 1] ^ u[n - 2] ^ u[n - 3] ^ u[n - 6];
const c2 = (u, n) => u[n] ^ u[n - 2] ^ u[n - 3] ^ u[n - 5] ^ u[n - 6];
const each = (period, send) => (u) => {
  const out = [];
  for (let n = 0; n < u.length; n += period) out.push(...send(u, n));
  return out;
};

export const halfRate = (invertC2) => each(1, (u, n) => [c1(u, n), c2(u, n) ^ Number(invertC2)]);
export const metopRate = each(3, (u, n) => [c1(u, n), c2(u, n), c1(u, n + 2), c2(u, n + 1)]);
export const fengyunRate = each(3, (u, n) => [c1(u, n), c2(u, n), c2(u, n + 1), c1(u, n + 2)]);

export const rails = (bits) => [0, 1].map((rail) => bits.filter((_, n) => n % 2 === rail));

export function onEachRail(code, bits) {
  const [i, q] = rails(bits).map((rail) => code(rail));
  return Array.from({ length: 2 * i.length }, (_, n) => (n % 2 ? q : i)[n >> 1]);
}

export const PLAIN_CODES = {
  metop: metopRate,
  fengyun3: (bits) => onEachRail(fengyunRate, quarterTurns(bits)),
  'fengyun3-mpt': (bits) => onEachRail(halfRate(true), quarterTurns(bits)),
  aqua: (bits) => onEachRail(nrzm, bits),
  ccsds: (bits, settings) => halfRate(settings.invertC2 ?? false)(settings.nrzm ? nrzm(bits) : bits),
};
