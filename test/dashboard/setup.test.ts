import { expect, test } from 'vitest';
import { Histogram } from '../../src/dashboard/page/histogram.js';
import { Setup } from '../../src/dashboard/setup.js';
import { createEmulator } from '../../src/emulator/emulator.js';
import { firstBlock } from './support.js';

const setupOf = (scenario) => JSON.parse(new Setup(createEmulator(scenario)).text);
const arrowsOf = ({ transitions, states }) =>
  transitions.map(([from, to, ...chance]) => [states[from].name, states[to].name, ...chance].join(' '));

test('a timeline gives each of its transitions once, with the one that closes its loop', () => {
  const timeline = ['rain', 'cloudy', 'rain', 'cloudy'].map((state, index) => ({ at: index + 1, state }));
  expect(arrowsOf(setupOf({ weather: { timeline, loop: 9 } }))).toEqual([
    'clear rain',
    'rain cloudy.partial',
    'cloudy.partial rain',
  ]);
});

test('Markov weights become probabilities, and a weight of 0 no arrow', () => {
  const states = {
    clear: { meanDwell: 1, next: { clear: 1, rain: 3 } },
    rain: { meanDwell: 1, next: { clear: 0, rain: 1 } },
  };
  expect(arrowsOf(setupOf({ weather: { markov: { states } } }))).toEqual(['clear rain 0.75']);
});

/** The share of probability that lies between a state's bars and its curve. */
async function misfit(state, curveState = state) {
  const { gains } = await firstBlock({ sampleRate: 1000, states: { clear: state } }, 300_000);
  const histogram = new Histogram(setupOf({ states: { clear: curveState } }).states[0].path);
  for (let at = 0; at < gains.length; at += 2) histogram.add(Math.hypot(gains[at], gains[at + 1]));
  const gaps = histogram
    .densities()
    .map((density, bin) => Math.abs(density - histogram.curve[4 * bin + 2][1]));
  return gaps.reduce((sum, gap) => sum + gap * histogram.binWidth, 0);
}

const FAST = { dopplerHz: 100 };
const TAPS = [{ delay: 0 }, { delay: 0, powerDb: -3 }, { delay: '2ms', powerDb: -6 }];
test.each([
  { model: 'gauss', ...FAST },
  { model: 'rayleigh', powerDb: -8, ...FAST },
  { model: 'lognormal', meanDb: -4, correlationTime: 0.003 },
  { model: 'loo', correlationTime: 0.003, ...FAST },
  { model: 'nakagami', m: 3, ...FAST },
  { model: 'rice', taps: TAPS, ...FAST },
])('the bars of $model lie under its curve', async (state) => {
  expect(await misfit(state)).toBeLessThan(0.03);
});

test('bars that are 1 dB out do not', async () => {
  const state = { model: 'rayleigh', ...FAST };
  expect(await misfit(state, { ...state, powerDb: 1 })).toBeGreaterThan(0.1);
});

test('taps whose sum has no known law get no curve', () => {
  const exact = (model) => setupOf({ states: { clear: { model, taps: TAPS } } }).states[0].exact;
  expect([exact('rice'), exact('loo')]).toEqual([true, false]);
});

test.each([
  { model: 'none' },
  { model: 'rice', kFactorDb: 100 },
  { model: 'rayleigh', sigma2: 0 },
  { model: 'lognormal', stdDb: 30 },
  { model: 'suzuki', powerDb: -200 },
  { model: 'nakagami', m: 0.5 },
])('%j has a finite axis and curve', (state) => {
  const { from, to, curve } = new Histogram(setupOf({ states: { clear: state } }).states[0].path);
  expect(to).toBeGreaterThan(from);
  expect(curve.flat().every(Number.isFinite)).toBe(true);
});
