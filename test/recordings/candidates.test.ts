import { expect, test } from 'vitest';
import { pickCandidate } from '../../src/recordings/candidates.js';
import { listener } from './files.js';

function pick(quantity, ...valuesHz) {
  const reporter = listener();
  const candidates = valuesHz.map((valueHz, index) => ({ valueHz, origin: 'ABC'[index] }));
  return { chosen: pickCandidate(quantity, candidates, reporter)?.valueHz, ...reporter };
}

test('takes the first, says where it is from, and warns of each that disagrees', () => {
  expect(pick('sample rate', 2_400_000, 2_400_000, 2_400_001)).toMatchObject({
    chosen: 2_400_000,
    infos: ['sample rate: 2.4 MS/s from A'],
    warnings: [expect.stringContaining('using 2.4 MS/s from A, not 2.400001 MS/s from C')],
  });
});

test('a rate rounded to hertz, or a carrier cut to kilohertz, agrees', () => {
  expect(pick('sample rate', 12_001.14, 12_001).warnings).toEqual([]);
  expect(pick('carrier', 137_912_500, 137_912_000).warnings).toEqual([]);
  expect(pick('carrier', 137_912_500, 137_911_000).warnings).toHaveLength(1);
});

test('guesses nothing', () => {
  expect(pick('sample rate')).toMatchObject({ chosen: undefined, infos: [] });
});
