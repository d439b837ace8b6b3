import { expect, test } from 'vitest';
import { decibels, emulate, largestStep, powerOf, sameBits } from '../support/signals.js';

const FAST = { dopplerHz: 1000 };
const STATES = {
  a: { model: 'rayleigh', ...FAST },
  b: { model: 'rayleigh', ...FAST },
  rice: { model: 'rice', kFactorDb: 10, ...FAST },
  weak: { model: 'rayleigh', powerDb: -10, ...FAST },
  steady: { model: 'none' },
};

/** Mean power in each tenth of the ramp from one state to the other, over 1,000 ramps. */
async function powerAlongRamp(from, to) {
  const timeline = [
    { at: 0, state: from, ramp: 0 },
    { at: 0.01, state: to, ramp: 0.1 },
  ];
  const { gains } = await emulate({
    sampleRate: 1e4,
    duration: 120,
    states: STATES,
    weather: { timeline, loop: 0.12 },
  });
  const powers = Array(10).fill(0);
  for (let ramp = 0; ramp < 1000; ramp++) {
    powers.forEach(
      (_, tenth) =>
        (powers[tenth] +=
          powerOf(gains.subarray(2 * (1200 * ramp + 100 + 100 * tenth)).subarray(0, 200)) / 1000),
    );
  }
  return powers;
}

test.each([
  ['a', 'b'],
  ['steady', 'a'],
  ['a', 'rice'],
])('a ramp from %s to %s, of equal power, does not dip', async (from, to) => {
  for (const power of await powerAlongRamp(from, to)) expect(Math.abs(decibels(power))).toBeLessThan(0.15);
});

test('mean power moves between two states as sin²', async () => {
  (await powerAlongRamp('steady', 'weak')).forEach((power, tenth) => {
    const wanted = 1 - 0.9 * Math.sin((Math.PI / 2) * ((tenth + 0.5) / 10)) ** 2;
    expect(Math.abs(decibels(power / wanted))).toBeLessThan(0.2);
  });
});

test('h has no step, also when a change begins during another’s ramp', async () => {
  const timeline = ['clear', 'rain', 'cloudy.full', 'clear', 'rain', 'cloudy.partial'].map(
    (state, index) => ({
      at: 0.13 * index,
      state,
    }),
  );
  const largest = async (ramp) =>
    largestStep((await emulate({ sampleRate: 1e5, duration: 1.5, weather: { timeline, ramp } })).gains);
  // A ramp moves h by about 2 in 30,000 samples, and the scatter moves it less.
  expect(await largest(0.3)).toBeLessThan(3e-4);
  expect(await largest(0)).toBeGreaterThan(0.1);
});

test('each state’s power is within 0.1 dB after 1,000 changes', async () => {
  const timeline = [
    { at: 0, state: 'weak' },
    { at: 0.01, state: 'rice' },
  ];
  const weather = {
    timeline: [...Array(500).keys()].flatMap((k) =>
      timeline.map((entry) => ({ ...entry, at: entry.at + 0.02 * k })),
    ),
    ramp: 0.02,
  };
  weather.timeline.push({ at: 10, state: 'weak' }, { at: 40, state: 'rice' });
  const { gains, events } = await emulate({ sampleRate: 1e4, duration: 70, states: STATES, weather });
  expect(events).toHaveLength(1002);
  expect(Math.abs(decibels(powerOf(gains.subarray(2.02e5, 8e5))) + 10)).toBeLessThan(0.1);
  expect(Math.abs(decibels(powerOf(gains.subarray(8.02e5))))).toBeLessThan(0.1);
});

test('the two forms of a state’s parameters give the same h', async () => {
  const gainsOf = async (clear) =>
    (await emulate({ sampleRate: 100, samples: 1000, states: { clear } })).gains;
  for (const [paper, engineers] of [
    [
      { model: 'rice', amplitude: 1, sigma2: 2 },
      { model: 'rice', kFactorDb: decibels(1 / 4), powerDb: decibels(5) },
    ],
    [
      { model: 'rayleigh', sigma2: 1 },
      { model: 'rayleigh', powerDb: decibels(2) },
    ],
    [
      { model: 'lognormal', mu: 0.5, sigma2: 0.25 },
      { model: 'lognormal', meanDb: 10 / Math.LN10, stdDb: 10 / Math.LN10 },
    ],
  ]) {
    expect(sameBits(await gainsOf(paper), await gainsOf(engineers))).toBe(true);
  }
});

test('phase turns the direct path', async () => {
  const { gains } = await emulate({ samples: 1, phase: '30deg', states: { clear: { model: 'none' } } });
  expect([...gains]).toEqual([expect.closeTo(Math.sqrt(0.75), 6), expect.closeTo(0.5, 6)]);
});

test.each([
  { model: 'rice', kFactorDb: 100 },
  { model: 'rice', kFactorDb: -100 },
  { model: 'rice', amplitude: 0, sigma2: 0 },
  { model: 'lognormal', stdDb: 0 },
  { model: 'lognormal', stdDb: 30, meanDb: 200 },
  { model: 'loo', stdDb: 0, dopplerHz: 0 },
  { model: 'scintillation', s4: 0 },
  { model: 'nakagami', m: 0.5, dopplerHz: 100, spectrum: 'jakes' },
  { model: 'suzuki', stdDb: 30 },
])('%j gives finite output', async (clear) => {
  const { iq } = await emulate({ sampleRate: 1000, samples: 20_000, states: { clear } });
  expect(iq.every(Number.isFinite)).toBe(true);
});

test('a Doppler of 0 freezes one draw of the scatter for ever', async () => {
  const scenario = {
    samples: 5000,
    states: { clear: { model: 'rayleigh', dopplerHz: 0, spectrum: 'jakes' } },
  };
  const [early, late] = [await emulate(scenario), await emulate(scenario, { startSample: 2 ** 48 })];
  expect(largestStep(early.gains)).toBe(0);
  expect(powerOf(early.gains)).toBeGreaterThan(0);
  expect(late.gains).toEqual(early.gains);
});

test('0.1 Hz fading at 100 MS/s moves as fast as theory says', async () => {
  const scenario = { sampleRate: 1e8, samples: 1, states: { clear: { model: 'rayleigh', dopplerHz: 0.1 } } };
  const at = async (timeS) => (await emulate(scenario, { startSample: timeS * 1e8 })).gains;
  let sum = 0;
  for (let trial = 0; trial < 300; trial++) {
    const [a, b] = [await at(20 * trial), await at(20 * trial + 1)];
    sum += (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
  }
  // E|Δh|² = 2·(1 − R(1 s)), which 300 trials give within 6 %.
  expect(Math.abs(sum / 300 / (2 * (1 - Math.exp(-2 * Math.PI ** 2 * 0.01))) - 1)).toBeLessThan(0.2);
});
