import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { accelerator } from '../../src/kernels/accelerator.js';
import { KERNELS_BASE64 } from '../../src/kernels/binary.generated.js';
import { fadecast } from '../support/cli.js';

const { kernels: natives, absence } = accelerator();
const { exports: twins } = new WebAssembly.Instance(
  new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64')),
);
twins.memory.grow(8);
const PLANE_BYTES = twins.PLANE_BYTES.value;
const memory = new Uint8Array(twins.memory.buffer);
const copy = new Uint8Array(memory.length);
const DATA_BYTE = 4096;

/** An address in buffer `index`, on any float. */
const buffer = (index) => fc.nat(40).map((skip) => DATA_BYTE + 2 * PLANE_BYTES * index + 4 * skip);
const [out, a, b, c, d, e] = [0, 1, 2, 3, 4, 5].map(buffer);
const count = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 4096 }));
const real = fc.oneof(
  fc.constantFrom(0, -0, 1),
  fc.double({ min: -9, max: 9, noNaN: true }),
  fc.nat(999).map(Math.sin),
);
const word = fc.integer();
/** The longest call goes on for four more chunks. */
const chunk = fc.maxSafeInteger().map((n) => Math.min(n, Number.MAX_SAFE_INTEGER - 4));
const taps = fc.constantFrom(8, 16, 16, 24, 32, 280);
const resampling = fc.tuple(
  out,
  count,
  a,
  b,
  taps,
  fc.nat(5),
  fc.nat().map((n) => 7 * n),
  fc.nat().map((n) => 2 * n),
);
/** 16 taps at 4,096 phases have a loop of their own. */
const usualPulse = resampling.map((values) => values.with(4, 16).with(5, 12));
const knots = fc
  .tuple(out, count, a, fc.nat(), fc.nat(12), fc.constantFrom(0, 0, 3, 90), fc.nat(7), real, real, real)
  .map(([to, length, from, first, cellBits, moreBits, eighths, ...rest]) => {
    const [cell, t0] = [2 ** cellBits, moreBits > 0 ? eighths / 8 : 0];
    return [to, length, from, first % cell, cell, t0, 2 ** -(cellBits + moreBits), ...rest];
  });

const ARGUMENTS = {
  gaussianNoise: fc.tuple(out, fc.constantFrom(8, 1000, 1024, 1032, 5120), a, chunk),
  cubic: fc.tuple(out, count, fc.nat(4096), real, real, real, real, real),
  interpolateKnots: knots,
  resample: fc
    .tuple(resampling, fc.boolean())
    .map(([values, isOnePhase]) => (isOnePhase ? values.with(7, 2 ** (32 - values[5])) : values)),
  resamplePlane: resampling,
  convolve: fc.tuple(out, count, a, b, fc.constant(32)),
  mapBits: fc.tuple(out, a, fc.nat(600), fc.constantFrom(1, 2)),
  scaleAdd: fc.tuple(out, count, a, b),
  spread: fc.tuple(out, count, a, real, real),
  multiply: fc
    .tuple(out, count, a, b, fc.boolean())
    .map(([to, n, x, y, inPlace]) => [to, n, inPlace ? to : x, y]),
  multiplyAdd: fc.tuple(out, count, a, b),
  rotate: fc.tuple(out, count, word, word, a),
  fadeInterleave: fc.tuple(out, count, a, b, c, real),
  fadeLevel: fc.tuple(out, count, a, b, c, d),
  fadeTurn: fc.tuple(out, count, a, b, c, d, word, word, e),
  fadePairs: fc
    .tuple(out, count, a, b, c, real, fc.boolean())
    .map(([to, n, x, h, noise, sigma, inPlace]) => [to, n, inPlace ? to : x, h, noise, sigma]),
  encode: fc.tuple(out, count, a, fc.constantFrom(0.5, 1, 100, 30_000), fc.constantFrom(8, 16), fc.boolean()),
};
/** These may leave different values in the three samples after the last, which nothing reads. */
const LOOSE_ENDS = ['interpolateKnots', 'resample'];

/** Ordinary values; ties and signed zeros; and zeros among values too small to be normal. */
const FILLINGS = [
  (n) => 3 * Math.sin(n * n),
  (n) => Math.round(3 * Math.sin(n * n)) / 2,
  (n) => (n % 97 === 0 ? 1e-39 : 0) * Math.sign(Math.sin(n * n)),
  (n) => (n < 2 * (PLANE_BYTES / 2) ? -0 : 1),
].map(
  (at) =>
    new Uint8Array(Float32Array.from({ length: (memory.length - DATA_BYTE) / 4 }, (_, n) => at(n)).buffer),
);

function refill(filling) {
  memory.set(filling, DATA_BYTE);
  copy.set(memory);
}

const isSameData = () => Buffer.compare(memory.subarray(DATA_BYTE), copy.subarray(DATA_BYTE)) === 0;

const canBuild =
  `${process.platform}-${process.arch}` === 'linux-x64' &&
  spawnSync(process.env.CC || 'cc', ['--version']).status === 0;

