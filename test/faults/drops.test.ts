import fc from 'fast-check';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { faultSpans } from '../../src/faults/report.js';
import { createEmulator, fade } from '../../src/index.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { drain, emulate, joined, memoryInput, phasor, sameBits, samplesOf } from '../support/signals.js';

const SAMPLES = 10_000;
const LINK = {
  seed: 1,
  sampleRate: 1e4,
  samples: SAMPLES,
  source: { type: 'qpsk' },
  noise: { snrDb: 10 },
  weather: { loop: 0.2, timeline: [{ at: 0.1, state: 'rain' }] },
};
const whole = await emulate(LINK);

async function dropped(scenario, options = {}) {
  const [emulator, drops] = [createEmulator(scenario, options), []];
  return { ...(await drain(emulator, (step) => drops.push(...step.drops))), drops };
}

/** What is left of `iq` after these drops. */
function without(iq, drops, firstSample = 0) {
  const has = (fill, at) =>
    drops.some(
      (drop) =>
        (drop.fill ?? 'cut') === fill &&
        at >> 1 >= drop.sample - firstSample &&
        at >> 1 < drop.sample - firstSample + drop.samples,
    );
  return iq.map((value, at) => (has('zeros', at) ? 0 : value)).filter((_, at) => !has('cut', at));
}

test('the output is the whole output with those samples cut or zeroed, and the events say where', async () => {
  const drop = fc.record({
    sample: fc.oneof(fc.nat(SAMPLES - 1), fc.constantFrom(0, 4096, SAMPLES - 1)),
    samples: fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 4000 })),
    fill: fc.constantFrom('cut', 'zeros'),
  });
  const property = fc.asyncProperty(
    fc.array(drop, { maxLength: 5 }),
    fc.integer({ min: 50, max: 6000 }),
    async (asked, blockSize) => {
      const receiver = { drops: asked.map(({ sample, ...rest }) => ({ at: sample / 1e4, ...rest })) };
      const { iq, gains, drops, events } = await dropped({ ...LINK, receiver }, { blockSize });
      const cuts = drops.filter(({ fill }) => fill === 'cut');
      expect(sameBits(iq, without(whole.iq, asked))).toBe(true);
      expect(sameBits(iq, without(whole.iq, drops))).toBe(true);
      expect(sameBits(gains, without(whole.gains, cuts))).toBe(true);
      expect(cuts.reduce((sum, { samples }) => sum + samples, iq.length / 2)).toBe(SAMPLES);
      expect(events).toEqual(whole.events);
      const spans = [...faultSpans(resolveScenario({ ...LINK, receiver }), 0, SAMPLES)];
      expect(spans.map(({ from, to }) => [from, to - from])).toEqual(
        drops.map(({ sample, samples }) => [sample, samples]),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a cut renumbers nothing, and is told before the block that follows it', async () => {
  const receiver = {
    drops: [
      { at: 0.3, samples: 94 },
      { at: 0.99, samples: 500 },
    ],
  };
  const { drops$, iq$ } = createEmulator({ ...LINK, receiver });
  const heard = [];
  iq$.subscribe(({ sample, count }) => heard.push([sample, count]));
  await drops$.forEach((drop) => heard.push(drop));
  const cut = (sample, samples) => ({ type: 'drop', sample, samples, fill: 'cut' });
  expect(heard).toEqual([[0, 3000], cut(3000, 94), [3094, 6806], cut(9900, 100)]);
  const uncut = [];
  for await (const { iq } of createEmulator({ ...LINK, receiver }).steps({ uncut: true }))
    uncut.push(iq.data);
  expect(sameBits(joined(uncut), whole.iq)).toBe(true);
});

test('random drops come as a Poisson process does, and periodic ones on time', () => {
  const startsOf = (drop, from, to) =>
    Array.from(
      faultSpans(resolveScenario({ seed: 1, sampleRate: 1e6, receiver: { drops: [drop] } }), from, to),
      (span) => span.from,
    );
  const starts = startsOf({ meanInterval: '1s', samples: 34 }, 1e14, 1e14 + 2e10);
  const gapsS = starts.slice(1).map((start, index) => (start - starts[index]) / 1e6);
  expect(Math.abs(starts.length / 20_000 - 1)).toBeLessThan(0.02);
  for (const seconds of [0.1, 1, 3]) {
    expect(
      Math.abs(gapsS.filter((gap) => gap > seconds).length / gapsS.length - Math.exp(-seconds)),
    ).toBeLessThan(0.01);
  }
  expect(startsOf({ every: '1.5s', samples: 1 }, 0, 5e6)).toEqual([1.5e6, 3e6, 4.5e6]);
});

test('a time with a plus counts from the drop before', () => {
  const drops = ['2s', '+500ms', '+1'].map((at) => ({ at, samples: 1 }));
  expect(resolveScenario({ receiver: { drops } }).receiver.drops.map(({ at }) => at)).toEqual([2, 2.5, 3.5]);
});

test('a timeline and a live change cause drops, which replay from any start', async () => {
  const timeline = [{ at: 0.1, state: 'rain', drop: 20 }];
  const scenario = { ...LINK, weather: { timeline } };
  const [emulator, drops] = [createEmulator(scenario, { blockSize: 2000 }), []];
  const live = await drain(emulator, (step) => {
    drops.push(...step.drops);
    if (step.iq.sample !== 1020) return;
    expect(emulator.drop(75)).toBe(3020);
    emulator.drop(900, { at: 0.5, fill: 'zeros' });
  });
  expect(drops.map(({ sample, samples, fill }) => [sample, samples, fill])).toEqual([
    [1000, 20, 'cut'],
    [3020, 75, 'cut'],
    [5000, 900, 'zeros'],
  ]);
  const plain = await emulate({ ...LINK, weather: { timeline: [{ at: 0.1, state: 'rain' }] } });
  expect(sameBits(live.iq, without(plain.iq, drops))).toBe(true);
  const late = await dropped(emulator.saveScenario(), { startSample: 3050, samples: 6950 });
  expect(sameBits(late.iq, without(plain.iq.subarray(6100), drops, 3050))).toBe(true);
  expect(() => createEmulator().drop(0)).toThrow(/samples/);
});

test('an array, a stream and a pipe lose the same samples', async () => {
  const x = samplesOf(SAMPLES, (n) => phasor(1e-5 * n * n));
  const base = { seed: 1, sampleRate: 1e4, source: { type: 'stdin' } };
  const scenario = {
    ...base,
    receiver: {
      drops: [
        { meanInterval: 0.1, samples: 150 },
        { at: 0.99, samples: 999 },
      ],
    },
  };
  const { iq, drops } = await dropped(scenario, {
    input: memoryInput(x, { kind: 'pipe', pieceSamples: 333 }),
  });
  expect(drops.length).toBeGreaterThan(4);
  expect(drops.reduce((sum, { samples }) => sum + samples, iq.length / 2)).toBe(SAMPLES);
  expect(sameBits(iq, without(fade(base, x), drops))).toBe(true);
  expect(sameBits(fade(scenario, x), iq)).toBe(true);
  const blocks = await lastValueFrom(fade(scenario, [x]).pipe(toArray()));
  expect(sameBits(joined(blocks.map(({ data }) => data)), iq)).toBe(true);
});
