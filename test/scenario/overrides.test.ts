import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { ScenarioDraft } from '../../src/scenario/draft.js';

const GIVEN = {
  seed: 1,
  duration: 30,
  link: { preset: 'goes-hrit', station: 'london', elevationDeg: 30 },
  states: { 'cloudy.partial': { kFactorDb: 5 } },
};

function saved(steer = (emulator) => void emulator) {
  const emulator = createEmulator(GIVEN);
  steer(emulator);
  return JSON.parse(JSON.stringify(emulator.saveScenario()));
}

function withSet(data, ...assignments) {
  const draft = ScenarioDraft.fromData(data);
  for (const assignment of assignments) draft.assign(assignment);
  const warnings = [];
  return { ...draft.resolve({ info() {}, warn: (message) => warnings.push(message) }), warnings };
}

test.each([
  'states.clear.model=none',
  'states.rain.model=rice',
  'states.rain.rainRateMmH=20',
  'states.rain.sigma2=0.1',
  'states.rain.dopplerHz=9',
  'states.rain.taps[0].delay=1us',
  'states.rain.rainSeries.startPercent=1',
  'states.cloudy.partial.powerDb=-3',
  'states.cloudy.partial.cloudWaterKgM2=2',
])('--set %s does to a saved run what it does to its scenario', (assignment) => {
  const { states, warnings } = withSet(saved(), assignment);
  expect(states).toEqual(withSet(GIVEN, assignment).states);
  expect(warnings).toEqual([]);
});

test('a new model keeps the keys that it takes, and only those', () => {
  const states = { hail: { model: 'rice', kFactorDb: 3, powerDb: -6, dopplerHz: 20 } };
  expect(withSet({ states }, 'states.hail.model=rayleigh').states.hail).toEqual({
    model: 'rayleigh',
    powerDb: -6,
    dopplerHz: 20,
    spectrum: 'gaussian',
  });
  expect(() => withSet({ states }, 'states.hail.model=rayleigh', 'states.hail.kFactorDb=1')).toThrow(
    /kFactorDb/,
  );
});

const STEERED = saved((emulator) => {
  emulator.setWeather('rain', { at: 5 });
  emulator.setSnr(3, { at: 6 });
  emulator.setState('rain', { dopplerHz: 50 }, { at: 7 });
  emulator.followScript({ at: 8 });
});

test('new weather replaces the saved changes of weather, and no others', () => {
  const { changes, warnings } = withSet(STEERED, 'weather.state=clear');
  expect(changes.map(({ type }) => type)).toEqual(['snr', 'state']);
  expect(warnings).toEqual([expect.stringMatching(/2 saved changes of weather/)]);
});

test('a state that is set stays so through a saved change of another key', () => {
  expect(withSet(STEERED, 'states.rain.powerDb=-20').changes[2].settings).toMatchObject({
    powerDb: -20,
    dopplerHz: 50,
  });
});

test.each([
  ['noise.snrDb=10', /noise\.snrDb holds only until the saved change at 6s/],
  ['states.rain.dopplerHz=1', /states\.rain holds only until the saved change at 7s/],
  ['sampleRate=5M', /moves them in time/],
  ['link.preset=gk2a-lrit', /outrank link\.preset/],
  ['link.station.site=rome', /outrank link\.station\.site/],
])('--set %s says what undoes it', (assignment, message) => {
  expect(withSet(STEERED, assignment).warnings).toContainEqual(expect.stringMatching(message));
});

test('--set reaches into a chart, and keeps a plus', () => {
  const chart = { states: { a: { state: 'rain', states: { b: { after: { '1.5s': 'b' } } } } } };
  const sets = ['weather.chart.states.a.states.b.after.1.5s=a', 'weather.chart.states.a.ramp=2s'];
  expect(withSet({ weather: { chart } }, ...sets).weather.chart.states.a).toMatchObject({
    ramp: 2,
    states: { b: { after: { '1.5s': [{ target: 'a' }] } } },
  });
  const timeline = [
    { at: 5, state: 'rain' },
    { at: 6, state: 'clear' },
  ];
  expect(withSet({ weather: { timeline } }, 'weather.timeline.1.at=+20').weather.timeline[1].at).toBe(25);
});
