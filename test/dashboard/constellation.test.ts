import { expect, test } from 'vitest';
import { shownModulation, samplePoints, SymbolSampler } from '../../src/dashboard/constellation.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { firstBlock } from './support.js';

async function pointsOf(scenario, offsetHz = 0, startSample = 2 ** 33) {
  const { emulator, block } = await firstBlock(scenario, 2 ** 17, startSample);
  const clock = (sample) => emulator.symbolPosition(sample);
  const sampler = new SymbolSampler(emulator.scenario, shownModulation(emulator.scenario), clock);
  return sampler.points(block, offsetHz / emulator.scenario.sampleRate);
}

/** The mean square distance to the nearest ideal point. */
function errorPower(points, type) {
  const ideal = type === 'bpsk' ? [1, 0] : [Math.SQRT1_2, Math.SQRT1_2];
  return (
    points.reduce((sum, value, at) => sum + (Math.abs(value) - ideal[at % 2]) ** 2, 0) / (points.length / 2)
  );
}

test.each(['bpsk', 'qpsk', 'oqpsk'])(
  'clean %s lands on its points, through delay and clock error',
  async (type) => {
    const source = { type, symbolRate: 927_000, rolloff: 0.25 };
    const points = await pointsOf({ source, delay: '1.3us', receiver: { clockErrorPpm: 900 } });
    expect(points.length / 2).toBeGreaterThan(250);
    expect(errorPower(points, type)).toBeLessThan(1e-4);
  },
);

test('the cloud is as large as Es/N0 says, which only a matched filter achieves', async () => {
  const scenario = { source: { type: 'qpsk', symbolRate: '300k' }, noise: { esN0Db: 16 } };
  let sum = 0;
  for (let seed = 0; seed < 12; seed++) sum += errorPower(await pointsOf({ ...scenario, seed }), 'qpsk');
  expect(Math.abs(10 * Math.log10(sum / 12) + 16)).toBeLessThan(0.3);
});

test.each(['bpsk', 'qpsk', 'oqpsk'])('a carrier offset is taken out of %s', async (type) => {
  const scenario = {
    source: { type, symbolRate: '600k' },
    phase: 1,
    receiver: { frequencyOffsetHz: 41_234 },
  };
  expect(errorPower(await pointsOf(scenario, 41_234), type)).toBeLessThan(0.002);
  expect(errorPower(await pointsOf(scenario), type)).toBeGreaterThan(0.1);
});

test('with no offset, the phase of the channel shows', async () => {
  const [i, q] = await pointsOf({ source: { type: 'bpsk' }, phase: '30deg' });
  expect(q / i).toBeCloseTo(Math.tan(Math.PI / 6), 3);
});

test('slow symbols give fewer points, and very slow ones none', async () => {
  const points = await pointsOf({ source: { type: 'qpsk', symbolRate: 1200 } });
  expect(points.length / 2).toBeGreaterThanOrEqual(1);
  expect(points.length / 2).toBeLessThan(5);
  expect(errorPower(points, 'qpsk')).toBeLessThan(1e-4);
  expect(shownModulation(resolveScenario({ source: { type: 'qpsk', symbolRate: 10 } }))).toBeUndefined();
});

test('other sources show samples of the block', () => {
  for (const count of [1, 255, 700, 1024, 6144]) {
    const points = samplePoints({
      sample: 0,
      count,
      data: Float32Array.from({ length: 2 * count }, (_, at) => at),
    });
    expect(new Set(points.filter(Number.isFinite)).size).toBe(2 * Math.min(count, 256));
    expect(points.every((value, at) => value % 2 === at % 2)).toBe(true);
  }
});

test.each(['8psk', '16apsk'])('a carrier offset is taken out of %s, whatever the phase', async (type) => {
  for (const phase of [0.3, 0.8, 1.3]) {
    const scenario = { source: { type }, phase, receiver: { frequencyOffsetHz: 41_234 } };
    const [tracked, sent] = [await pointsOf(scenario, 41_234), await pointsOf({ source: { type } })];
    // Σ z·conj(sent) turns by a whole number of the constellation's own steps.
    let [re, im] = [0, 0];
    for (let n = 0; n < sent.length; n += 2) {
      re += tracked[n] * sent[n] + tracked[n + 1] * sent[n + 1];
      im += tracked[n + 1] * sent[n] - tracked[n] * sent[n + 1];
    }
    const steps = Math.atan2(im, re) / (type === '8psk' ? Math.PI / 4 : Math.PI / 2);
    expect(Math.abs(steps - Math.round(steps))).toBeLessThan(0.02);
  }
});
