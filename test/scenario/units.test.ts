import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatTime,
  parseAngle,
  parseCount,
  parseFrequency,
  parseRate,
  parseTime,
} from '../../src/scenario/units.js';

test.each([2400000, '2.4e6', '2.4M', '2.4 MS/s', ' 2.4 msps ', '2400k', '2,400,000', '2 400 000', '2,4 MHz'])(
  'the rate %j is 2.4 MS/s',
  (typed) => expect(parseRate(typed)).toBe(2_400_000),
);

test.each([
  [90, 90],
  ['250ms', 0.25],
  ['90 S', 90],
  ['10min', 600],
  ['1h30m', 5400],
  ['01:30:00', 5400],
  ['1d 2 hours', 93_600],
  ['1.5us', 1.5e-6],
])('the time %j is %d s', (typed, seconds) => expect(parseTime(typed)).toBe(seconds));

test('frequencies, counts and angles', () => {
  expect(parseFrequency('1704.5MHz')).toBe(1_704_500_000);
  expect(parseFrequency('7.82 ghz')).toBe(7_820_000_000);
  expect(parseFrequency('100mHz', { canBeSlow: true })).toBe(0.1);
  expect(parseCount('2.4M')).toBe(2_400_000);
  expect(parseAngle('90°')).toBe(Math.PI / 2);
});

test.each([
  [parseRate, '2,400', /ambiguous.*2400 or 2\.400/],
  [parseTime, '5m', /ambiguous.*5min or 5ms/],
  [parseTime, '01:30', /ambiguous/],
  [parseAngle, 45, /ambiguous.*45deg/],
  [parseTime, '5 MHz', /not a time/],
  [parseRate, '1e999', /not a rate/],
  [parseCount, '1.5', /whole number/],
])('%o refuses %j, and says why', (parse, typed, reason) => expect(() => parse(typed)).toThrow(reason));

test('a time that is shown can be typed again', () => {
  const property = fc.property(fc.nat(1e9), (ms) => {
    expect(parseTime(formatTime(ms / 1000))).toBeCloseTo(ms / 1000, 6);
  });
  fc.assert(property, { seed: 1 });
});
