// These channels are fadecast's own. test/interop/fit.test.ts fits channels that NumPy made.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { capture } from '../../src/analysis/capture.js';
import { fitMeasurement } from '../../src/fit/fit.js';
import { doubtsOf, fitPage } from '../../src/fit/report.js';
import { scenarioOf, statesOf } from '../../src/fit/scenario.js';
import { seriesOf } from '../../src/fit/series.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { bytesOf, fadecast, scratch } from '../support/cli.js';
import { phasor, samplesOf } from '../support/signals.js';

const NAMES = ['clear', 'cloudy.partial', 'cloudy.full', 'rain'];
const FOUR = {
  weather: { loop: 400, ramp: 2, timeline: NAMES.map((state, index) => ({ at: 100 * index, state })) },
};

const made = (scenario, seconds, sampleRate = 40) =>
  capture({ seed: 1, sampleRate, ...scenario }, { samples: seconds * sampleRate });

async function fitted(iq, { rateHz = 40, kind = 'auto', markov = false } = {}) {
  const fit = await fitMeasurement({ name: 'h', kind, series: seriesOf(iq, rateHz) });
  const states = statesOf(fit);
  const scenario = scenarioOf(fit, states, 'test', markov);
  return { scenario, doubts: doubtsOf(fit, states).join('\n'), page: fitPage(fit, states, '') };
}

test('spells are found through ramps, and the scenario has their times or their dwells', async () => {
  const iq = await made(FOUR, 800);
  const { timeline } = (await fitted(iq)).scenario.weather;
  expect(timeline.map(({ state }) => state)).toEqual([...NAMES, ...NAMES]);
  timeline.forEach(({ at }, index) => expect(Math.abs(at - 100 * index)).toBeLessThan(4));
  const { markov } = resolveScenario((await fitted(iq, { markov: true })).scenario).weather;
  expect(markov.states['cloudy.full']).toMatchObject({
    meanDwell: expect.closeTo(100, -1),
    next: { rain: 2 },
  });
});

test('each law’s own figures are recovered', async () => {
  const states = {
    'cloudy.partial': { kFactorDb: 5, dopplerHz: 3 },
    'cloudy.full': { stdDb: 4, correlationTime: 0.4 },
  };
  const settingsOf = async (state) =>
    (await fitted(await made({ states, weather: { state } }, 900))).scenario.states[state];
  const [rice, lognormal] = [await settingsOf('cloudy.partial'), await settingsOf('cloudy.full')];
  expect(rice).toMatchObject({ kFactorDb: expect.closeTo(5, 0), powerDb: expect.closeTo(-1, 0) });
  expect(lognormal.meanDb).toBeCloseTo(-4, 0);
  for (const ratio of [rice.dopplerHz / 3, lognormal.stdDb / 4, lognormal.correlationTime / 0.4])
    expect(Math.abs(ratio - 1)).toBeLessThan(0.1);
});

test('a carrier that drifts is not taken for a steady phase', async () => {
  const h = await made({ states: { clear: { kFactorDb: 12, dopplerHz: 3 } } }, 200, 500);
  const iq = samplesOf(1e5, (n) => {
    const [cos, sin] = phasor(100 * (n / 500) + 0.05 * (n / 500) ** 2);
    return [h[2 * n] * cos - h[2 * n + 1] * sin, h[2 * n] * sin + h[2 * n + 1] * cos];
  });
  const { scenario, doubts } = await fitted(iq, { rateHz: 500 });
  expect(scenario.states).toMatchObject({ 'cloudy.partial': { kFactorDb: expect.closeTo(12, 0) } });
  expect(doubts).toMatch(/frequency moves/);
});

