// The statistics behind --find and --baseline, on made-up decoders whose truth is known.
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { MOST_TRIALS, nextValue, parseSearch, thresholdOf, trialOf } from '../../src/soak/campaign/search.js';
import { chanceOfShortfall, FALSE_ALARM } from '../../src/soak/report/findings.js';

/** 200 bins of 10 frames, lost in outages of `burst` frames. */
function bins(loss, random, burst = 1) {
  const lost = Array.from({ length: 2000 / burst }, () => Number(random() < loss));
  return Array.from({ length: 200 }, (_, bin) => ({
    sent: 10,
    received:
      10 -
      Array.from({ length: 10 }, (_, n) => lost[Math.floor((10 * bin + n) / burst)]).reduce((a, b) => a + b),
  }));
}

function search(lossAt, random, burst) {
  const range = { from: -2, to: 8, unit: '' };
  const tried = (value) => trialOf(value, [{ detail: { bins: bins(lossAt(value), random, burst) } }]);
  const trials = [tried(-2), tried(8)];
  for (let value; (value = nextValue(range, trials, 0.05)) !== undefined;) trials.push(tried(value));
  expect(trials.length).toBeLessThanOrEqual(MOST_TRIALS);
  return thresholdOf(trials, 0.05);
}

test.each([
  ['falls', 1, 1],
  ['rises', -1, 1],
  ['falls, in outages of 20 frames', 1, 20],
])('the interval holds the true threshold when loss %s', (_, sign, burst) => {
  const random = seedrandom('search');
  // A decade for each dB, through 5 % at 2.3.
  const found = Array.from({ length: 100 }, () =>
    search((x) => Math.min(1, 0.05 * 10 ** (sign * (2.3 - x))), random, burst),
  );
  expect(found.filter(({ low, high }) => low < 2.3 && 2.3 < high).length).toBeGreaterThanOrEqual(95);
  const mean = (of) => found.reduce((sum, one) => sum + of(one), 0) / 100;
  expect(Math.abs(mean(({ value }) => value) - 2.3)).toBeLessThan(burst > 1 ? 0.1 : 0.02);
  expect(mean(({ low, high }) => high - low)).toBeLessThan(burst > 1 ? 2 : 0.5);
  expect(found[0].betterAbove).toBe(sign > 0);
});

test('a range that holds no threshold gives none', () => {
  for (const loss of [0, 0.5]) expect(search(() => loss, seedrandom('flat')).value).toBeNull();
});

test('ranges', () => {
  expect(parseSearch('noise.esN0Db=-2..8')).toEqual({ key: 'noise.esN0Db', from: -2, to: 8, unit: '' });
  expect(parseSearch('a = −.5..1.5 kHz')).toMatchObject({ from: -0.5, to: 1.5, unit: 'kHz' });
  for (const text of ['a', 'a=8..2', 'a=1,2', 'a=1k..2M', 'seed=1..2', 'a=1..1e999'])
    expect(() => parseSearch(text)).toThrow(/--find/);
});

test('an unchanged decoder is rarely called worse, and one that loses twice as much always is', () => {
  const random = seedrandom('baseline');
  const alarms = (loss, trials) =>
    Array.from({ length: trials }, () => {
      const [before, now] = [bins(0.05, random), bins(loss, random)];
      return chanceOfShortfall(before.map(({ received }, at) => received - now[at].received));
    }).filter((chance) => chance < FALSE_ALARM).length;
  expect(alarms(0.05, 500)).toBeLessThanOrEqual(12);
  expect([alarms(0.1, 30), alarms(0.02, 30)]).toEqual([30, 0]);
});
