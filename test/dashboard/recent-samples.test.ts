import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RecentSamples } from '../../src/dashboard/recent-samples.js';

const stretch = (sample, count) => ({
  sample,
  count,
  data: Float32Array.from({ length: 2 * count }, (_, at) => 2 * sample + at),
});

test('it gives the last samples, however the stream was cut', () => {
  const size = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(size, fc.array(size), (capacity, counts) => {
      const recent = new RecentSamples(capacity);
      let total = 0;
      for (const count of counts) {
        recent.add(stretch(total, count));
        total += count;
      }
      const kept = Math.min(capacity, total);
      expect(recent.read()).toEqual(stretch(total - kept, kept));
    }),
    { seed: 1 },
  );
});
