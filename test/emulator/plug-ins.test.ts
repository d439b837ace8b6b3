import { expect, test } from 'vitest';
import { checkExactSeeks, createEmulator, defineModel, fade } from '../../src/index.js';
import {
  decibels,
  drain,
  emulate,
  largestError,
  minus,
  NO_FADING,
  powerOf,
  samplesOf,
} from '../support/signals.js';

const eachSample = (place, change) => ({
  place,
  start:
    () =>
    ({ sample, count, i, q }) => {
      for (let k = 0; k < count; k++) [i[k], q[k]] = change(i[k], q[k], sample + k);
    },
});
const HALVED = { states: { clear: { model: 'rice', amplitude: 0.5, sigma2: 0 } }, samples: 9000 };

test('stages act in the order of their places, round the fading and the noise', async () => {
  const stages = [
    eachSample('receiver', (i, q) => [i * i, q]),
    eachSample('oscillator', (i, q) => [-q, i]),
    eachSample('antenna', (i, q, sample) => [i, q + sample / 9000]),
    eachSample('transmitter', (i, q) => [i + 3, q]),
  ];
  const { iq } = await emulate(HALVED, { stages, blockSize: 1000 });
  expect(
    largestError(
      iq,
      samplesOf(9000, (n) => [(n / 9000) ** 2, 2]),
    ),
  ).toBeLessThan(1e-6);
  const noiseWith = async (place) =>
    powerOf(
      (await emulate({ ...HALVED, noise: { snrDb: 0 } }, { stages: [eachSample(place, () => [0, 0])] })).iq,
    );
  expect(await noiseWith('antenna')).toBeCloseTo(1, 1);
  expect(await noiseWith('receiver')).toBe(0);
});

const hiss = {
  place: 'receiver',
  start({ normals }) {
    const draw = normals('hiss');
    return (span) => {
      const [values, { i }] = [draw(span).i, span];
      for (let k = 0; k < span.count; k++) i[k] += 0.1 * values[k];
    };
  },
  headroom: (peak) => peak + 1,
};

test('a stage’s random values have unit variance, and its headroom counts in the scale', async () => {
  const scenario = { ...NO_FADING, samples: 50_000 };
  const added = minus((await emulate(scenario, { stages: [hiss] })).iq, (await emulate(scenario)).iq);
  expect(Math.abs(decibels(powerOf(added)) + 20)).toBeLessThan(0.1);
  expect(await createEmulator(scenario, { stages: [hiss] }).outputScale()).toBe(0.496);
});

test('the jig passes a stage that keeps the rules', () =>
  expect(checkExactSeeks({ noise: { snrDb: 3 } }, { stages: [hiss] })).resolves.toBeUndefined());

const counting = {
  place: 'antenna',
  start:
    (_, seen = 0) =>
    ({ count, i }) => {
      for (let k = 0; k < count; k++) i[k] += seen++;
    },
};

test.each([
  ['unseeded randomness', eachSample('antenna', (i, q) => [i + Math.random(), q]), /a second run, sample 0 /],
  ['a count of its own', counting, /a later start, sample 12360 /],
  [
    'an eye on the block',
    {
      place: 'antenna',
      start:
        () =>
        ({ i }) =>
          void (i[0] = 0),
    },
    /blocks of 1 sample, sample 1 /,
  ],
  ['a NaN', eachSample('antenna', (i, q, sample) => [sample === 77 ? NaN : i, q]), /Sample 77 is NaN/],
])('the jig catches %s', async (_, stage, message) => {
  await expect(checkExactSeeks({}, { stages: [stage] })).rejects.toThrow(message);
});

test('what is no stage is refused', async () => {
  expect(() => createEmulator({}, { stages: [{ place: 'sky', start() {} }] })).toThrow(
    /transmitter, antenna/,
  );
  await expect(emulate({ samples: 1 }, { stages: [{ place: 'antenna', start() {} }] })).rejects.toThrow(
    /no function/,
  );
});

const modelWith = (at) =>
  defineModel({
    name: 'slope',
    label: 'Slope',
    parameters: { rise: { kind: 'time', default: 1, description: 'How long the gain takes to reach 1.' } },
    generate: ({ rise }, { sampleRate }) => ({
      direct: { at: (sample) => at(sample / sampleRate / rise), cellSamples: 1 },
    }),
    meanPower: () => 1,
    headroom: () => ({ direct: 4 }),
  });

test('a model of one’s own fades, takes units and live changes, and counts in the scale', async () => {
  const scenario = {
    seed: 1,
    sampleRate: 1000,
    samples: 2000,
    states: { clear: { model: 'slope', rise: '500ms' } },
  };
  const options = { models: [modelWith((part) => part)] };
  const emulator = createEmulator(scenario, options);
  emulator.setState('clear', { rise: '2s' }, { at: 1, ramp: 0 });
  const { iq } = await drain(emulator);
  expect(
    largestError(
      iq,
      samplesOf(2000, (n) => [n < 1000 ? n / 500 : n / 2000, 0]),
    ),
  ).toBeLessThan(1e-6);
  expect(await emulator.outputScale()).toBe(0.248);
  expect(
    fade(
      scenario,
      samplesOf(251, () => [0, 1]),
      options,
    ).at(-1),
  ).toBe(0.5);
  expect(() => createEmulator(scenario)).toThrow(/slope/);
  await checkExactSeeks(emulator.saveScenario(), options);
  let calls = 0;
  await expect(checkExactSeeks(scenario, { models: [modelWith(() => calls++)] })).rejects.toMatchObject({
    code: 'INEXACT_SEEK',
  });
});
