import { firstValueFrom, lastValueFrom, take, toArray } from 'rxjs';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { emulate, joined, largestError, sameBits } from '../support/signals.js';

const SCENARIO = {
  seed: 1,
  sampleRate: 1e4,
  duration: 2,
  weather: { timeline: [{ at: 1.05, state: 'rain' }] },
};
const all = (stream) => lastValueFrom(stream.pipe(toArray()));
const dataOf = (blocks) => joined(blocks.map((block) => block.data));

afterEach(() => vi.useRealTimers());

test('the observables share one run, with weather before its block', async () => {
  const { weather$, gains$, iq$ } = createEmulator(SCENARIO, { blockSize: 10_000 });
  const heard = [];
  iq$.subscribe(({ sample }) => heard.push(`iq ${sample}`));
  gains$.subscribe(({ sample }) => heard.push(`gains ${sample}`));
  await weather$.forEach(({ state }) => heard.push(state));
  expect(heard).toEqual(['clear', 'gains 0', 'iq 0', 'rain', 'gains 10000', 'iq 10000']);
});

test('blocks are never written again, and a later subscriber gets the run afresh', async () => {
  const emulator = createEmulator(SCENARIO, { blockSize: 999 });
  const wanted = await emulate(SCENARIO);
  expect((await all(emulator.iq$.pipe(take(3)))).map(({ sample }) => sample)).toEqual([0, 999, 1998]);
  expect(sameBits(dataOf(await all(emulator.iq$)), wanted.iq)).toBe(true);
  expect(sameBits(dataOf(await all(emulator.gains$)), wanted.gains)).toBe(true);
});

test('an endless run lets timers run, and stop completes it', async () => {
  const emulator = createEmulator();
  setTimeout(() => emulator.stop(), 1);
  await emulator.iq$.forEach(() => {});
  expect(emulator.status().ended).toBe(true);
});

test('a run goes on however long each turn of the event loop takes, as a browser’s timers do', async () => {
  const [steps, { now }] = [createEmulator(SCENARIO, { blockSize: 5000 }).steps(), performance];
  let looks = 0;
  performance.now = () => {
    if (looks > 1000) throw new Error('It only ever waits.');
    return 1e9 + 5 * looks++;
  };
  onTestFinished(() => void (performance.now = now));
  for await (const { iq } of steps) expect(iq.count).toBe(5000);
});

test('sampled gains are the stream’s own', async () => {
  const emulator = createEmulator(SCENARIO);
  const { gains } = await emulate(SCENARIO);
  for await (const { iq } of emulator.steps()) {
    const wanted = gains.filter((_, index) => (index >> 1) % 100 === 0);
    expect(largestError(emulator.sampleGains(iq.sample, 100, 200), wanted)).toBe(0);
  }
});

/** A paced run on a clock that the test moves. */
function paced(pace) {
  vi.useFakeTimers();
  const warnings = [];
  const reporter = { info() {}, warn: (message) => warnings.push(message) };
  const emulator = createEmulator({ seed: 1, sampleRate: 44_101 }, { pace, reporter });
  const blocks = [];
  emulator.iq$.subscribe((block) => blocks.push(block));
  const secondsAfter = async (ms) => {
    await vi.advanceTimersByTimeAsync(ms);
    return emulator.status().timeS;
  };
  return { emulator, blocks, warnings, secondsAfter };
}

test.each([
  ['realtime', 60],
  [0.25, 15],
])('pace %s is kept within 0.1 %%, and changes no bit', async (pace, wantedS) => {
  const { emulator, blocks, warnings, secondsAfter } = paced(pace);
  expect(Math.abs((await secondsAfter(60_000)) / wantedS - 1)).toBeLessThan(0.001);
  expect(warnings).toEqual([]);
  await emulator.stop();
  vi.useRealTimers();
  expect(sameBits(dataOf(blocks), (await emulate(emulator.saveScenario())).iq)).toBe(true);
});

test('a 2 s stall is followed by a bounded burst and a warning, and then the pace', async () => {
  const { emulator, warnings, secondsAfter } = paced('realtime');
  const before = await secondsAfter(1000);
  // The timers fire with no turn for the run between them, as in a frozen process.
  vi.advanceTimersByTime(2000);
  const after = await secondsAfter(0);
  expect(after - before).toBeGreaterThan(0.2);
  expect(after - before).toBeLessThan(0.3);
  expect(warnings).toEqual([expect.stringMatching(/cannot keep the pace.*1\.[89]|2\.0 s behind/)]);
  expect((await secondsAfter(5000)) - after).toBeCloseTo(5, 1);
  await emulator.stop();
});

test('a pause and a closed gate hold the run, and are not made up for', async () => {
  const { emulator, warnings, secondsAfter } = paced('realtime');
  const held = await secondsAfter(1000);
  emulator.pause();
  expect(await secondsAfter(3000)).toBe(held);
  const open = emulator.addGate(() => new Promise(() => {}));
  emulator.resume();
  expect(await secondsAfter(3000)).toBe(held);
  open();
  expect((await secondsAfter(1000)) - held).toBeCloseTo(1, 1);
  expect(warnings).toEqual([]);
  await emulator.stop();
});

test('bad options are refused by name', async () => {
  expect(() => createEmulator({}, { pace: 0 })).toThrow(/not a pace/);
  expect(() => createEmulator({}, { blockSize: 0 })).toThrow(/block size/);
  expect(() => createEmulator({}, { startSample: 0.5 })).toThrow(/startSample/);
  expect(() => createEmulator(SCENARIO, { startSample: 20_000 })).toThrow(/past the end/);
  const emulator = createEmulator();
  await emulator.steps().next();
  await expect(firstValueFrom(emulator.iq$)).rejects.toThrow(/is running/);
});