test.runIf(canBuild)('with a C compiler, the build makes an accelerator that loads', () => {
  expect(absence ?? 'in use').toMatch(/^in use|no AVX2|FADECAST_NO_NATIVE/);
});

describe.skipIf(absence)('the native accelerator', () => {
  test('has no kernel that is not compared here', () => {
    expect(Object.keys(natives).sort()).toEqual(Object.keys(ARGUMENTS).sort());
  });

  test.each([...Object.entries(ARGUMENTS), ['resample', usualPulse]])(
    '%s leaves the memory as its WebAssembly twin does',
    (name, arbitrary) => {
      const property = fc.property(arbitrary, fc.nat(FILLINGS.length - 1), (values, filling) => {
        refill(FILLINGS[filling]);
        expect(natives[name](copy.buffer, ...values)).toBe(twins[name](...values) ?? 0);
        for (const plane of LOOSE_ENDS.includes(name) ? [0, PLANE_BYTES] : []) {
          const end = values[0] + 4 * values[1] + plane;
          copy.set(memory.subarray(end, end + 12), end);
        }
        return isSameData();
      });
      fc.assert(property, { seed: 1, numRuns: 200 });
    },
  );

  test.each(['fadeInterleave', 'fadeLevel', 'fadeTurn', 'fadePairs', 'encode'])(
    '%s fills an array as its twin fills the memory, or leaves it alone if it would run past its end',
    (name) => {
      refill(FILLINGS[0]);
      const property = fc.property(ARGUMENTS[name], fc.boolean(), ([to, length, ...rest], isShort) => {
        const byteCount = length * (name === 'encode' ? rest[2] / 4 : 8);
        const room = new Uint8Array(new SharedArrayBuffer(byteCount + 128)).fill(0xa5);
        const array = room.subarray(64, 64 + byteCount - Number(isShort));
        const readsPairs = name === 'fadePairs' || name === 'encode';
        const input = readsPairs
          ? new Float32Array(memory.slice(rest[0], rest[0] + 8 * length).buffer)
          : rest[0];
        copy.set(memory);
        const result = natives[name](copy.buffer, array, length, input, ...rest.slice(1));
        const wanted = new Uint8Array(room.length).fill(0xa5);
        if (isShort || length % 4 > 0) expect(result).toBeNull();
        else {
          expect(result).toBe(twins[name](to, length, ...rest) ?? 0);
          wanted.set(memory.subarray(to, to + byteCount), 64);
        }
        if (readsPairs)
          expect(natives[name](copy.buffer, to, length, input.subarray(1), ...rest.slice(1))).toBeNull();
        return Buffer.compare(room, wanted) === 0;
      });
      fc.assert(property, { seed: 1, numRuns: 200 });
    },
  );

  test('takes no array for a plane, and no array of another kind', () => {
    const [floats, at] = [new Float32Array(20_000), DATA_BYTE];
    const calls = [
      natives.multiply(copy.buffer, floats, 8, at, at),
      natives.fadeInterleave(copy.buffer, at, 8, floats, at, at, 1),
      natives.fadeInterleave(copy.buffer, at, 8, at, floats, at, 1),
      natives.fadeInterleave(copy.buffer, new Int16Array(64), 8, at, at, at, 1),
      natives.fadeInterleave(copy.buffer, new Float32Array(0), 8, at, at, at, 1),
    ];
    expect(calls).toEqual([null, null, null, null, null]);
  });

  test.each([NaN, Infinity])('fadePairs finds %s in any place, and not past the end', (bad) => {
    for (let place = 0; place < 32; place++) {
      refill(FILLINGS[0]);
      new Float32Array(copy.buffer)[DATA_BYTE / 4 + place] = bad;
      expect(natives.fadePairs(copy.buffer, DATA_BYTE, 12, DATA_BYTE, 80_000, 160_000, 1)).toBe(
        Number(place >= 24),
      );
    }
  });

  test.each(Object.entries(ARGUMENTS))(
    '%s refuses a call outside the memory, and writes nothing',
    (name, arbitrary) => {
      const [values] = fc.sample(arbitrary, { seed: 1, numRuns: 1 });
      const isAddress = (value, index) =>
        index === 0 || (index > 1 && value >= 2 * PLANE_BYTES && value < copy.length);
      refill(FILLINGS[0]);
      for (const index of [1, ...[...values.keys()].filter((at) => isAddress(values[at], at))]) {
        for (const bad of [-4, copy.length - 4, 2 ** 32 + 64, NaN, '64']) {
          expect(natives[name](copy.buffer, ...values.with(index, bad)), `${index}: ${bad}`).toBeNull();
        }
      }
      expect([natives[name](new ArrayBuffer(64), ...values), natives[name](), isSameData()]).toEqual([
        null,
        null,
        true,
      ]);
    },
  );
});

test('--version keeps stdout to the number, and says that FADECAST_NO_NATIVE is heeded', async () => {
  const { text, stderr } = await fadecast(['--version'], {
    env: { ...process.env, FADECAST_NO_NATIVE: '1' },
  });
  expect(text).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(stderr).toMatch(/kernels: WebAssembly .*FADECAST_NO_NATIVE/);
});
