import { expect, test } from 'vitest';
import { createEmulator, fade } from '../../src/index.js';
import { drain, sameBits } from '../support/signals.js';

const states = {
  acquire: { state: 'clear', on: { locked: 'fade' } },
  fade: { state: 'rain', snrDb: 3, after: { '3s': 'done' } },
  done: { final: true },
};
const SCENARIO = { seed: 1, sampleRate: 1000, weather: { chart: { initial: 'acquire', states } } };

test('an event moves the chart, a final node ends the run, and the closed loop replays', async () => {
  const emulator = createEmulator(SCENARIO, { blockSize: 700 });
  expect(emulator.endSample).toBe(Infinity);
  const seen = [];
  const live = await drain(emulator, ({ iq }) => {
    if (iq.sample === 700) expect(emulator.send('locked', { at: '+100ms' })).toBe(1500);
    seen.push(`${emulator.status().node} ${emulator.status().snrDb}`);
  });
  expect(live.events.map(({ sample, state }) => [sample, state])).toEqual([
    [0, 'clear'],
    [1500, 'rain'],
  ]);
  expect([live.iq.length / 2, emulator.endSample]).toEqual([4500, 4500]);
  expect(seen.slice(1, 3)).toEqual(['acquire null', 'fade 3']);
  const saved = emulator.saveScenario();
  expect(sameBits((await drain(createEmulator(saved))).iq, live.iq)).toBe(true);
  expect(() => createEmulator(saved, { startSample: 4500 })).toThrow(/past the end of the chart/);
  expect(fade({ ...saved, samples: undefined }, new Float32Array(20_000).fill(1)).length).toBe(9000);
  expect(() => createEmulator(SCENARIO).send('lock')).toThrow(/locked/);
});

test('with threads ahead, a timed change keeps its time, and untimed ones keep their order', async () => {
  const crew = () => ({ nextSample: 5000, ready: () => 0, noteOwnWork() {}, tell() {}, close() {} });
  const emulator = createEmulator({ sampleRate: 1000 }, { blockSize: 1000, crew });
  await emulator.steps().next();
  expect(emulator.setSnr(3, { at: 2 })).toBe(2000);
  emulator.pause();
  expect(emulator.setWeather('rain')).toBe(1000);
  emulator.resume();
  expect(emulator.setWeather('clear')).toBe(5000);
  emulator.pause();
  expect(emulator.setWeather('rain')).toBe(5000);
});
