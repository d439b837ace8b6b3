// Workers load built files, so these tests take the built modules too.
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createEmulator } from '../../dist/emulator/emulator.js';
import { encodedAhead, encodeSamples } from '../../dist/kernels/formats.js';
import { threadCrew } from '../../dist/render/crew.js';
import { arbitraryScenario } from '../support/arbitrary-scenario.js';
import { bytesOf } from '../support/cli.js';

const SCENARIO = {
  seed: 3,
  sampleRate: 2e5,
  source: { type: 'oqpsk', symbolRate: 5e4 },
  noise: { snrDb: 12 },
};
const CHART = {
  initial: 'wait',
  states: {
    wait: { state: 'clear', on: { locked: 'fade' } },
    fade: { state: 'rain', ramp: 0.01, after: { '50ms': 'done' } },
    done: { final: true },
  },
};

const isFromWorker = (block) => block.data.buffer instanceof SharedArrayBuffer;

/** The run as cs16. `each` is called after each step, and `ahead` counts those whose bytes a worker had made. */
async function codesOf(emulator, { each = () => {}, scale = 0.3 } = {}) {
  const seen = { pieces: [], clipped: 0, ahead: 0 };
  for await (const step of emulator.steps({ reuse: true })) {
    if (encodedAhead(step.iq.data, 'cs16', scale)) seen.ahead++;
    const { bytes, clipped } = encodeSamples(step.iq.data, 'cs16', scale);
    seen.pieces.push(bytes);
    seen.clipped += clipped;
    await each(seen.pieces.length, step);
  }
  return { ...seen, bytes: Buffer.concat(seen.pieces) };
}

test('live changes reach the workers within 40 ms of signal, and the saved run replays bit for bit', async () => {
  const emulator = createEmulator({ ...SCENARIO, duration: 0.8 }, { pace: 'realtime', crew: threadCrew(2) });
  const verbs = [
    () => emulator.setWeather('rain', { ramp: 0.02 }),
    () => emulator.setSnr(3),
    () => emulator.setState('rain', { dopplerHz: 90 }),
    () => emulator.drop(777),
    () => emulator.followScript(),
  ];
  const delays = [];
  const each = (steps) =>
    steps % 10 === 0 && verbs[0] && delays.push(verbs.shift()() - emulator.status().sample);
  const live = await codesOf(emulator, { each });
  expect(delays).toHaveLength(5);
  expect(Math.max(...delays)).toBeLessThanOrEqual(0.04 * SCENARIO.sampleRate);
  expect(live.ahead).toBeGreaterThan(live.pieces.length / 2);
  expect(live.bytes).toHaveLength(4 * (160_000 - 777));
  expect(live.bytes.equals((await codesOf(createEmulator(emulator.saveScenario()))).bytes)).toBe(true);
});

test('a change at a time that workers have passed begins there all the same', async () => {
  const emulator = createEmulator({ ...SCENARIO, samples: 5e6 }, { crew: threadCrew(2) });
  const delays = [];
  const each = (steps) => {
    const { sample } = emulator.status();
    const delay = { 3: 0, 20: 1234, 21: 300_000, 60: 7 }[steps];
    if (delay !== undefined)
      delays.push(emulator.setSnr(steps, { at: (sample + delay) / SCENARIO.sampleRate }) - sample);
  };
  const live = await codesOf(emulator, { each, scale: 0.9 });
  const replay = await codesOf(createEmulator(emulator.saveScenario()), { scale: 0.9 });
  expect(delays).toEqual([0, 1234, 300_000, 7]);
  expect([live.bytes.equals(replay.bytes), live.clipped]).toEqual([true, replay.clipped]);
});

test('an event that leads to a final node ends a threaded run where its replay ends', async () => {
  const emulator = createEmulator({ ...SCENARIO, weather: { chart: CHART } }, { crew: threadCrew(2) });
  let sent;
  const live = await codesOf(emulator, { each: (steps) => steps === 5 && (sent = emulator.send('locked')) });
  expect(live.bytes).toHaveLength(4 * (sent + 10_000));
  expect(live.bytes.equals((await codesOf(createEmulator(emulator.saveScenario()))).bytes)).toBe(true);
});

test('threads, block size, start, cuts and clipping change no byte and no count', async () => {
  const drop = fc.record({
    at: fc.integer({ min: 1, max: 900 }).map((n) => n / 100),
    samples: fc.integer({ min: 1, max: 4e5 }),
  });
  const runs = fc.record({
    threads: fc.constantFrom(2, 3),
    blockSize: fc.oneof(fc.constant(32_768), fc.integer({ min: 5000, max: 3e5 })),
    startSample: fc.nat(1e5),
    drops: fc.array(drop, { maxLength: 3 }),
    scale: fc.constantFrom(0.3, 0.9),
  });
  const property = fc.asyncProperty(runs, async ({ threads, blockSize, startSample, drops, scale }) => {
    const scenario = { ...SCENARIO, startSample, samples: 3e6, receiver: { drops } };
    const alone = await codesOf(createEmulator(scenario), { scale });
    const shared = await codesOf(createEmulator(scenario, { blockSize, crew: threadCrew(threads) }), {
      scale,
    });
    expect([shared.bytes.equals(alone.bytes), shared.clipped]).toEqual([true, alone.clipped]);
  });
  await fc.assert(property, { seed: 1, numRuns: 4, endOnFailure: true });
});

