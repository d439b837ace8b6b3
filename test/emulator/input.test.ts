import { firstValueFrom, from, Subject, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { fade } from '../../src/emulator/fade.js';
import * as signals from '../support/signals.js';

const { decibels, drain, emulate, joined, largestError, memoryInput, minus } = signals;
const { NO_FADING, phasor, powerOf, sameBits, samplesOf } = signals;

const chirp = samplesOf(100_000, (n) => phasor(1e-6 * n * n).map((value) => 0.1 * value));
const STDIN = { source: { type: 'stdin' } };
const ROUGH = { seed: 1, delay: 3.3e-6, noise: { snrDb: 10 }, weather: { state: 'rain' } };

test('with no fading the samples pass untouched, and an impulse at n leaves at n', () => {
  const x = Float32Array.of(0, -0, 1, 1e-40, -3e38, 0);
  expect(sameBits(fade(NO_FADING, x), x)).toBe(true);
  const y = fade(
    { weather: { state: 'rain' } },
    samplesOf(9000, (n) => [n === 4096 ? 1 : 0, 0]),
  );
  expect([...y.keys()].filter((index) => y[index] !== 0)).toEqual([8192, 8193]);
});

test('a delay of whole samples is exact, and a tail lets it out', () => {
  const y = fade({ ...NO_FADING, sampleRate: 1000, delay: '7ms', source: { tail: '7ms' } }, chirp);
  expect(powerOf(y.subarray(0, 14))).toBe(0);
  expect(sameBits(y.subarray(14), chirp)).toBe(true);
});

test('a receiver clock that runs fast takes more samples of the same signal', () => {
  const y = fade(
    { ...NO_FADING, receiver: { clockErrorPpm: 1000 } },
    samplesOf(50_000, (n) => phasor(0.2 * n)),
  );
  expect(Math.abs(y.length / 2 - 50_050)).toBeLessThanOrEqual(1);
  const wanted = samplesOf(50_000, (n) => phasor((0.2 * n) / 1.001));
  expect(largestError(y.subarray(40, 100_000), wanted.subarray(40))).toBeLessThan(1e-3);
});

test.each([{}, { receiver: { clockErrorPpm: -300 } }, { delay: '20ms' }])(
  'an array, a file, a pipe and streams give the same bits, with %j',
  async (more) => {
    const scenario = { ...ROUGH, ...more };
    const wanted = fade(scenario, chirp);
    for (const kind of ['file', 'pipe', 'live']) {
      const input = () => memoryInput(chirp, { kind, pieceSamples: 777 });
      const whole = await emulate({ ...scenario, ...STDIN }, { input: input(), blockSize: 1000 });
      expect(sameBits(whole.iq, wanted)).toBe(true);
      const late = await emulate({ ...scenario, ...STDIN }, { input: input(), startSample: 77_777 });
      expect(sameBits(late.iq, wanted.subarray(2 * 77_777))).toBe(true);
    }
    const pieces = [chirp.subarray(0, 2), chirp.subarray(2, 2), chirp.subarray(2)];
    for (const stream of [pieces, from(pieces)]) {
      const blocks = await firstValueFrom(fade(scenario, stream).pipe(toArray()));
      expect(sameBits(joined(blocks.map((block) => block.data)), wanted)).toBe(true);
    }
  },
);

test('a live input is answered before it sends more', async () => {
  const sender = new Subject();
  const answer = firstValueFrom(fade({ noise: { snrDb: 10, signalPowerDb: 0 } }, sender));
  sender.next(chirp.subarray(0, 6));
  expect((await answer).count).toBe(3);
});

test('a looped file has no seam', async () => {
  const x = chirp.subarray(0, 2 * 1001);
  const scenario = { ...ROUGH, noise: {}, source: { type: 'file', path: 'x', loop: true } };
  const { iq } = await emulate(scenario, { input: memoryInput(x), startSample: 40_000, samples: 5000 });
  const unrolled = fade({ ...ROUGH, noise: {} }, joined(Array(50).fill(x)));
  expect(sameBits(iq, unrolled.subarray(80_000, 90_000))).toBe(true);
});

test('SNR refers to the recording’s measured power, unless another is given', () => {
  const noiseDb = (noise) => decibels(powerOf(minus(fade({ ...NO_FADING, seed: 1, noise }, chirp), chirp)));
  expect(Math.abs(noiseDb({ snrDb: 10 }) + 30)).toBeLessThan(0.05);
  expect(Math.abs(noiseDb({ snrDb: 10, signalPowerDb: -3 }) + 13)).toBeLessThan(0.05);
});

test('a live change of SNR on a pipe replays from the saved scenario', async () => {
  const emulator = createEmulator(STDIN, { input: memoryInput(chirp, { kind: 'pipe', pieceSamples: 5000 }) });
  const live = await drain(emulator, ({ iq }) => iq.sample === 20_000 && emulator.setSnr(5));
  const again = await drain(createEmulator(emulator.saveScenario(), { input: memoryInput(chirp) }));
  expect(emulator.saveScenario().noise.signalPowerDb).toBeCloseTo(-20, 3);
  expect(sameBits(again.iq, live.iq)).toBe(true);
});

test('bad samples are refused by name', async () => {
  const damaged = chirp.with(2 * 70_001 + 1, NaN);
  expect(() => fade({}, damaged)).toThrow(/sample 70001 is NaN/);
  await expect(emulate(STDIN, { input: memoryInput(damaged, { kind: 'pipe' }) })).rejects.toThrow(
    /sample 70001/,
  );
  expect(() => fade({ noise: { snrDb: 1 } }, new Float32Array(10))).toThrow(/silent.*signalPowerDb/);
  expect(() => fade({}, new Float32Array(3))).toThrow(/mid-sample/);
  expect(() => fade({}, new Int16Array(4))).toThrow(/Float32Array/);
  await expect(firstValueFrom(fade({}, [1, 2]))).rejects.toThrow(/Float32Array/);
  expect(() => createEmulator(STDIN)).toThrow(/needs samples/);
  expect(() => createEmulator(STDIN, { input: memoryInput(chirp), startSample: 1e5 })).toThrow(
    /past the end/,
  );
});
