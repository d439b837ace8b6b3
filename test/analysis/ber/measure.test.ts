import { expect, test } from 'vitest';
import { measurePoint } from '../../../src/analysis/ber/measure.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';

/** Q(√(2·Eb/N0)) at 4 dB. */
const UNFADED = 0.0125;

function measure(state, source = {}) {
  const scenario = resolveScenario({
    seed: 1,
    source: { type: 'qpsk', symbolRate: '600k', ...source },
    states: { own: state },
  });
  return measurePoint(scenario, { state: 'own', modulation: 'qpsk', ebN0Db: 4, bits: 4e5 });
}

test.each([0.1, 0.35, 1])('the receiver loses nothing at a roll-off of %s', async (rolloff) => {
  expect(Math.abs((await measure({ model: 'none' }, { rolloff })).rate / UNFADED - 1)).toBeLessThan(0.06);
});

test.each([
  { model: 'nakagami', m: 3 },
  { model: 'loo', meanDb: -2 },
  { model: 'suzuki' },
  { model: 'scintillation', s4: 0.8 },
  { model: 'rayleigh', dopplerHz: 0 },
])('%j agrees with theory', async (state) => {
  const { rate, theory } = await measure(state);
  expect(Math.abs(rate / theory - 1)).toBeLessThan(0.2);
});

test('the receiver follows the strongest tap, and an echo costs it errors', async () => {
  const withEcho = (powerDb) =>
    measure({ model: 'none', taps: [{ delay: 0, powerDb }, { delay: 2.3 / 600e3 }] });
  const [faint, strong] = [await withEcho(-60), await withEcho(-6)];
  expect(Math.abs(faint.rate / UNFADED - 1)).toBeLessThan(0.06);
  expect(strong.rate).toBeGreaterThan(2 * UNFADED);
  expect(strong.theory).toBeUndefined();
});

test('taps that arrive together fade as one, and a distant echo does not turn the receiver’s phase', async () => {
  const rayleigh = (1 - Math.sqrt(10 ** 0.4 / (1 + 10 ** 0.4))) / 2;
  const together = await measure({
    model: 'rayleigh',
    taps: [{ powerDb: -3 }, { powerDb: -3, delay: 1e-9 }],
  });
  expect(Math.abs(together.rate / rayleigh - 1)).toBeLessThan(0.1);
  // A Rayleigh echo of QPSK is Gaussian noise, here of power 0.25 beside an N0/Es of 0.199: Q(1/√0.449).
  const echoed = await measure({
    model: 'none',
    taps: [{}, { model: 'rayleigh', powerDb: -6.02, delay: 5 / 600e3 }],
  });
  expect(Math.abs(echoed.rate / 0.0678 - 1)).toBeLessThan(0.05);
});
