import { expect, test } from 'vitest';
import { emulate, largestError, NO_FADING, phasor, samplesOf } from '../support/signals.js';

const SAMPLES = 20_000;

/** Compares a receiver's output with a formula of the time, at 100 kS/s. */
async function errorOf(scenario, valueAt, startSample = 0) {
  const { iq } = await emulate(
    { ...NO_FADING, sampleRate: 1e5, ...scenario },
    { startSample, samples: SAMPLES },
  );
  return largestError(
    iq,
    samplesOf(SAMPLES, (n) => valueAt((startSample + n) / 1e5)),
  );
}

test.each([0, 3600e5])(
  'frequency offset and drift follow their formula from sample %d',
  async (startSample) => {
    const receiver = { frequencyOffsetHz: -1234.5, frequencyDriftHzPerS: 7 };
    expect(await errorOf({ receiver }, (t) => phasor(-1234.5 * t + 3.5 * t * t), startSample)).toBeLessThan(
      1e-5,
    );
  },
);

test('a clock error scales a tone’s frequency', async () => {
  const scenario = { source: { frequencyHz: 20_000 }, receiver: { clockErrorPpm: 50 } };
  expect(await errorOf(scenario, (t) => phasor((20_000 * t) / 1.00005), 1e8)).toBeLessThan(1e-5);
});

test('IQ imbalance and DC offset follow their formula', async () => {
  const receiver = { iqGainDb: 1, iqPhaseDeg: 5, dcOffset: { i: 0.1, q: -0.2 } };
  const valueAt = (t) => [phasor(1000 * t)[0] + 0.1, 10 ** (1 / 20) * phasor(1000 * t - 5 / 360)[1] - 0.2];
  expect(await errorOf({ source: { frequencyHz: 1000 }, receiver }, valueAt)).toBeLessThan(1e-5);
});

test('an interferer does not fade, and shares the receiver’s offset', async () => {
  const states = { clear: { model: 'rayleigh', sigma2: 0 } };
  const receiver = { interferer: { frequencyHz: '-30k', powerDb: -20 }, frequencyOffsetHz: 100 };
  expect(
    await errorOf({ states, receiver }, (t) => phasor(-29_900 * t).map((value) => value / 10)),
  ).toBeLessThan(1e-6);
});

test('phase noise has its deviation and its bandwidth, and leaves the magnitude', async () => {
  const receiver = { phaseNoise: { rmsDeg: 10, bandwidthHz: 1000 } };
  const { iq } = await emulate({ ...NO_FADING, sampleRate: 1e5, receiver }, { samples: 1e6 });
  const degrees = Float64Array.from(
    { length: 1e6 },
    (_, n) => (Math.atan2(iq[2 * n + 1], iq[2 * n]) * 180) / Math.PI,
  );
  const product = (lag) => degrees.reduce((sum, value, n) => sum + value * (degrees[n + lag] ?? 0), 0) / 1e6;
  expect(Math.abs(Math.sqrt(product(0)) - 10)).toBeLessThan(0.2);
  expect(Math.abs(product(20) / product(0) - Math.exp(-2 * (Math.PI * 0.2) ** 2))).toBeLessThan(0.02);
  expect(Math.hypot(iq[1000], iq[1001])).toBeCloseTo(1, 6);
});
