import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { arbitraryScenario } from '../support/arbitrary-scenario.js';
import { emulate, joined, largestStep, sameBits } from '../support/signals.js';

test('any valid scenario gives finite output that block size, seeking and sharing do not change', async () => {
  const sizes = fc.integer({ min: 20, max: 9000 });
  const property = fc.asyncProperty(
    arbitraryScenario,
    sizes,
    fc.nat(11_000),
    async (given, blockSize, start) => {
      const scenario = { ...given, duration: 1.2 };
      const whole = await emulate(scenario);
      expect(whole.iq.every(Number.isFinite)).toBe(true);
      const late = await emulate(scenario, { blockSize, startSample: start });
      expect(sameBits(late.iq, whole.iq.subarray(2 * start))).toBe(true);
      expect(sameBits(late.gains, whole.gains.subarray(2 * start))).toBe(true);
      const blocks = [];
      for (const index of [0, 1]) {
        const steps = createEmulator(scenario, { blockSize }).steps({
          share: { index, count: 2, stripeSamples: blockSize },
        });
        for await (const { iq } of steps) blocks[iq.sample / blockSize] = iq.data;
      }
      expect(sameBits(joined(blocks), whole.iq)).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 80) });
});

const BUSY = {
  sampleRate: 1e5,
  source: { type: 'qpsk', symbolRate: 38_625 },
  noise: { snrDb: 10 },
  weather: {
    loop: 0.05,
    ramp: 0.02,
    timeline: ['cloudy.full', 'rain'].map((state, index) => ({ at: 0.03 * index, state })),
  },
};

test.each([1, 7, 4096])('blocks of %d give the same bytes', async (blockSize) => {
  const [usual, odd] = [
    await emulate(BUSY, { samples: 9000 }),
    await emulate(BUSY, { samples: 9000, blockSize }),
  ];
  expect(sameBits(odd.iq, usual.iq)).toBe(true);
  expect(odd.events).toEqual(usual.events);
});

test.each([24, 31, 32, 49])('nothing happens at sample 2^%d', async (exponent) => {
  const scenario = { states: { clear: { model: 'loo', scatterDb: 0, dopplerHz: 100, spectrum: 'jakes' } } };
  const { gains } = await emulate(scenario, { startSample: 2 ** exponent - 20_000, samples: 40_000 });
  // The derivative of the scatter has an rms of √2·π·f/fs = 1.9e-4.
  expect(largestStep(gains)).toBeLessThan(8e-4);
  expect(largestStep(gains)).toBeGreaterThan(5e-5);
  const after = await emulate(scenario, { startSample: 2 ** exponent, samples: 20_000 });
  expect(sameBits(after.gains, gains.subarray(40_000))).toBe(true);
  expect(sameBits(after.gains, (await emulate(scenario, { samples: 20_000 })).gains)).toBe(false);
});
