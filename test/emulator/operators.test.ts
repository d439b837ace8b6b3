import fc from 'fast-check';
import { from, lastValueFrom, map, NEVER, of, Subject, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { MAX_QUEUED_SAMPLES } from '../../src/emulator/operators.js';
import { addNoise, applyGains, createEmulator } from '../../src/index.js';
import { arbitraryScenario } from '../support/arbitrary-scenario.js';
import { emulate, joined, largestError, powerOf, samplesOf } from '../support/signals.js';

const dataOf = async (blocks$) =>
  joined((await lastValueFrom(blocks$.pipe(toArray()))).map(({ data }) => data));
const RAIN = {
  seed: 3,
  samples: 50_000,
  source: { type: 'qpsk' },
  noise: { snrDb: 12 },
  weather: { state: 'rain' },
};

test('on a single path the operators give what the fused kernel gives', async () => {
  const property = fc.asyncProperty(arbitraryScenario, async (given) => {
    const states = Object.fromEntries(
      Object.entries(given.states).map(([name, state]) => [name, { ...state, taps: undefined }]),
    );
    const receiver = { clockErrorPpm: given.receiver?.clockErrorPpm };
    const scenario = { ...given, states, receiver, interferers: [], samples: 6000 };
    const { signal$, gains$, noise$, iq$ } = createEmulator(withoutFaultCues(scenario), { blockSize: 2500 });
    const [composed, fused] = await Promise.all([
      dataOf(signal$.pipe(applyGains(gains$), addNoise(noise$))),
      dataOf(iq$),
    ]);
    expect(composed.length).toBe(fused.length);
    const largest = fused.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    expect(largestError(composed, fused)).toBeLessThanOrEqual(1e-6 * largest);
  });
  await fc.assert(property, { seed: 2, numRuns: 25 });
});

/** Zeroed samples and switches belong to the faults, which the operators do not apply. */
const withoutFaultCues = (scenario) =>
  JSON.parse(
    JSON.stringify({ ...scenario, changes: [] }, (key, value) =>
      /^(drop|interferers)$/.test(key) ? undefined : value,
    ),
  );

test('steady noise with the scenario’s seed is the emulator’s, and another seed’s is not', async () => {
  const { iq } = await emulate(RAIN);
  const errorWith = async (noise) => {
    const { signal$, gains$ } = createEmulator(RAIN, { blockSize: 5001 });
    return largestError(await dataOf(signal$.pipe(applyGains(gains$), addNoise(noise))), iq);
  };
  expect(await errorWith({ seed: 3, snrDb: 12 })).toBeLessThan(1e-6);
  expect(await errorWith({ seed: 3, powerDb: -12 })).toBeLessThan(1e-6);
  expect(await errorWith({ seed: 4, snrDb: 12 })).toBeGreaterThan(0.1);
});

test('an operator of one’s own can stand between, and the gains may come from another run in other blocks', async () => {
  const { signal$ } = createEmulator(RAIN, { blockSize: 777, startSample: 100, samples: 40_000 });
  const { gains$ } = createEmulator(RAIN, { blockSize: 9000 });
  const doubled = map((block) => ({ ...block, data: block.data.map((value) => 2 * value) }));
  const wanted = (await emulate({ ...RAIN, noise: {} })).iq.slice(200, 80_200).map((value) => 2 * value);
  expect(powerOf(wanted)).toBeGreaterThan(0.01);
  expect(largestError(await dataOf(signal$.pipe(doubled, applyGains(gains$))), wanted)).toBeLessThan(1e-6);
});

test('the product is complex, and leaving ends the run', async () => {
  const block = (i, q) => of({ sample: 5, count: 1, data: Float32Array.of(i, q) });
  expect([...(await dataOf(block(1, 2).pipe(applyGains(block(3, 4)))))]).toEqual([-5, 10]);
  const emulator = createEmulator();
  await dataOf(emulator.signal$.pipe(applyGains(emulator.gains$), take(2)));
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(emulator.status().sample).toBe(2 * 32_768);
});

test('either queue is bounded', async () => {
  const data = new Float32Array(MAX_QUEUED_SAMPLES / 2);
  const flood$ = from(
    [0, 1, 2, 3, 4, 5].map((index) => ({ sample: (index * data.length) / 2, count: data.length / 2, data })),
  );
  for (const blocks$ of [flood$.pipe(applyGains(NEVER)), new Subject().pipe(addNoise(flood$))]) {
    await expect(dataOf(blocks$)).rejects.toMatchObject({ code: 'QUEUE_OVERRUN' });
  }
});

test('missing gains, bad blocks and bad levels are refused by name', async () => {
  const ones = (sample, count) => ({ sample, count, data: samplesOf(count, () => [1, 0]) });
  await expect(dataOf(of(ones(0, 9)).pipe(applyGains(of(ones(0, 8)))))).rejects.toThrow(
    /no value for sample 8/,
  );
  await expect(dataOf(of(ones(0, 9)).pipe(applyGains(of(ones(1, 9)))))).rejects.toThrow(
    /no value for sample 0/,
  );
  await expect(dataOf(of(new Float32Array(2)).pipe(addNoise({ snrDb: 1 })))).rejects.toThrow(/not a block/);
  expect(() => addNoise({ seed: 1 })).toThrow(/needs a level/);
  expect(() => addNoise({ snr: 1 })).toThrow(/snrDb/);
});

test('a forgotten stream, and a time in place of the options, are explained', () => {
  expect(() => applyGains()).toThrow(/applyGains needs an observable/);
  expect(() => createEmulator(RAIN).setWeather('clear', 5)).toThrow(/such as \{ at: '5s' \}, not "5"/);
});
