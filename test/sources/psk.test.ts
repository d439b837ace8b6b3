import { expect, test } from 'vitest';
import { randomBits } from '../../src/sources/random-bits.js';
import { rootRaisedCosine } from '../../src/sources/rrc.js';
import {
  decibels,
  emulate,
  largestError,
  NO_FADING,
  phasor,
  powerOf,
  samplesOf,
} from '../support/signals.js';

test.each([0.1, 0.25, 0.35, 1])('the pulse with roll-off %d is the transform of its spectrum', (rolloff) => {
  const amplitude = (f) =>
    Math.cos((Math.PI / 2) * Math.min(1, Math.max(0, (f - (1 - rolloff) / 2) / rolloff)));
  for (const t of [0, 0.3, 1, 1 / (4 * rolloff), -4.2]) {
    let integral = 0;
    for (let f = 5e-5; f < 1; f += 1e-4) integral += 2e-4 * amplitude(f) * Math.cos(2 * Math.PI * f * t);
    expect(rootRaisedCosine(t, rolloff)).toBeCloseTo(integral, 6);
  }
});

/** The error, in dB, of 300 symbols from `firstSymbol` on, through an ideal matched filter. */
async function symbolErrorDb(source, { firstSymbol = 0, delay = 0, clockErrorPpm = 0 } = {}) {
  const sampleRate = 2.4e6;
  const perSymbol = sampleRate / source.symbolRate;
  const stretch = 1 + clockErrorPpm / 1e6;
  const sampleOf = (symbol) => (symbol * perSymbol + delay * sampleRate) * stretch;
  const startSample = Math.floor(sampleOf(firstSymbol));
  const scenario = { ...NO_FADING, sampleRate, source, delay, receiver: { clockErrorPpm } };
  const { iq } = await emulate(scenario, { startSample, samples: Math.ceil(460 * perSymbol) });
  const bits = randomBits(1);
  const levelOf = (bit) => {
    const byte = Math.floor(bit / 8);
    return (bits.group(Math.floor(byte / bits.groupBytes))[byte % bits.groupBytes] >> (7 - (bit % 8))) & 1
      ? -1
      : 1;
  };
  const matched = (symbol, part) => {
    const centre = sampleOf(symbol) - startSample;
    let sum = 0;
    for (let n = 0; 2 * n < iq.length; n++) {
      sum += iq[2 * n + part] * rootRaisedCosine((n - centre) / perSymbol / stretch, source.rolloff);
    }
    return sum / perSymbol / stretch;
  };
  let error = 0;
  for (let symbol = firstSymbol + 80; symbol < firstSymbol + 380; symbol++) {
    const sent =
      source.type === 'bpsk'
        ? [levelOf(symbol), 0]
        : [0, 1].map((part) => levelOf(2 * symbol + part) * Math.SQRT1_2);
    error +=
      (matched(symbol, 0) - sent[0]) ** 2 +
      (matched(symbol + (source.type === 'oqpsk' ? 0.5 : 0), 1) - sent[1]) ** 2;
  }
  return decibels(error / 300);
}

const HRIT = { type: 'bpsk', symbolRate: 927_000, rolloff: 0.3 };

test.each([
  [HRIT, {}],
  [HRIT, { firstSymbol: 927_000 * 86_400 }],
  [HRIT, { delay: 1.234e-6 }],
  [HRIT, { clockErrorPpm: 100, firstSymbol: 1e9 }],
  [{ type: 'qpsk', symbolRate: 1.2e6, rolloff: 0.35 }, {}],
  [{ type: 'qpsk', symbolRate: 293_883, rolloff: 0.1 }, {}],
  [{ type: 'oqpsk', symbolRate: 1.15e6, rolloff: 0.5 }, {}],
])('%j with %j gives back its symbols', async (source, options) => {
  expect(await symbolErrorDb(source, options)).toBeLessThan(-45);
});

test.each(['bpsk', 'qpsk', 'oqpsk'])('%s has unit power', async (type) => {
  const { iq } = await emulate({ ...NO_FADING, source: { type, symbolRate: '927k' }, samples: 500_000 });
  expect(Math.abs(decibels(powerOf(iq)))).toBeLessThan(0.01);
});

test('there is silence before the first symbol arrives', async () => {
  const { iq } = await emulate({ ...NO_FADING, source: HRIT, delay: '10ms', samples: 30_000 });
  expect(powerOf(iq.subarray(0, 2 * 23_970))).toBe(0);
  expect(powerOf(iq.subarray(2 * 24_000))).toBeCloseTo(1, 1);
});

test('a plain tone is exactly 1', async () => {
  expect([...(await emulate({ ...NO_FADING, samples: 2 })).iq]).toEqual([1, 0, 1, 0]);
});

test.each([
  [1, 0],
  [1, 48 * 3600 * 1e8 + 12_345_678],
  [12_500_000, 48 * 3600 * 1e8],
  [-25_000_000, 2 ** 32 - 5000],
])('a %d Hz tone at 100 MS/s has its phase and magnitude at sample %d', async (frequencyHz, startSample) => {
  const { iq } = await emulate(
    { ...NO_FADING, sampleRate: 1e8, source: { frequencyHz } },
    { startSample, samples: 10_000 },
  );
  const wanted = samplesOf(10_000, (n) => phasor(((((startSample + n) % 1e8) * frequencyHz) % 1e8) / 1e8));
  expect(largestError(iq, wanted)).toBeLessThan(4e-6);
  for (let at = 0; at < iq.length; at += 202)
    expect(Math.abs(Math.hypot(iq[at], iq[at + 1]) - 1)).toBeLessThan(1e-6);
});
