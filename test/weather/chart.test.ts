import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { loadScenario } from '../../src/setup/open-run.js';
import { chartView } from '../../src/weather/chart-view.js';
import { Forecaster } from '../../src/weather/forecast.js';
import { mermaidOf } from '../../src/weather/mermaid.js';
import { decibels, drain, emulate, minus, powerOf, sameBits } from '../support/signals.js';

const REACTING = {
  acquire: { state: 'clear', on: { locked: 'fade' } },
  fade: { state: 'rain', ramp: '5s', after: { '30s': 'recover' }, on: { unlocked: 'recover' } },
  recover: { state: 'cloudy.full', after: { '10s': 'acquire' } },
};

const charted = (states, more = {}) => ({
  seed: 1,
  sampleRate: 100,
  weather: { chart: { states } },
  ...more,
});
const sent = (...pairs) => pairs.map(([timeS, event]) => ({ sample: 100 * timeS, type: 'event', event }));
const timesOf = (events) => events.map(({ sample, state }) => `${sample / 100} ${state}`);

test('timers count from entry, and an event that the node does not take is ignored', async () => {
  const changes = sent([1, 'unlocked'], [2, 'locked'], [3, 'locked'], [50, 'LOCKED'], [57, 'unlocked']);
  const { events } = await emulate(charted(REACTING, { duration: 100, changes }));
  expect(timesOf(events)).toEqual([
    '0 clear',
    '2 rain',
    '32 cloudy.full',
    '42 clear',
    '50 rain',
    '57 cloudy.full',
    '67 clear',
  ]);
});

test('an event that no node knows is refused', () => {
  const refusal = (message) =>
    expect.objectContaining({ code: 'UNKNOWN_EVENT', message: expect.stringMatching(message) });
  expect(() => createEmulator(charted(REACTING)).send('lockd')).toThrow(refusal(/Did you mean "locked"/));
  expect(() => createEmulator().send('locked')).toThrow(refusal(/weather\.chart/));
});

test('a parent’s timer and events hold in all its children, and a child’s own event comes first', async () => {
  const states = {
    storm: {
      state: 'rain',
      after: { 10: 'calm' },
      on: { skip: 'calm', gust: '.gust' },
      states: {
        gust: { after: { 3: 'lull' } },
        lull: { state: 'cloudy', after: { 1: 'gust' }, on: { skip: 'gust' } },
      },
    },
    calm: { state: 'clear', after: { 5: 'storm.lull' } },
  };
  const { events } = await emulate(
    charted(states, { duration: 30, changes: sent([3.5, 'skip'], [7, 'gust'], [17, 'skip']) }),
  );
  expect(timesOf(events).join()).toBe(
    '0 rain,3 cloudy.partial,3.5 rain,6.5 cloudy.partial,7 rain,10 clear,15 cloudy.partial,16 rain,' +
      '17 clear,22 cloudy.partial,23 rain,26 cloudy.partial,27 rain',
  );
});

test('a loop of timers that fall between samples does not drift', () => {
  const states = {
    a: { state: 'clear', after: { '33.3ms': 'b' } },
    b: { state: 'rain', after: { '33.3ms': 'a' } },
  };
  const { sample } = createEmulator(charted(states)).forecast(0, Infinity, 10_001).at(-1);
  expect(sample).toBe(33_300);
});

test('weighted targets are taken as often as their weights say', () => {
  const back = { 1: 'hub' };
  const states = {
    hub: { state: 'clear', after: { 1: { wet: 1, grey: 3, never: 0 } } },
    wet: { state: 'rain', after: back },
    grey: { state: 'cloudy.full', after: back },
    never: { state: 'cloudy.partial', after: back },
  };
  const events = createEmulator(charted(states)).forecast(0, 100 * 20_000, Infinity);
  const count = (name) => events.filter(({ state }) => state === name).length;
  // Four deviations of a binomial count of 10,000 at 1/4.
  expect(Math.abs(count('rain') - 2500)).toBeLessThan(4 * 43.3);
  expect([count('rain') + count('cloudy.full'), count('cloudy.partial')]).toEqual([10_000, 0]);
});

test('a guard opens when the satellite crosses its elevation', () => {
  const states = {
    low: { state: 'clear', always: { target: 'high', guard: { elevationAboveDeg: 30 } } },
    high: { state: 'rain', always: { target: 'low', guard: { elevationBelowDeg: 30 } } },
  };
  const link = { maxElevationDeg: 90, orbitHeightKm: 800, doppler: false };
  const [, up, down, ...more] = createEmulator(charted(states, { link })).forecast(0, 1e5);
  // Overhead on a circular orbit: the angle at the Earth's centre is acos(R·cos e/r) − e, at the rate √(μ/r³).
  const [radius, orbit] = [6378.137, 7178.137];
  const fromZenithS = (degrees, e = (degrees * Math.PI) / 180) =>
    (Math.acos((radius * Math.cos(e)) / orbit) - e) / Math.sqrt(398_600.4418 / orbit ** 3);
  expect(up.sample / 100 - (fromZenithS(5) - fromZenithS(30))).toSatisfy(
    (lateS) => lateS >= 0 && lateS < 0.11,
  );
  expect(down.sample / 100 - (fromZenithS(5) + fromZenithS(30))).toSatisfy(
    (lateS) => lateS >= 0 && lateS < 0.11,
  );
  expect(more).toEqual([]);
});