test('a steady record is one spell, however slow its fading', async () => {
  const state = fc.oneof(
    fc.record({
      model: fc.constant('lognormal'),
      stdDb: fc.integer({ min: 1, max: 8 }),
      correlationTime: fc.integer({ min: 1, max: 10 }),
    }),
    fc.record({
      model: fc.constant('rice'),
      kFactorDb: fc.integer({ min: -10, max: 30 }),
      dopplerHz: fc.constantFrom(0.1, 1, 4),
    }),
  );
  const property = fc.asyncProperty(state, fc.nat(), async (clear, seed) => {
    expect((await fitted(await made({ seed, states: { clear } }, 600))).scenario.weather).toHaveProperty(
      'state',
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test('a beacon’s offset and noise go into the scenario, and stay out of its K', async () => {
  const beacon = {
    weather: { state: 'cloudy.partial' },
    receiver: { frequencyOffsetHz: -321.5 },
    noise: { powerDb: -3 },
  };
  const { scenario } = await fitted(await made(beacon, 400, 2000), { rateHz: 2000 });
  expect(scenario).toMatchObject({
    receiver: { frequencyOffsetHz: expect.closeTo(-321.5, 1) },
    noise: { powerDb: expect.closeTo(-3, 0) },
    states: { 'cloudy.partial': { kFactorDb: expect.closeTo(10, 0), powerDb: expect.closeTo(-1, 0) } },
  });
});

describe('it says', () => {
  test.each([
    ['that a record is too short', {}, 8, {}, /too short for firm figures/],
    [
      'that laws tie',
      { states: { clear: { kFactorDb: 35 } } },
      100,
      { kind: 'levels' },
      /Gauss and Lognormal tie/,
    ],
    [
      'that no law fits',
      { states: { clear: { model: 'nakagami', m: 0.5 } } },
      600,
      {},
      /none of the four laws fits/,
    ],
    ['that no spectrum fits', { states: { clear: { model: 'loo' } } }, 1800, {}, /no spectrum fits/],
    ['that nothing fades', { states: { clear: { model: 'none' } } }, 100, {}, /no fading shows/],
  ])('%s', async (_, scenario, seconds, options, doubt) => {
    expect((await fitted(await made(scenario, seconds), options)).doubts).toMatch(doubt);
  });

  test('that independent samples have no Doppler, and still finds their K', async () => {
    const iq = await made({ states: { clear: { model: 'none' } }, noise: { snrDb: 7 } }, 600);
    const { scenario, doubts } = await fitted(iq);
    expect([scenario.states['cloudy.partial'].kFactorDb, doubts]).toEqual([
      expect.closeTo(7, 0),
      expect.stringMatching(/Doppler cannot be measured/),
    ]);
  });

  test('that a stretch of zeros is silence, and not clear sky', async () => {
    const iq = (await made({ weather: { state: 'rain' } }, 600)).fill(0, 16_000, 24_000);
    const { scenario, doubts } = await fitted(iq);
    expect(scenario.weather.timeline.map(({ state }) => state)).toEqual(['rain', 'silence', 'rain']);
    expect(doubts).toMatch(/silence: the record is zero/);
  });

  test('nothing of a long record that follows a law', async () => {
    expect((await fitted(await made({ weather: { state: 'rain' } }, 600))).doubts).toBe('');
  });
});

test('any finite samples give a valid scenario and a page of numbers', async () => {
  const shapes = [
    () => 0,
    () => 1,
    (n) => n % 2,
    (n) => Number(n % 97 === 0),
    (n) => n / 100,
    (n) => Math.sin(n / 9),
    (n) => Math.sin(n * n),
  ];
  const piece = fc.tuple(
    fc.constantFrom(...shapes),
    fc.integer({ min: 128, max: 2000 }),
    fc.constantFrom(1e-20, 1, 1e15),
  );
  const options = fc.record({
    rateHz: fc.constantFrom(0.01, 40, 1e7),
    kind: fc.constantFrom('auto', 'beacon', 'levels'),
    markov: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(piece, { minLength: 1, maxLength: 3 }),
    options,
    async (pieces, options) => {
      const iq = Float32Array.from(
        pieces.flatMap(([shape, count, scale]) => [...samplesOf(count, (n) => [scale * shape(n), 0])]),
      );
      fc.pre(iq.subarray(0, 256).some(Boolean));
      const { scenario, doubts, page } = await fitted(iq, options);
      resolveScenario(scenario);
      expect(doubts + page).not.toMatch(/NaN|Infinity/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 40) });
});

describe('the command', () => {
  async function fit(name, content, args) {
    const cwd = scratch();
    writeFileSync(join(cwd, name), content);
    return { ...(await fadecast(['fit', name, ...args], { cwd })), cwd };
  }

  test('prints a scenario, and writes a report with each law over each histogram', async () => {
    const { code, text, cwd } = await fit('<h>.cf32', bytesOf(await made(FOUR, 400)), [
      '--sample-rate',
      '40',
    ]);
    expect([code, resolveScenario(text).weather.timeline.length]).toEqual([0, 4]);
    const page = readFileSync(join(cwd, 'fadecast-fit.html'), 'utf8');
    expect(page.match(/role="img"/g)).toHaveLength(5);
    expect(page).not.toMatch(/<h>|<script/);
  });

  test('invents no spells in levels that are rounded to whole decibels, and says that they are', async () => {
    const h = await made({ states: { clear: { kFactorDb: 22, dopplerHz: 0.02 } } }, 6000, 1);
    const rows = Array.from(
      { length: 6000 },
      (_, n) => `${n},${Math.round(20 * Math.log10(Math.hypot(h[2 * n], h[2 * n + 1])))}`,
    );
    const { text, stderr } = await fit('h.csv', ['time,level (dB)', ...rows].join('\n'), []);
    expect([resolveScenario(text).weather.state, stderr]).toEqual([
      'clear',
      expect.stringMatching(/steps of 1 dB/),
    ]);
  });

  test.each([
    ['h.cf32', samplesOf(50, () => [1, 0]), ['--sample-rate', '1'], /too short to fit/],
    ['h.cf32', samplesOf(500, () => [0, 0]), ['--sample-rate', '1'], /only zeros/],
    ['h.cf32', samplesOf(500, (n) => [n === 321 ? NaN : 1, 0]), ['--sample-rate', '1'], /NaN.* sample 321/],
    ['h.cf32', samplesOf(500, () => [1, 0]), [], /Give it with --sample-rate/],
    ['h.cf32', samplesOf(500, () => [1, 0]), ['--sample-rate', '1', '-o', 'h.cf32'], /h.cf32/],
  ])('refuses a bad input or output, and writes nothing (%#)', async (name, iq, args, message) => {
    const { code, stderr, cwd } = await fit(name, bytesOf(iq), args);
    expect([code, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(message), [name]]);
  });
});
