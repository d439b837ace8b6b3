import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';

const resolved = (entries, more = '', warnings = []) =>
  resolveScenario(`weather: { timeline: [${entries}]${more && ','}${more}`.concat(more ? '' : ' }'), {
    info() {},
    warn: (message) => warnings.push(message),
  });
const timesOf = ({ weather }) => weather.timeline.map(({ at }) => at);

test('a plus counts from the entry before, with a unit or without', () => {
  const scenario = resolved(
    '{ at: +5s, state: clear }, { at: +20s, state: rain }, { at: +20, state: clear }, { at: 1min, state: rain }',
  );
  expect(timesOf(scenario)).toEqual([5, 25, 45, 60]);
});

test('`for` gives the next entry its time, and the last one ends the run or the loop', () => {
  const entries = '{ state: rain, for: 0.1 }, { snrDb: 3, for: 200ms }, { at: 0.3, state: clear, for: 1min }';
  expect(resolved(entries)).toMatchObject({
    duration: 60.3,
    weather: { timeline: [{ at: 0 }, { at: 0.1, state: 'rain', snrDb: 3 }, { at: 0.3 }] },
  });
  const looping = resolved(entries, 'loop: true }');
  expect([looping.weather.loop, looping.duration]).toEqual([60.3, undefined]);
});

test.each(['duration: 9s', 'source: { type: stdin }'])(
  'with %s, the last `for` cuts nothing off, and says so',
  (key) => {
    const warnings = [];
    expect(resolved('{ state: rain, for: 2s }', `}\n${key}`, warnings).duration).not.toBe(2);
    expect(warnings).toEqual([expect.stringMatching(/runs out at 2s, and its weather then stays/)]);
  },
);

test.each([
  ['{ state: rain }, { state: clear }', '', /timeline\[1\]\.at: needs a time/],
  ['{ state: rain, for: 5s }, { at: 9s, state: clear }', '', /is 9s, but the entry before lasts until 5s/],
  ['{ state: rain }, { at: +0s, state: clear }', '', /not after the entry before/],
  ['{ state: rain, for: 0 }', '', /no time at all/],
  ['{ at: 1s }', '', /state: needs a state’s name/],
  ['{ state: rain, for: 1e9 }, { state: clear, for: 1 }', '', /past the limit/],
  ['{ state: rain }', 'loop: true }', /needs a length/],
  ['{ state: rain, for: 5s }', 'loop: 6s }', /is 6s, but the last entry lasts until 5s/],
])('%s is refused', (entries, more, message) => expect(() => resolved(entries, more)).toThrow(message));
