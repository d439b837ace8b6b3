import { expect, test } from 'vitest';
import { fade } from '../../src/emulator/fade.js';
import { decibels, emulate, largestError, phasor, samplesOf } from '../support/signals.js';

const SAMPLE_RATE = 1e4;
const withTaps = (state, taps) => ({
  seed: 1,
  sampleRate: SAMPLE_RATE,
  states: { clear: { ...state, taps } },
});

test('48 taps have their delays and their powers, and fade apart', () => {
  const taps = Array.from({ length: 48 }, (_, tap) => ({
    delay: (2 * tap) / SAMPLE_RATE,
    powerDb: -tap / 2,
  }));
  const impulses = 6000;
  const x = samplesOf(100 * impulses, (n) => [n % 100 === 0 ? 1 : 0, 0]);
  const y = fade(withTaps({ model: 'rayleigh', powerDb: -3, dopplerHz: 100 }, taps), x);
  const correlation = (lagA, lagB) => {
    let sum = 0;
    for (let at = 0; at < y.length; at += 200) {
      sum += y[at + 2 * lagA] * y[at + 2 * lagB] + y[at + 2 * lagA + 1] * y[at + 2 * lagB + 1];
    }
    return sum / impulses;
  };
  taps.forEach(({ powerDb }, tap) => {
    expect(Math.abs(decibels(correlation(2 * tap, 2 * tap)) + 3 - powerDb)).toBeLessThan(0.25);
    expect(correlation(2 * tap + 1, 2 * tap + 1)).toBe(0);
  });
  expect(Math.abs(correlation(0, 2) / correlation(0, 0))).toBeLessThan(0.04);
});

test.each([-0.43, 0.1, 0.3, 0.43])(
  'fractional taps have the two-ray response at %d of the rate',
  (frequency) => {
    const taps = [{ delay: 0.25 / SAMPLE_RATE }, { delay: 3.6 / SAMPLE_RATE, powerDb: decibels(0.25) }];
    const y = fade(
      withTaps({ model: 'none' }, taps),
      samplesOf(5000, (n) => phasor(frequency * n)),
    );
    const wanted = samplesOf(5000, (n) => {
      const [first, second] = [phasor(frequency * (n - 0.25)), phasor(frequency * (n - 3.6))];
      return first.map((value, part) => value + 0.5 * second[part]);
    });
    expect(largestError(y.subarray(100, -100), wanted.subarray(100, -100))).toBeLessThan(1.5e-3);
  },
);

test('the gains are the sum of the taps: what a tone at the carrier gets', async () => {
  const taps = [
    {},
    { delay: '1ms', model: 'rayleigh', powerDb: -6 },
    { delay: '2.35ms', model: 'lognormal' },
  ];
  const { iq, gains } = await emulate({
    ...withTaps({ model: 'rice', dopplerHz: 30 }, taps),
    samples: 10_000,
  });
  expect(largestError(iq, gains)).toBeLessThan(1e-6);
});

test('direct paths at one delay add in phase', async () => {
  const { iq } = await emulate({
    ...withTaps({ model: 'none' }, [{}, { powerDb: decibels(0.25) }]),
    samples: 1,
  });
  expect(iq[0]).toBeCloseTo(1.5, 6);
});

test.each([
  [[{ phase: '90deg' }], [0, 1]],
  [
    [{}, { phase: '180deg', powerDb: decibels(0.25) }],
    [0.5, 0],
  ],
  [
    [{}, { phase: '-90deg', delay: '1ms' }],
    [1, -1],
  ],
])('a tap’s phase turns its direct path: %j', async (taps, wanted) => {
  const { iq, gains } = await emulate({ ...withTaps({ model: 'none' }, taps), samples: 1 });
  expect(Math.max(largestError(iq, wanted), largestError(gains, wanted))).toBeLessThan(1e-6);
});
