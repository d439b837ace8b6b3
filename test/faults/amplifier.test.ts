import { expect, test } from 'vitest';
import { createEmulator, fade } from '../../src/index.js';
import { decibels, largestError, NO_FADING, phasor, samplesOf } from '../support/signals.js';
import { RATE, spectrumOf, through } from './measure.js';

const SALEH_SATURATION = 0.9318;
const placed = (curve) => [{ transmitter: { amplifier: curve } }, { receiver: { overload: curve } }];

test.each([
  [0.25, 0.5034, 9.14],
  [0.5, 0.8381, 17.5],
  [SALEH_SATURATION, 1.0058, 22.37],
])('Saleh’s tube at an input of %d gives %d and %d°', async (input, amplitude, degrees) => {
  for (const scenario of placed({ model: 'saleh', backoffDb: 2 * decibels(SALEH_SATURATION / input) })) {
    const [i, q] = await through(scenario, 1);
    // The published curve has a gain of 2.1587 for weak signals, and ours has 1.
    expect(Math.abs(Math.hypot(i, q) * 2.1587 * input - amplitude)).toBeLessThan(1e-4);
    expect(Math.abs((Math.atan2(q, i) * 180) / Math.PI - degrees)).toBeLessThan(0.01);
  }
});

test.each([
  [1, 0.7071],
  [2, 0.8409],
  [3, 0.8909],
])('Rapp’s amplifier with p = %d gives %d at saturation', async (smoothness, amplitude) => {
  for (const scenario of placed({ model: 'rapp', backoffDb: 0, smoothness })) {
    expect(largestError(await through(scenario, 1), [amplitude, 0])).toBeLessThan(1e-4);
  }
});

test.each([0.5, 20])(
  'with p = %d it follows its curve over 160 dB, from the input’s own power',
  (smoothness) => {
    const sizes = Array.from({ length: 4001 }, (_, n) => 10 ** (n / 500 - 4));
    const x = samplesOf(sizes.length, (n) => phasor(0.1 * n).map((part) => part * sizes[n]));
    const saturation = Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0) / sizes.length) / 10;
    const y = fade({ ...NO_FADING, transmitter: { amplifier: { backoffDb: -20, smoothness } } }, x);
    const errors = sizes.map((size, n) => {
      const wanted = size / (1 + (size / saturation) ** (2 * smoothness)) ** (0.5 / smoothness);
      return Math.abs(Math.hypot(y[2 * n], y[2 * n + 1]) / wanted - 1);
    });
    expect(Math.max(...errors)).toBeLessThan(1e-4);
  },
);

test('the transmitter distorts before the fade, and the receiver after it', async () => {
  const states = { clear: { model: 'rice', amplitude: 0.01, sigma2: 0 } };
  const [before, after] = await Promise.all(
    placed({ backoffDb: 0 }).map((scenario) => through({ ...scenario, states }, 1)),
  );
  expect(before[0]).toBeCloseTo(0.008409, 6);
  expect(after[0]).toBeCloseTo(0.01, 6);
});

test('overload mixes an interferer with the signal, and a limiter costs the weaker one 6 dB', async () => {
  const interferers = [{ frequencyHz: RATE / 8, powerDb: 30 }];
  const density = spectrumOf(
    await through({ interferers, receiver: { overload: { backoffDb: 0, smoothness: 20 } } }, 1024),
    1024,
  );
  const lineDb = (hz) => decibels(density(hz, hz) / density(RATE / 8, RATE / 8));
  expect(Math.abs(lineDb(0) + 36.02)).toBeLessThan(0.05);
  expect(Math.abs(lineDb(RATE / 4) + 36.02)).toBeLessThan(0.05);
});

test('overload bounds the output’s scale', async () => {
  const scenario = { interferers: [{ powerDb: 60 }], receiver: { overload: { backoffDb: 20 } } };
  expect(await createEmulator(scenario).outputScale()).toBe(0.0992);
});
