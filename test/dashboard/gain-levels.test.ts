import { expect, test } from 'vitest';
import { FIRST_LEVELS_DB, widenedLevels } from '../../src/dashboard/page/gain-levels.js';

/** Evenly spaced quantiles of a Rayleigh gain. */
const rayleighDb = (meanDb) =>
  Array.from({ length: 15_000 }, (_, n) => meanDb + 10 * Math.log10(-Math.log(1 - (n + 0.5) / 15_000)));

test('the gain’s scale stays through the deep fades of rain, and through silence', () => {
  expect(Math.min(...rayleighDb(-20))).toBeLessThan(-60);
  for (const gainsDb of [rayleighDb(-20), Array(1000).fill(-200), [0, null]])
    expect(widenedLevels(FIRST_LEVELS_DB, gainsDb)).toEqual([-40, 10]);
});

test('it widens for a trace that has left it, and does not narrow again', () => {
  expect(widenedLevels(FIRST_LEVELS_DB, rayleighDb(-35))).toEqual([-60, 10]);
  expect(widenedLevels(FIRST_LEVELS_DB, rayleighDb(15))).toEqual([-40, 30]);
  expect(widenedLevels([-60, 30], [0])).toEqual([-60, 30]);
});
