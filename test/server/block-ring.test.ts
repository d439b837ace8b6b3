import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockRing } from '../../src/server/block-ring.js';

test('a block lasts while 200,000 more samples are made, with their gains', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 70_000 }), { minLength: 30, maxLength: 60 });
  const property = fc.property(counts, (sampleCounts) => {
    const allocate = blockRing();
    const made = [];
    let sample = 0;
    for (const count of sampleCounts) {
      sample += count;
      made.push({ end: sample, data: allocate(2 * count).fill(sample) });
      expect(allocate(2 * count).fill(-1)).toHaveLength(2 * count);
      for (const { end, data } of made.filter(({ end }) => sample - end <= 200_000)) {
        expect([data[0], data.at(-1)]).toEqual([end, end]);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
