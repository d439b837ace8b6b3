import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseEbN0 } from '../../../src/analysis/ber/sweep.js';
import { FadecastError } from '../../../src/errors.js';

test.each([
  ['0:2:6', [0, 2, 4, 6]],
  ['-1:1', [-1, 0, 1]],
  ['0:0.1:0.3', [0, 0.1, 0.2, 0.3]],
  ['10:-5:0', [0, 5, 10]],
  ['8, 4dB,0:4:8', [0, 4, 8]],
])('reads %s', (text, values) => {
  expect(parseEbN0(text)).toEqual(values);
});

test.each(['', 'ten', '0:0:5', '5:1:0', '0:20:2', '0:1:2:3', '0:1e-9:20', '61'])('refuses "%s"', (text) => {
  expect(() => parseEbN0(text)).toThrow(/^--ebn0/);
});

test('any text gives a short list within the range, or a coded error', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0129:,.-e') });
  const property = fc.property(text, (typed) => {
    let values;
    try {
      values = parseEbN0(typed);
    } catch (error) {
      return error instanceof FadecastError;
    }
    return values.length > 0 && values.length <= 200 && values.every((value) => value >= -20 && value <= 60);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
