import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { errorRateOf } from '../../../src/analysis/ber/interval.js';

test('no errors give the Poisson bound', () => {
  const { low, high } = errorRateOf(new Array(100).fill(0), 1e6);
  expect(low).toBe(0);
  expect(high * 1e6).toBeCloseTo(-Math.log(0.0005), 6);
});

test.each([
  ['single errors', 0.001, 1],
  ['many bursts', 0.002, 50],
  ['a few bursts', 0.0002, 300],
])(
  'the interval holds the true rate with %s, and is not much wider than it must be',
  (_, chance, meanBurst) => {
    const random = seedrandom('bursts');
    const [trials, batches, slots] = [400, 100, 1000];
    const burst = () => (meanBurst === 1 ? 1 : Math.ceil(random() * (2 * meanBurst - 1)));
    const batch = () => {
      let errors = 0;
      for (let slot = -Math.log(random()) / chance; slot < slots; slot -= Math.log(random()) / chance)
        errors += burst();
      return errors;
    };
    const truth = (batches * slots * chance * meanBurst) / 1e7;
    const results = Array.from({ length: trials }, () =>
      errorRateOf(Array.from({ length: batches }, batch), 1e7),
    );
    const held = (rate) => results.filter(({ low, high }) => low <= rate && rate <= high).length / trials;
    expect(held(truth)).toBeGreaterThan(0.99);
    expect(held(truth * (1 + 10 / Math.sqrt(batches * slots * chance)))).toBeLessThan(0.05);
  },
);
