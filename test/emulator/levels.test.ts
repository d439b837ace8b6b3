import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { encodeSamples } from '../../src/kernels/formats.js';
import * as signals from '../support/signals.js';

const { decibels, drain, emulate, memoryInput, minus, NO_FADING, powerOf, sameBits } = signals;

async function noiseDb(scenario) {
  const run = (more) => emulate({ ...scenario, ...more }, { samples: 400_000 });
  return decibels(powerOf(minus((await run({})).iq, (await run({ noise: {} })).iq)));
}

const qpsk = (symbolRate, more = {}) => ({ type: 'qpsk', symbolRate, ...more });

test.each([
  [{ noise: { snrDb: 15 } }, -15],
  [{ noise: { snrDb: -20 }, weather: { state: 'rain' } }, 20],
  [{ noise: { powerDb: -33 } }, -33],
  [{ noise: { esN0Db: 10 }, source: qpsk('1.2M') }, -10 + decibels(2)],
  [{ noise: { esN0Db: 10 }, source: qpsk('927k') }, -10 + decibels(2400 / 927)],
  [{ noise: { ebN0Db: 10 }, source: qpsk('24k') }, -10 + decibels(100 / 2)],
  [{ noise: { ebN0Db: 10 }, source: { type: 'bpsk', symbolRate: '24k' } }, -10 + decibels(100)],
  // A frame of 1,024 bytes carries 892, and each bit of it takes one QPSK symbol.
  [{ noise: { ebN0Db: 10 }, source: qpsk('24k', { framing: {} }) }, -10 + decibels((100 * 1024) / 892)],
])('%j gives its noise power within 0.05 dB', async (scenario, wantedDb) => {
  expect(Math.abs((await noiseDb(scenario)) - wantedDb)).toBeLessThan(0.05);
});

test('adding noise changes neither h nor the weather', async () => {
  const states = { clear: { meanDwell: 1, next: { rain: 1 } }, rain: { meanDwell: 1, next: { clear: 1 } } };
  const scenario = { seed: 0, sampleRate: 1000, duration: 30, weather: { markov: { states } } };
  const [quiet, noisy] = [await emulate(scenario), await emulate({ ...scenario, noise: { snrDb: 0 } })];
  expect(sameBits(quiet.gains, noisy.gains)).toBe(true);
  expect(noisy.events).toEqual(quiet.events);
  expect((await emulate({ ...scenario, seed: 1 })).events).not.toEqual(quiet.events);
});

const FAST = { dopplerHz: '50k' };

test.each([
  { states: { clear: FAST } },
  { states: { clear: { model: 'rayleigh', sigma2: 1, ...FAST } }, source: qpsk('600k') },
  { states: { clear: { model: 'lognormal', stdDb: 6, correlationTime: '10us' } } },
  { states: { clear: { model: 'suzuki', correlationTime: '10us', ...FAST } } },
  { states: { clear: { model: 'nakagami', m: 0.7, ...FAST } } },
  { ...NO_FADING, source: qpsk('927k'), receiver: { frequencyOffsetHz: 1000 } },
  { ...NO_FADING, noise: { snrDb: -10 } },
  NO_FADING,
])('the output scale of %j clips next to nothing, and wastes under 6 dB', async (scenario) => {
  const emulator = createEmulator({ seed: 1, samples: 500_000, ...scenario });
  const [scale, { iq }] = [await emulator.outputScale(), await drain(emulator)];
  expect(encodeSamples(iq, 'cs8', scale).clipped).toBeLessThan(200);
  expect(encodeSamples(iq, 'cs8', 2 * scale).clipped).toBeGreaterThan(200);
});

test('a recording that fits keeps its level', async () => {
  const scaleFor = (peak, scenario) =>
    createEmulator(
      { ...scenario, source: { type: 'stdin' } },
      { input: memoryInput(Float32Array.of(peak, -peak)) },
    ).outputScale();
  expect(await scaleFor(127 / 128, NO_FADING)).toBe(1);
  expect(await scaleFor(0.5, { noise: { snrDb: 20 } })).toBe(1);
  expect(await scaleFor(4, NO_FADING)).toBe(0.25);
  expect(await scaleFor(4, { outputScale: 3 })).toBe(3);
});
