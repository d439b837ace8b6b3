import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSamples, encodeSamples } from '../../src/kernels/formats.js';
import { emulate, largestError } from '../support/signals.js';

const CODES = { cs8: Int8Array, cu8: Uint8Array, cs16: Int16Array };
const codesOf = (iq, format, scale = 1) => new CODES[format](encodeSamples(iq, format, scale).bytes.buffer);

test.each(Object.keys(CODES))('every %s code survives decoding and encoding', (format) => {
  const codes = CODES[format].from({ length: 65536 }, (_, index) => index);
  const { bytes, clipped } = encodeSamples(decodeSamples(new Uint8Array(codes.buffer), format), format, 1);
  expect(Buffer.from(bytes).equals(Buffer.from(codes.buffer))).toBe(true);
  expect(clipped).toBe(0);
});

test.each([
  ['cs8', [127, -128, 127, 0, 32, -32]],
  ['cu8', [255, 0, 255, 128, 160, 96]],
  ['cs16', [32767, -32768, 32767, 0, 8192, -8192]],
])('%s saturates, and counts each clipped sample once', (format, wanted) => {
  const iq = Float32Array.of(1.5, -1e30, 1, 0, 0.25, -0.25);
  expect([...codesOf(iq, format)]).toEqual(wanted);
  expect(encodeSamples(iq, format, 1).clipped).toBe(2);
});

test('any value in range comes back within half a step', () => {
  const pairs = fc.array(fc.tuple(fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: -1e6, max: 1e6 })));
  const property = fc.property(pairs, fc.constantFrom('cs8', 'cu8', 'cs16'), (values, format) => {
    const iq = Float32Array.from(values.flat(), (value) => value / 1e6);
    const back = decodeSamples(encodeSamples(iq, format, 0.5).bytes, format).map((value) => 2 * value);
    expect(back.length).toBe(iq.length);
    expect(largestError(back, iq)).toBeLessThanOrEqual(format === 'cs16' ? 2 ** -15 : 2 ** -7);
  });
  fc.assert(property, { seed: 1 });
});

test.each(Object.keys(CODES))('%s has a bias under 0.05 of a step in a noisy 30 dB fade', async (format) => {
  const { iq } = await emulate({
    samples: 200_000,
    source: { frequencyHz: '120k' },
    noise: { snrDb: 30 },
    states: { clear: { model: 'rice', kFactorDb: 100, powerDb: -30 } },
  });
  const codes = codesOf(iq, format, 0.5);
  const step = format === 'cs16' ? 32768 : 128;
  const bias = codes.reduce((sum, code, index) => sum + code - 0.5 * step * iq[index], 0) / codes.length;
  expect(Math.abs(bias - (format === 'cu8' ? 127.5 : 0))).toBeLessThan(0.05);
});
