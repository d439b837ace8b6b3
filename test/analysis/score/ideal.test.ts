import { expect, test } from 'vitest';
import { createEmulator } from '../../../src/emulator/emulator.js';
import { noiseBits, plant, scenarioOf, scored, sentBits } from './support.js';

const STEADY = { states: { clear: { model: 'none' } } };
/** Q(√(2·Eb/N0)), from the published table of BPSK's error rate, by Eb/N0 in dB. */
const TABLE = { 2: 3.751e-2, 4: 1.25e-2, 6: 2.388e-3 };

async function idealOn(scenario, rate = 0) {
  const bits = await sentBits(scenario);
  plant(bits, rate, 1);
  return scored(scenario, bits, { ideal: true });
}

test.each([
  ['bpsk', {}],
  ['qpsk', {}],
  ['oqpsk', { source: { symbolRate: 123_456 }, startSample: 777_777 }],
  ['qpsk', { delay: '33.3us', phase: '70deg', receiver: { frequencyOffsetHz: 30_000, clockErrorPpm: 200 } }],
  [
    'qpsk',
    { carrier: '7.8GHz', sampleRate: 1e6, source: { symbolRate: 250_000 }, link: { maxElevationDeg: 80 } },
  ],
])('the ideal receiver meets theory on %s with %j', async (type, more) => {
  const scenario = scenarioOf(type, type === 'bpsk' ? 600_000 : 300_000, {
    ...STEADY,
    noise: { ebN0Db: 4 },
    ...more,
  });
  if (!more.link) return expect((await idealOn(scenario)).idealBer / TABLE[4]).toBeCloseTo(1, 1.1);
  // A pass has losses of its own, so the noise is set against the gain that it has.
  const { gains } = (await createEmulator(scenario).steps({ gains: true }).next()).value;
  const ebN0Db = 4 - 10 * Math.log10(gains.data[0] ** 2 + gains.data[1] ** 2);
  expect((await idealOn({ ...scenario, noise: { ebN0Db } })).idealBer / TABLE[4]).toBeCloseTo(1, 1.1);
});

test('it meets theory on 8PSK: (2/3)·Q(√(2·Es/N0)·sin(π/8))', async () => {
  // The argument of Q is 2 here, and Q(2) = 0.02275.
  const esN0Db = 10 * Math.log10(2 / Math.sin(Math.PI / 8) ** 2);
  const { idealBer } = await idealOn(scenarioOf('8psk', 200_000, { ...STEADY, noise: { esN0Db } }));
  expect(idealBer / ((2 / 3) * 0.02275)).toBeCloseTo(1, 1.1);
});

test('it meets Rayleigh’s (1 − √(γ/(1 + γ)))/2 in rain, and the states are kept apart', async () => {
  const { byState } = await idealOn(
    scenarioOf('qpsk', 600_000, {
      states: { ...STEADY.states, rain: { powerDb: 0, dopplerHz: 400 } },
      weather: {
        timeline: [
          { at: 0, state: 'clear' },
          { at: 3, state: 'rain', ramp: 0 },
        ],
      },
      noise: { ebN0Db: 6 },
    }),
  );
  const mean = 10 ** 0.6;
  expect(byState.map(({ state, bits }) => [state, bits])).toEqual([
    ['clear', 600_000],
    ['rain', 600_000],
  ]);
  expect(byState[0].idealBer / TABLE[6]).toBeCloseTo(1, 0.8);
  expect(byState[1].idealBer / ((1 - Math.sqrt(mean / (1 + mean))) / 2)).toBeCloseTo(1, 0.8);
});

test.each([
  [6, 0],
  [4, 2],
  [2, 4],
])('at 6 dB, the errors of %d dB are a loss of %d dB', async (asIfDb, lossDb) => {
  const score = await idealOn(
    scenarioOf('qpsk', 300_000, { ...STEADY, noise: { ebN0Db: 6 } }),
    TABLE[asIfDb],
  );
  expect(score.lossDb).toBeCloseTo(lossDb, 0.5);
});

test('it is judged on the bits that the receiver is judged on', async () => {
  const scenario = scenarioOf('qpsk', 100_000, {
    ...STEADY,
    noise: { ebN0Db: 4 },
    receiver: { drops: [{ at: 0.5, samples: 40_000, fill: 'zeros' }] },
  });
  const bits = await sentBits(scenario);
  bits.set(noiseBits(20_100, 1), 99_950);
  expect((await scored(scenario, bits, { ideal: true })).idealBer / TABLE[4]).toBeCloseTo(1, 0.8);
});

test('with no noise there is no loss in dB, and with echoes no ideal receiver', async () => {
  expect(await idealOn(scenarioOf('qpsk', 20_000, STEADY), 0.01)).toMatchObject({
    idealErrors: 0,
    lossDb: null,
    notes: [expect.stringMatching(/No loss/)],
  });
  const echoes = { states: { clear: { taps: [{}, { delay: '20us', powerDb: -6 }] } } };
  expect(await idealOn(scenarioOf('qpsk', 20_000, echoes))).toMatchObject({
    idealBer: null,
    notes: [expect.stringMatching(/no equaliser/)],
  });
});