test('workers finish the bytes of a stream that clips, and count the clipped samples', async () => {
  const scenario = { ...SCENARIO, samples: 4e6 };
  const alone = await codesOf(createEmulator(scenario), { scale: 0.9 });
  const shared = await codesOf(createEmulator(scenario, { crew: threadCrew(2) }), { scale: 0.9 });
  expect(alone.clipped).toBeGreaterThan(1000);
  expect([shared.bytes.equals(alone.bytes), shared.clipped]).toEqual([true, alone.clipped]);
  expect(shared.ahead).toBeGreaterThan(shared.pieces.length / 2);
});

test('threads change no byte of any scenario', async () => {
  const property = fc.asyncProperty(arbitraryScenario, async (given) => {
    const scenario = { ...given, samples: 6000 };
    const reporter = { info() {}, warn: (message) => expect.fail(message) };
    // At this pace a stripe has 512 samples.
    const shared = await codesOf(createEmulator(scenario, { pace: 10, crew: threadCrew(2, { reporter }) }));
    expect(shared.bytes.equals((await codesOf(createEmulator(scenario))).bytes)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 6), endOnFailure: true });
});

test('a fast stream’s workers start before its first block, and their rehearsal changes no byte', async () => {
  const scenario = { ...SCENARIO, sampleRate: 40e6, source: { type: 'qpsk' }, duration: 1 };
  const emulator = createEmulator(scenario, { pace: 'realtime', crew: threadCrew(2) });
  const opened = sleep(20).then(() => emulator.setWeather('rain', { at: 0.001 }));
  const leave = emulator.addGate(() => opened);
  void opened.then(leave);
  const firstBytes = async (run) => {
    const blocks = [];
    for await (const { iq } of run.steps()) {
      blocks.push({ isFromWorker: isFromWorker(iq), bytes: Buffer.from(bytesOf(iq.data)) });
      if (iq.sample > 2e5) break;
    }
    return { blocks, bytes: Buffer.concat(blocks.map(({ bytes }) => bytes)).subarray(0, 8 * 2e5) };
  };
  const live = await firstBytes(emulator);
  expect(live.blocks[0].isFromWorker).toBe(true);
  expect(emulator.saveScenario().changes).toHaveLength(1);
  expect(live.bytes.equals((await firstBytes(createEmulator(emulator.saveScenario()))).bytes)).toBe(true);
});

test('a step stays as it is until the step after next, though a long cut passes the whole ring', async () => {
  const drops = [{ at: 0.05, samples: 100_000 }];
  const emulator = createEmulator(
    { ...SCENARIO, duration: 0.7, receiver: { drops } },
    { pace: 1, crew: threadCrew(2) },
  );
  let last;
  let [checked, fromWorkers] = [0, 0];
  for await (const { iq } of emulator.steps({ reuse: true })) {
    await sleep(2);
    if (last) checked += Number(bytesOf(last.data).equals(last.copy));
    last = { data: iq.data, copy: Buffer.from(bytesOf(iq.data)), steps: (last?.steps ?? 0) + 1 };
    fromWorkers += Number(isFromWorker(iq));
  }
  expect(checked).toBe(last.steps - 1);
  expect(fromWorkers).toBeGreaterThan(last.steps / 2);
});

test('gains that are asked for in mid-run are those of one thread', async () => {
  const scenario = { ...SCENARIO, duration: 0.3 };
  const emulator = createEmulator(scenario, { pace: 'realtime', crew: threadCrew(2) });
  const blocks = [];
  const keep = ({ sample, data }) => blocks.push({ sample, bytes: Buffer.from(bytesOf(data)) });
  await emulator.iq$.forEach(({ sample, count }) => {
    if (sample <= 10_000 && sample + count > 10_000) emulator.gains$.subscribe(keep);
  });
  const startSample = blocks[0].sample;
  const { value } = await createEmulator(scenario, { startSample, blockSize: 1e5 })
    .steps({ gains: true })
    .next();
  expect(Buffer.concat(blocks.map(({ bytes }) => bytes)).equals(bytesOf(value.gains.data))).toBe(true);
});

test('`auto` hires workers for a run that keeps its thread busy, and none for one that idles or waits for a core', async () => {
  const hires = async (loadShare, cpuUs) => {
    const spy = vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: cpuUs, system: 0 });
    onTestFinished(() => spy.mockRestore());
    const crew = threadCrew('auto')(createEmulator(SCENARIO, { pace: 'realtime' }));
    for (let block = 0; block < 3; block++) {
      const startMs = performance.now();
      await sleep(160);
      crew?.noteOwnWork(1000, loadShare * (performance.now() - startMs));
    }
    const waits = crew?.ready(0, {}) instanceof Promise;
    const isHired = Boolean(crew?.team);
    crew?.close();
    return { isHired, waits };
  };
  expect(await hires(0.9, 1000)).toEqual({ isHired: false, waits: false });
  expect(await hires(0.1, 1e9)).toEqual({ isHired: false, waits: false });
  expect(await hires(0.9, 1e9)).toEqual({ isHired: availableParallelism() > 1, waits: false });
});
