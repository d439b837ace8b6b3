import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { channelBits } from '../../src/sources/channel-bits.js';
import { rootRaisedCosine } from '../../src/sources/rrc.js';
import { modulationOf, sourceKindOf } from '../../src/sources/source-kinds.js';
import { decibels, emulate, NO_FADING, powerOf } from '../support/signals.js';

async function sent(source, samplesPerSymbol, symbols, more = {}) {
  const sampleRate = 1e5 * samplesPerSymbol;
  const scenario = resolveScenario({
    ...NO_FADING,
    seed: 1,
    sampleRate,
    source: { symbolRate: 1e5, ...source },
    ...more,
  });
  const { iq } = await emulate(scenario, { samples: Math.round(symbols * samplesPerSymbol) });
  return { iq, source: scenario.source, read: channelBits({ scenario }).read };
}

test.each(['8psk', '16apsk'])('a matched filter finds the point of each %s symbol’s bits', async (type) => {
  const { iq, source, read } = await sent({ type, bits: 'prbs15' }, 4, 12_000);
  const { points, bitsPerSymbol } = modulationOf(source);
  let worst = 0;
  // The bits' first group ends among these.
  for (let symbol = 8000; symbol < 11_000; symbol++) {
    const point = points[parseInt(read(symbol * bitsPerSymbol, bitsPerSymbol).join(''), 2)];
    for (const part of [0, 1]) {
      let sum = 0;
      for (let n = -40; n <= 40; n++)
        sum += (iq[2 * (4 * symbol + n) + part] * rootRaisedCosine(n / 4, 0.35)) / 4;
      worst = Math.max(worst, Math.abs(sum - point[part]));
    }
  }
  expect(worst).toBeLessThan(0.02);
});

test.each([
  ['8psk', 2.3],
  ['16apsk', 2.3],
  ...[3, 3.3, 3.7, 4.51, 6.1, 20, 300].map((samplesPerSymbol) => ['split-phase', samplesPerSymbol]),
])('%s at %d samples a symbol has unit power, within its stated peaks', async (type, samplesPerSymbol) => {
  const { iq, source } = await sent({ type }, samplesPerSymbol, 100_000 / samplesPerSymbol);
  const { componentPeak, magnitudePeak } = sourceKindOf(source).generator.levels(source);
  expect(Math.abs(decibels(powerOf(iq)))).toBeLessThan(0.06);
  expect(iq.every((value) => Math.abs(value) <= componentPeak)).toBe(true);
  expect(iq.every((value, at) => at % 2 || Math.hypot(value, iq[at + 1]) <= magnitudePeak)).toBe(true);
});

test('split phase turns the carrier by ±67°, forwards first for a 1, and leaves cos² 67° in it', async () => {
  const { iq, read } = await sent({ type: 'split-phase' }, 80, 200);
  const degreesAt = (n) => (Math.atan2(iq[2 * n + 1], iq[2 * n]) * 180) / Math.PI;
  read(1, 190).forEach((bit, k) => {
    expect(Math.abs(degreesAt(80 * (k + 1) - 20) - (bit ? 67 : -67))).toBeLessThan(0.5);
    expect(Math.abs(degreesAt(80 * (k + 1) + 20) + (bit ? 67 : -67))).toBeLessThan(0.5);
  });
  const mean = (part) =>
    iq.reduce((sum, value, at) => (at % 2 === part ? sum + value : sum), 0) / (iq.length / 2);
  expect(decibels(mean(0) ** 2 + mean(1) ** 2)).toBeCloseTo(-8.16, 1);
});

test('a delayed split-phase signal begins with silence', async () => {
  const { iq } = await sent({ type: 'split-phase' }, 10, 200, { delay: '1ms' });
  expect(powerOf(iq.subarray(0, 2 * 950))).toBe(0);
  expect(powerOf(iq.subarray(2 * 1000))).toBeCloseTo(1, 1);
});
