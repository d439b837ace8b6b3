import { expect, test } from 'vitest';
import { SILENT } from '../../src/errors.js';
import { ScenarioDraft } from '../../src/scenario/draft.js';

function after(...assignments) {
  const draft = ScenarioDraft.fromText(
    'noise: { esN0Db: 3 }\nweather: { loop: 2, timeline: [{ at: 1, state: rain }] }',
  );
  for (const assignment of assignments) draft.assign(assignment);
  return draft;
}

test.each([
  ['states.cloudy.full.stdDb=3', { states: { 'cloudy.full': { stdDb: 3 } } }],
  ['states.cloudy.full={ stdDb: 3 }', { states: { 'cloudy.full': { stdDb: 3 } } }],
  ['states.rain.taps[0].delay=1ms', { states: { rain: { taps: [{ delay: 0.001 }] } } }],
  ['states.rain.rainSeries.startPercent=1', { states: { rain: { rainSeries: { startPercent: 1 } } } }],
  ['Weather.timeline.0.state=clear', { weather: { loop: 2, timeline: [{ at: 1, state: 'clear' }] } }],
])('%s sets that key', (assignment, wanted) => expect(after(assignment).given()).toMatchObject(wanted));

test('one kind of noise or weather replaces another, and null removes a key', () => {
  expect(after('noise.snrDb=5', 'weather.state=rain').given()).toEqual({
    noise: { snrDb: 5 },
    weather: { state: 'rain' },
  });
  expect(after('noise=null').given().noise).toBeUndefined();
});

test('a mistake in a flag is not blamed on the file', () => {
  expect(() => after('noise.snrDb=loud').resolve(SILENT)).toThrow(/^--set: noise\.snrDb/);
  expect(() => after('noise.snrDb')).toThrow(/key\.path=VALUE/);
});

test.each([
  ['1k=-60', { 100: -55, 1000: -60 }],
  ['0.1kHz=-50', { 100: -50, 1000: -70 }],
  ['2.5k=-75', { 100: -55, 1000: -70, 2500: -75 }],
  ['0.5=-30', { 0.5: -30, 100: -55, 1000: -70 }],
])('an offset of a mask is set however it is spelled: %s', (assignment, mask) => {
  const draft = after(
    'receiver.phaseNoise.mask={ 100: -55, 1000: -70 }',
    `receiver.phaseNoise.mask.${assignment}`,
  );
  expect(draft.given().receiver.phaseNoise.mask).toEqual(mask);
});

test('a timer is set however it is spelled, and one way of timing bursts replaces the other', () => {
  const { weather, interferers } = after(
    'weather.chart.states={ a: { state: rain, after: { 60s: a } }, b: { state: clear } }',
    'weather.chart.states.a.after.1min=b',
    'interferers=[{ powerDb: 0, bursts: { length: 1ms, every: 1s } }]',
    'interferers.0.bursts.meanInterval=2s',
  ).given();
  expect(Object.values(weather.chart.states.a.after)).toEqual([[{ target: 'b' }]]);
  expect(interferers[0].bursts).toEqual({ length: 0.001, meanInterval: 2 });
});

test.each([
  ['drops: []', /^scenario:1: drops: is not a key here\. Move it under receiver\.$/],
  ['receiver: { interferers: [] }', /Move it to the top level\.$/],
  ['receiver: { Mask: {} }', /Move it under receiver\.phaseNoise\.$/],
  ['snrDb: 10', /Move it under noise\.$/],
  ['weather: { timeline: [{ duration: 1s }] }', /Use one of: at, for/],
  ['weather: { chart: { states: { a: { for: 1s } } } }', /Use one of: .*after/],
  ['weather: { timeline: [{ interferers: [lte] }] }', /a map by name of interferer/],
])('the advice for %s leads to the mend', (text, advice) => {
  expect(() => ScenarioDraft.fromText(text).given()).toThrow(advice);
});

test('a new last `for` on a saved run warns that the saved length stays', () => {
  const saved = ScenarioDraft.fromText('weather: { timeline: [{ state: rain, for: 1s }] }').resolve(SILENT);
  const warningsOf = (...assignments) => {
    const [draft, warnings] = [ScenarioDraft.fromData(saved), []];
    for (const assignment of ['weather.timeline.0.for=5s', ...assignments]) draft.assign(assignment);
    draft.resolve({ ...SILENT, warn: (message) => warnings.push(message) });
    return warnings;
  };
  expect(warningsOf()).toEqual([expect.stringMatching(/own length, which outranks the last `for`/)]);
  expect(warningsOf('duration=null')).toEqual([]);
});
