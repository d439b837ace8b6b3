import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { Weather } from '../../src/weather/weather.js';
import { emulate, sameBits } from '../support/signals.js';

const brief = (events) => events.map(({ sample, state }) => [sample, state]);

test('the statechart is steady or ramping, and scripted or overridden', () => {
  const timeline = [
    { at: 0, state: 'cloudy' },
    { at: 1, state: 'rain', ramp: 0.5 },
  ];
  const changes = [
    { sample: 200, type: 'weather', state: 'clear', ramp: 0 },
    { sample: 300, type: 'script', ramp: 1 },
  ];
  const weather = new Weather(resolveScenario({ sampleRate: 100, weather: { timeline }, changes }));
  const seen = [];
  for (let sample = 0; sample < Infinity; sample = weather.nextSample) {
    weather.advanceTo(sample);
    const { sky, control } = weather.actor.getSnapshot().value;
    seen.push(`${sample} ${weather.state} ${sky} ${control}`);
  }
  expect(seen).toEqual([
    '0 cloudy.partial steady scripted',
    '100 rain ramping scripted',
    '150 rain steady scripted',
    '200 clear steady overridden',
    '300 rain ramping scripted',
    '400 rain steady scripted',
  ]);
});

test('any name can be a state', async () => {
  const names = ['constructor', 'toString.valueOf', '#1 *', '雷雨', 'a_46_b', 'a.b', '_', '<b>'];
  const { events } = await emulate({
    sampleRate: 100,
    duration: names.length,
    states: Object.fromEntries(names.map((name) => [name, { model: 'rayleigh' }])),
    weather: { timeline: names.map((state, at) => ({ at, state })) },
  });
  expect(events.map(({ state }) => state)).toEqual(names);
});

test('events land on their samples through 600 loops that are no whole number of samples', async () => {
  const timeline = [
    { at: 0, state: 'clear' },
    { at: '33.3ms', state: 'rain' },
  ];
  const { events } = await emulate({
    sampleRate: 44_101,
    duration: 60,
    weather: { timeline, loop: '100ms' },
  });
  // In tenths of a millisecond the sum is exact. A half may go either way.
  const exact = (index) => ((Math.floor(index / 2) * 1000 + (index % 2) * 333) * 44_101) / 10_000;
  expect(events).toHaveLength(1200);
  events.forEach(({ sample, state }, index) => {
    expect(Math.abs(sample - exact(index))).toBeLessThanOrEqual(0.5);
    expect(state).toBe(index % 2 ? 'rain' : 'clear');
  });
});

test('h changes at the very sample of a change with no ramp', async () => {
  const states = { clear: { model: 'none' }, half: { model: 'lognormal', meanDb: -6.0206, stdDb: 0 } };
  const weather = { timeline: [{ at: 0.5, state: 'half', ramp: 0 }] };
  const { gains, events } = await emulate({ sampleRate: 10_002, duration: 1, states, weather });
  expect(brief(events)).toEqual([
    [0, 'clear'],
    [5001, 'half'],
  ]);
  expect(gains[2 * 5000]).toBe(1);
  expect(gains[2 * 5001]).toBeCloseTo(0.5, 5);
});

test.each([
  ['ramps that end', 0.02],
  ['ramps that fill their gaps', 0.07],
  ['ramps that never end', 0.5],
])('a start many loops in, with %s, gives the same samples', async (_, ramp) => {
  const timeline = ['clear', 'rain', 'cloudy.full'].map((state, index) => ({ at: index * 0.07, state }));
  const scenario = {
    sampleRate: ramp === 0.07 ? 1000 : 1001,
    duration: 40,
    weather: { timeline, loop: 0.2, ramp },
  };
  const [whole, late] = [await emulate(scenario), await emulate(scenario, { startSample: 37_777 })];
  expect(sameBits(late.iq, whole.iq.subarray(2 * 37_777))).toBe(true);
  expect(late.events.slice(1)).toEqual(whole.events.filter(({ sample }) => sample > 37_777));
});

const markov = (dwell) => ({
  seed: 3,
  sampleRate: 1e5,
  weather: {
    markov: {
      states: {
        clear: { meanDwell: 6, dwell, next: { rain: 1, 'cloudy.full': 3 } },
        'cloudy.full': { meanDwell: 2, dwell, next: { clear: 1, rain: 1 } },
        rain: { meanDwell: 1, dwell, next: { clear: 1 } },
      },
    },
  },
});

test.each([
  ['exponential', 1],
  ['lognormal', Math.sqrt(Math.exp(0.25) - 1)],
  ['fixed', 0],
])('Markov occupancy and %s dwell match their theory', (dwell, variation) => {
  const events = createEmulator(markov(dwell)).forecast(0, Infinity, 200_000);
  // For each visit to clear there are 3/4 to cloud, and 1/4 + 3/8 to rain.
  const theory = { clear: [1, 6], 'cloudy.full': [3 / 4, 2], rain: [5 / 8, 1] };
  const cycleS = 6 + 1.5 + 0.625;
  for (const [state, [visits, meanS]] of Object.entries(theory)) {
    const dwells = events
      .slice(1)
      .flatMap((next, index) =>
        events[index].state === state ? (next.sample - events[index].sample) / 1e5 : [],
      );
    const total = dwells.reduce((sum, value) => sum + value);
    const deviation = Math.sqrt(
      dwells.reduce((sum, value) => sum + (value / meanS - 1) ** 2, 0) / dwells.length,
    );
    expect(Math.abs(total / dwells.length / meanS - 1)).toBeLessThan(0.02);
    expect(Math.abs(deviation - variation)).toBeLessThan(0.025);
    expect(Math.abs(total / (events.at(-1).sample / 1e5) - (visits * meanS) / cycleS)).toBeLessThan(0.005);
  }
});

test('the forecast is what the statechart then does, from any start', async () => {
  const scenario = { ...markov('exponential'), sampleRate: 1000 };
  const startSample = 86_400_000;
  const { events } = await emulate(scenario, { startSample, samples: 300_000 });
  expect(events.length).toBeGreaterThan(50);
  expect(createEmulator(scenario).forecast(startSample, startSample + 300_000)).toEqual(events);
  const before = createEmulator(scenario).forecast(0, startSample + 1, Infinity);
  expect(events[0].state).toBe(before.at(-1).state);
});

test('a Markov state that leads only to itself lasts for ever', () => {
  const states = { clear: { meanDwell: 1, next: { rain: 1 } }, rain: { meanDwell: 1, next: { rain: 1 } } };
  const events = createEmulator({ weather: { markov: { states } } }).forecast(0, Infinity);
  expect(events.map(({ state }) => state)).toEqual(['clear', 'rain']);
});

test('a start that would take years to reach can be stopped', async () => {
  const emulator = createEmulator({ ...markov('fixed'), startSample: 1e14 });
  setTimeout(() => emulator.stop(), 1);
  expect(await emulator.steps().next()).toMatchObject({ done: true });
});
