import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { decibels, drain, emulate, largestStep, minus, powerOf, sameBits } from '../support/signals.js';

const timeline = [
  { at: 0, state: 'clear' },
  { at: 1, state: 'cloudy.full' },
];
const SCRIPTED = { seed: 1, sampleRate: 1e4, duration: 6, weather: { timeline, loop: 2 } };

/** Runs a scenario in blocks of 0.1 s, with `verbs[n]` called once n blocks are out. */
async function steer(scenario, verbs) {
  const emulator = createEmulator(scenario, { blockSize: scenario.sampleRate / 10 });
  const answers = [];
  const act = (blocks) => verbs[blocks] && answers.push(verbs[blocks](emulator));
  act(0);
  let blocks = 0;
  return { emulator, answers, ...(await drain(emulator, () => act(++blocks))) };
}

test('a change holds from its sample until the script is followed again', async () => {
  const { answers, events, iq } = await steer(SCRIPTED, {
    5: (emulator) => emulator.setWeather('Rain'),
    6: (emulator) => emulator.status(),
    7: (emulator) => emulator.followScript({ at: '3.5s', ramp: '300ms' }),
  });
  expect(answers).toMatchObject([5000, { state: 'rain', scripted: false }, 35_000]);
  const wanted = { 0: 'clear', 5000: 'rain', 35000: 'cloudy.full', 40000: 'clear', 50000: 'cloudy.full' };
  expect(Object.fromEntries(events.map(({ sample, state }) => [sample, state]))).toEqual(wanted);
  const untouched = (await emulate(SCRIPTED)).iq;
  expect(sameBits(iq.subarray(0, 10_000), untouched.subarray(0, 10_000))).toBe(true);
  expect(sameBits(iq.subarray(76_000), untouched.subarray(76_000))).toBe(true);
});

test('a tone has no step when the weather, the Doppler or a level changes', async () => {
  const { iq } = await steer(
    { seed: 1, sampleRate: 1e6, duration: 1 },
    {
      1: (emulator) => emulator.setWeather('rain', { ramp: 0.25 }),
      2: (emulator) => emulator.setState('rain', { dopplerHz: 10 }),
      5: (emulator) => emulator.setState('rain', { model: 'rice', powerDb: 3 }),
    },
  );
  expect(largestStep(iq)).toBeLessThan(5e-4);
  expect(powerOf(iq.subarray(1.2e6))).toBeGreaterThan(0.7);
});

test('the SNR moves to its new value, and noise can be switched off', async () => {
  const { iq, gains, answers } = await steer(
    { seed: 1, sampleRate: 1e6, duration: 0.9, noise: { snrDb: 20 } },
    {
      3: (emulator) => (emulator.setSnr(5), emulator.status().snrDb),
      6: (emulator) => emulator.setSnr(null),
    },
  );
  const noise = minus(iq, gains);
  expect(answers[0]).toBe(5);
  expect(Math.abs(decibels(powerOf(noise.subarray(0, 6e5))) + 20)).toBeLessThan(0.05);
  expect(Math.abs(decibels(powerOf(noise.subarray(6.2e5, 12e5))) + 5)).toBeLessThan(0.05);
  expect(powerOf(noise.subarray(12.2e5))).toBe(0);
});

test('a refused change has a code, and changes nothing', async () => {
  const refusals = [
    ['UNKNOWN_STATE', (emulator) => emulator.setWeather('rian')],
    ['TOO_LATE', (emulator) => emulator.setWeather('rain', { at: 0 })],
    ['PAST_END', (emulator) => emulator.setWeather('rain', { at: '1h' })],
    ['BAD_SCENARIO', (emulator) => emulator.setWeather('rain', { ramp: -1 })],
    ['BAD_SCENARIO', (emulator) => emulator.setSnr(NaN)],
    ['BAD_SCENARIO', (emulator) => emulator.setSnr(undefined)],
    ['BAD_SCENARIO', (emulator) => emulator.setState('clear', { dopplerHz: 5000 })],
  ];
  const { iq, emulator } = await steer(SCRIPTED, {
    1: (running) =>
      refusals.forEach(([code, verb]) =>
        expect(() => verb(running)).toThrow(expect.objectContaining({ code })),
      ),
  });
  expect(sameBits(iq, (await emulate(SCRIPTED)).iq)).toBe(true);
  expect(() => emulator.setWeather('rain')).toThrow(/has ended/);
});

test('100 random changes replay bit for bit, also from the middle', async () => {
  const state = fc.constantFrom('clear', 'rain', 'cloudy', 'cloudy.full');
  const change = fc.tuple(
    fc.oneof(
      fc.tuple(fc.constant('setWeather'), state),
      fc.tuple(fc.constant('followScript')),
      fc.tuple(fc.constant('setSnr'), fc.option(fc.integer({ min: -5, max: 30 }))),
      fc.tuple(
        fc.constant('setState'),
        state,
        fc.record({ model: fc.constant('loo'), dopplerHz: fc.nat(1000) }),
      ),
    ),
    fc.constantFrom(0, 1e-4, 0.03, 0.7),
    fc.option(fc.nat(5000), { freq: 2 }),
  );
  const property = fc.asyncProperty(fc.array(change, { minLength: 100, maxLength: 100 }), async (changes) => {
    const verbs = changes.map(
      ([[verb, ...args], ramp, lead], block) =>
        (emulator) =>
          emulator[verb](...args, { ramp, at: lead === null ? undefined : block / 10 + lead / 1e4 }),
    );
    const live = await steer({ ...SCRIPTED, duration: 11, source: { type: 'qpsk' } }, verbs);
    const saved = JSON.parse(JSON.stringify(live.emulator.saveScenario()));
    const again = await emulate(saved);
    expect(saved.changes).toHaveLength(100);
    expect(sameBits(again.iq, live.iq)).toBe(true);
    expect(again.events).toEqual(live.events);
    expect(
      sameBits(
        (await emulate(saved, { startSample: 60_001, samples: 49_999 })).iq,
        live.iq.subarray(120_002),
      ),
    ).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

test('changes of a state take effect in the order of their samples, whatever the order of the calls', async () => {
  const scenario = { seed: 1, sampleRate: 1e3, duration: 60, weather: { state: 'rain' } };
  const later = (emulator) => emulator.setState('rain', { dopplerHz: 50 }, { at: 20 });
  const earlier = (emulator) => emulator.setState('rain', { powerDb: -20 }, { at: 10 });
  const [backwards, forwards] = [
    await steer(scenario, [later, earlier]),
    await steer(scenario, [earlier, later]),
  ];
  // 2,000 Doppler periods.
  expect(Math.abs(decibels(powerOf(backwards.gains.subarray(42_000))) + 20)).toBeLessThan(0.3);
  expect(sameBits(backwards.iq, forwards.iq)).toBe(true);
  expect(sameBits((await emulate(backwards.emulator.saveScenario())).iq, forwards.iq)).toBe(true);
});

test('a change that a later one could not follow is refused', () => {
  const emulator = createEmulator(SCRIPTED);
  emulator.setState('clear', { kFactorDb: 3 }, { at: 2 });
  const { changes } = emulator.saveScenario();
  expect(() => emulator.setState('clear', { model: 'rayleigh' }, { at: 1 })).toThrow(
    /at 2s could not follow.*kFactorDb/,
  );
  expect(emulator.saveScenario().changes).toEqual(changes);
});