test('a final node ends the run on its sample, unless an event averts it', async () => {
  const states = {
    wait: { state: 'clear', after: { 7.77: 'end' }, on: { locked: 'hold' } },
    hold: { state: 'rain', on: { unlocked: 'end' } },
    end: { final: true },
  };
  expect((await emulate(charted(states))).iq).toHaveLength(2 * 777);
  const emulator = createEmulator(charted(states), { blockSize: 100 });
  const { iq } = await drain(emulator, ({ iq: { sample } }) => {
    if (sample === 200) emulator.send('locked');
    if (sample === 900) emulator.send('unlocked', { at: '+1.5s' });
  });
  expect(iq).toHaveLength(2 * 1150);
});

test('a node and an entry set the SNR, which a child takes from its parent', async () => {
  const chart = {
    states: { a: { state: 'clear', snrDb: 20, states: { b: { snrDb: 3, after: { 1: 'c' } }, c: {} } } },
  };
  const timeline = [{ snrDb: 3, for: 1 }, { snrDb: 20 }];
  for (const weather of [{ chart }, { timeline }]) {
    const { iq, gains } = await emulate({ sampleRate: 1e5, duration: 2, weather: { ...weather, ramp: 0 } });
    const noise = minus(iq, gains);
    expect(Math.abs(decibels(powerOf(noise.subarray(0, 2e5))) + 3)).toBeLessThan(0.06);
    expect(Math.abs(decibels(powerOf(noise.subarray(2e5))) + 20)).toBeLessThan(0.06);
  }
});

test('a start many loops in has the same noise, also when its ramps never end', async () => {
  for (const ramp of [0.02, 0.5]) {
    const timeline = [
      { snrDb: 0, for: 0.07, ramp },
      { snrDb: 20, for: 0.13, ramp },
    ];
    const scenario = { sampleRate: 1000, duration: 10, weather: { timeline, loop: true } };
    const [whole, late] = [await emulate(scenario), await emulate(scenario, { startSample: 7777 })];
    expect(sameBits(late.iq, whole.iq.subarray(2 * 7777))).toBe(true);
  }
});

test('the ready chart deepens the fade until lock is lost, and the closed loop replays bit for bit', async () => {
  const flags = { sampleRate: '1k', set: ['source={ type: tone }', 'noise.snrDb=25'], duration: '40s' };
  const emulator = createEmulator(await loadScenario('lock-then-fade', flags), { blockSize: 500 });
  let isLocked = false;
  const live = await drain(emulator, ({ iq }) => {
    const hasLock = decibels(powerOf(iq.data)) > -10.5;
    if (hasLock !== isLocked && iq.sample < 39_000) emulator.send(hasLock ? 'locked' : 'unlocked');
    isLocked = hasLock;
  });
  const states = live.events.map(({ state }) => state);
  expect(states.slice(0, 7)).toEqual([
    'clear',
    'down3dB',
    'down6dB',
    'down9dB',
    'down12dB',
    'clear',
    'down3dB',
  ]);
  const saved = JSON.parse(JSON.stringify(emulator.saveScenario()));
  expect(sameBits((await emulate(saved)).iq, live.iq)).toBe(true);
  const late = await emulate(saved, { startSample: 20_001, samples: 19_999 });
  expect(sameBits(late.iq, live.iq.subarray(40_002))).toBe(true);
});

test('the chart runs on beneath a live change of weather', () => {
  const changes = [
    { sample: 0, type: 'weather', state: 'cloudy' },
    ...sent([1, 'locked']),
    { sample: 500, type: 'script' },
  ];
  const forecaster = new Forecaster(resolveScenario(charted(REACTING, { changes })));
  expect(forecaster.at(200)).toEqual({
    state: 'cloudy.partial',
    scripted: false,
    node: 'fade',
    events: ['unlocked'],
  });
  expect(forecaster.spells(600, 3200)).toEqual([
    { sample: 600, state: 'rain', rampSamples: 0 },
    { sample: 3100, state: 'cloudy.full', rampSamples: 1 },
  ]);
});

