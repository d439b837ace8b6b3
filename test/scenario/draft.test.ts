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
