import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { arbitraryScenarioWithFiles, FILES } from '../support/arbitrary-scenario.js';
import { emulate, largestStep, sameBits } from '../support/signals.js';

const SAMPLES = 12_000;
const PLANES = ['iq', 'gains', 'signal'];

/** Each sample in its place, with 7 where it was cut. */
async function placed(scenario, options = {}) {
  const emulator = createEmulator(scenario, { files: FILES, ...options });
  const bits = emulator.symbolPosition(0) !== undefined;
  const run = Object.fromEntries(PLANES.map((plane) => [plane, new Float32Array(2 * SAMPLES).fill(7)]));
  const news = { events: [], bits: [] };
  for await (const step of emulator.steps({ gains: true, signal: true, bits })) {
    for (const plane of PLANES) run[plane].set(step[plane].data, 2 * step.iq.sample);
    news.events.push(...step.events);
    news.bits.push(...(step.bits?.data ?? []));
  }
  return { ...run, events: news.events, bits: news.bits.join('') };
}

/** Two emulators that make alternate stripes, as threads do. */
function crewOfTwo(stripeSamples) {
  return ({ scenario }) => {
    const workers = [0, 1].map(() => createEmulator(scenario, { files: FILES }));
    let made = { end: 0 };
    async function make(first) {
      const span = Object.fromEntries(PLANES.map((plane) => [plane, new Float32Array(2 * stripeSamples)]));
      await workers.reverse()[0].makeSpan(first, span);
      made = { span, first, end: first + stripeSamples };
    }
    const partOf = (plane, sample, count) =>
      made.span[plane].subarray(2 * (sample - made.first), 2 * (sample - made.first + count));
    return {
      nextSample: 0,
      ready: (sample) => (sample < made.end ? made.end - sample : make(sample)),
      take: (sample, count) =>
        Object.fromEntries(PLANES.map((plane) => [plane, partOf(plane, sample, count)])),
      close() {},
    };
  };
}

test('any valid scenario gives finite output that block size, seeking and threads do not change', async () => {
  const sizes = fc.integer({ min: 20, max: 9000 });
  const property = fc.asyncProperty(
    arbitraryScenarioWithFiles,
    sizes,
    fc.nat(11_000),
    async (given, blockSize, start) => {
      const scenario = { ...given, duration: 1.2 };
      const whole = await placed(scenario);
      expect(whole.iq.every(Number.isFinite)).toBe(true);
      const late = await placed(scenario, { blockSize, startSample: start });
      const shared = await placed(scenario, { crew: crewOfTwo(blockSize) });
      for (const plane of PLANES) {
        expect(sameBits(late[plane].subarray(2 * start), whole[plane].subarray(2 * start)), plane).toBe(true);
        expect(sameBits(shared[plane], whole[plane]), plane).toBe(true);
      }
      expect(whole.bits.endsWith(late.bits)).toBe(true);
      expect([shared.bits, shared.events]).toEqual([whole.bits, whole.events]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 60), endOnFailure: true });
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