const PASS = 'link: { maxElevationDeg: 60, doppler: false }';
const nested = (depth) => (depth ? `{ states: { a: ${nested(depth - 1)} } }` : '{ state: rain }');

test.each([
  [
    'a: { state: rain, on: { go: bb } }\n      b: { state: rain }',
    /:4: .*states\.a\.on\.go: "bb" is not a node.*"b"/,
  ],
  ['a: { state: rian }', /:4: .*states\.a\.state: .*"rain"/],
  ['rain: { after: { 1s: rain } }', /needs its weather/],
  ['a: { state: rain, after: { 5m: a } }', /after\.5m: .*ambiguous/],
  ['a: { state: rain, after: { 60s: a, 1min: a } }', /the same time/],
  ['a: { state: rain, after: { 0s: b } }\n      b: { state: clear, always: a }', /a → b → a takes no time/],
  ['a: { state: rain, after: { 1us: a } }', /takes no time.*100us/],
  ['a: { state: rain, always: b, states: { b: {} } }', /takes no time/],
  ['a: { state: rain, always: { target: a, guard: { elevationAboveDeg: 9 } } }', /scenario has none/],
  [`a: { state: rain, always: { target: a, guard: { elevationAboveDeg: 9 } } }\n${PASS}`, /takes no time/],
  ['a: { state: rain, on: { go: { a: 1 } } }', /only `after` takes weights/],
  ['a: { state: rain, after: { 1s: [a, a] } }', /hides the rest/],
  ['a: { state: rain, after: { 1s: { a: 0 } } }', /no weight above 0/],
  ['a: { state: rain, on: { go: null } }', /on\.go.*needs/],
  ['a: { final: true }', /begins in it/],
  ['a: { state: rain }\n      z: { type: final, after: { 1s: a } }', /cannot be in a final node/],
  ['a: { state: rain, initial: x, states: { y: {} } }', /initial: "x" is not/],
  ['a: { state: rain, interferers: { lte: on } }', /"lte" is not an interferer/],
  [
    'a: { state: rain, on: { go: x } }\n      b: { state: rain, states: { x: {} } }\n      c: { state: rain, states: { x: {} } }',
    /could be b\.x or c\.x/,
  ],
  [`a: ${nested(8)}`, /limit of 8 levels/],
  [Array.from({ length: 257 }, (_, index) => `n${index}: {}`).join('\n      '), /limit of 256 nodes/],
])('mistake %# in a chart is refused', (nodes, message) => {
  expect(() => resolveScenario(`weather:\n  chart:\n    states:\n      ${nodes}`)).toThrow(message);
});

test('a chart that holds itself is refused', () => {
  const node = { state: 'rain', states: {} };
  node.states = { node };
  expect(() => resolveScenario(charted({ node }))).toThrow(/limit of 8 levels/);
});

test('unreachable nodes are named, and a resolved chart resolves to itself', () => {
  const warnings = [];
  const states = {
    a: { state: 'clear', after: { 1: 'b.second', 2: 'late' } },
    b: { state: 'rain', states: { first: {}, second: {} } },
    late: { state: 'rain' },
    island: { state: 'rain', on: { go: 'a' }, states: { inner: {} } },
  };
  const scenario = resolveScenario(charted(states), { info() {}, warn: (message) => warnings.push(message) });
  expect(warnings.map((message) => /(\w+) is unreachable/.exec(message)[1])).toEqual([
    'first',
    'late',
    'island',
  ]);
  expect(resolveScenario(JSON.stringify(scenario))).toEqual(scenario);
});

test('any name can be a node or an event, and stays text in the diagram', async () => {
  const states = {
    constructor: { state: 'clear', on: { '*': '"<b>; 雨' } },
    '"<b>; 雨': { state: 'rain', on: { 'xstate.stop': 'constructor' } },
  };
  const scenario = charted(states, {
    duration: 4,
    changes: sent([1, 'xstate.stop'], [2, '*'], [3, 'xstate.stop']),
  });
  expect(timesOf((await emulate(scenario)).events)).toEqual(['0 clear', '2 rain', '3 clear']);
  expect(mermaidOf(chartView(resolveScenario(scenario)))).toContain(
    'state "#34;#60;b#62;#59; 雨 (rain)" as n1',
  );
});

test.each([
  [/limit is 4096/, () => ({ after: { 1: Array(64).fill({ target: 'n0', weight: 1 }) } })],
  [
    /65 different elevations/,
    (index) => ({ on: { go: { target: 'n0', guard: { elevationAboveDeg: index } } } }),
  ],
])('a chart past a limit is refused: %s', (message, keysOf) => {
  const nodes = Array.from({ length: 65 }, (_, index) => [`n${index}`, { state: 'rain', ...keysOf(index) }]);
  expect(() => resolveScenario(charted(Object.fromEntries(nodes)))).toThrow(message);
});
