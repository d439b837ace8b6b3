import { describe, expect, test } from 'vitest';
import { describeFaults, faultSpans } from '../../src/faults/report.js';
import { createEmulator } from '../../src/index.js';
import { encodeSamples } from '../../src/kernels/formats.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import * as signals from '../support/signals.js';
import { alone, burstsIn, RATE, spectrumOf, through } from './measure.js';

const { decibels, drain, largestError, NO_FADING, phasor, powerOf, sameBits, samplesOf } = signals;
const scaled = (factor, value) => value.map((part) => factor * part);

test('tones add, each at its own frequency and power', async () => {
  const iq = await alone(
    [
      { frequencyHz: '-30k', powerDb: -20 },
      { frequencyHz: 1234.5, powerDb: 0 },
    ],
    9000,
  );
  const wanted = samplesOf(9000, (n) =>
    phasor(-0.3 * n).map((part, at) => part / 10 + phasor(0.012345 * n)[at]),
  );
  expect(largestError(iq, wanted)).toBeLessThan(1e-5);
});

test.each([
  [20_000, 12_000],
  [0, RATE],
  [-40_000, 3000],
])('noise at %d Hz, %d Hz wide, has its power, is level, and stays in its band', async (centre, width) => {
  const iq = await alone([{ type: 'noise', frequencyHz: centre, bandwidthHz: width, powerDb: -7 }], 2 ** 19);
  expect(Math.abs(decibels(powerOf(iq)) + 7)).toBeLessThan(0.1);
  const density = spectrumOf(iq, 2048);
  const levelDb = (from, to) => decibels(density(centre + from * width, centre + to * width) * width) + 7;
  for (const from of [-0.42, -0.14, 0.14]) expect(Math.abs(levelDb(from, from + 0.28))).toBeLessThan(0.2);
  if (width < RATE) for (const from of [-1, 0.65]) expect(levelDb(from, from + 0.35)).toBeLessThan(-45);
});

test.each([0, 2 ** 40])('a sweep follows its formula from sample %d', async (startSample) => {
  const iq = await alone([{ type: 'sweep', bandwidthHz: '80k', period: '12.5ms', powerDb: 0 }], 9000, {
    startSample,
  });
  // The integral of a frequency that rises from −40 to +40 kHz in 12.5 ms.
  const turnsAt = (t) => -40_000 * t + (40_000 / 0.0125) * t * t;
  expect(
    largestError(
      iq,
      samplesOf(9000, (n) => phasor(turnsAt(((startSample + n) % 1250) / RATE))),
    ),
  ).toBeLessThan(2e-4);
});

describe('a file', () => {
  const tone = samplesOf(1000, (n) => scaled(0.003, phasor(0.13 * n)));
  const played = (more, file) =>
    alone([{ type: 'file', path: 'x', frequencyHz: '5k', powerDb: -20, ...more }], 9000, {
      files: new Map([['x', file]]),
    });

  test.each([RATE, 31_000])('at %d S/s is looped, moved and brought to its power', async (sampleRateHz) => {
    const wanted = samplesOf(9000, (n) => scaled(0.1, phasor((0.05 + (0.13 * sampleRateHz) / RATE) * n)));
    expect(largestError(await played({}, { iq: tone, sampleRateHz }), wanted)).toBeLessThan(2e-4);
  });

  test('that cannot be played is refused', async () => {
    await expect(played({}, { iq: tone })).rejects.toThrow(
      /interferers\[0\].path: does not say its sample rate/,
    );
    await expect(played({ sampleRate: '1M' }, { iq: tone })).rejects.toThrow(/would alias/);
    await expect(played({ sampleRate: RATE }, { iq: new Float32Array(8) })).rejects.toThrow(/silent/);
    await expect(played({ sampleRate: RATE }, { iq: tone.with(7, NaN) })).rejects.toThrow(/not a finite/);
    await expect(played({}, undefined)).rejects.toThrow(/does not open x/);
  });
});

test('periodic bursts keep their times and their power', async () => {
  const iq = await alone([{ powerDb: 20, bursts: { at: '1ms', length: '30us', every: '12.345ms' } }], 5000);
  expect(burstsIn(iq)).toEqual([100, 1335, 2569, 3804].map((from) => [from, from + 3]));
  expect(iq[2 * 1336]).toBeCloseTo(10, 5);
});

test('random bursts have their duty, no memory, and the times that are reported', async () => {
  const interferers = [{ name: 'lte', powerDb: 0, bursts: { length: '50us', meanInterval: '200us' } }];
  const iq = await alone(interferers, 400_000, { startSample: 1e12 });
  const slots = Array.from({ length: 80_000 }, (_, slot) => iq[10 * slot]);
  const mean = (lag) =>
    slots.reduce((sum, on, slot) => sum + on * (slots[slot + lag] ?? 0), 0) / slots.length;
  expect(Math.abs(mean(0) - 1 / 4)).toBeLessThan(0.005);
  for (const lag of [1, 2, 16]) expect(Math.abs(mean(lag) - 1 / 16)).toBeLessThan(0.004);
  const reported = new Float32Array(iq.length);
  for (const { from, to } of faultSpans(
    resolveScenario({ seed: 1, sampleRate: RATE, interferers }),
    1e12,
    1e12 + 400_000,
  )) {
    for (let n = from; n < to; n++) reported[2 * (n - 1e12)] = 1;
  }
  expect(largestError(reported, iq)).toBe(0);
});

test('one that is off changes no bit', async () => {
  const scenario = { noise: { snrDb: 3 }, source: { type: 'qpsk' } };
  const off = await through({ ...scenario, interferers: [{ powerDb: 0, on: false }] }, 9000);
  expect(sameBits(off, await through(scenario, 9000))).toBe(true);
});

const entries = [{ name: 'Radar', powerDb: 0, on: false }];
const SILENT_CHANNEL = {
  seed: 1,
  sampleRate: RATE,
  samples: 9000,
  states: { clear: { model: 'rayleigh', sigma2: 0 } },
};

test('a timeline and live changes switch one, and the run replays from any start', async () => {
  const timeline = [
    { at: '10ms', state: 'clear', interferers: { radar: true } },
    { at: '20ms', state: 'clear', interferers: { radar: false } },
  ];
  const emulator = createEmulator(
    { ...SILENT_CHANNEL, interferers: entries, weather: { timeline } },
    { blockSize: 1500 },
  );
  const states = [];
  const { iq } = await drain(emulator, ({ iq: { sample } }) => {
    if (sample === 3000) expect(emulator.setInterferer('RADAR', true)).toBe(4500);
    if (sample === 4500) emulator.setInterferer('Radar', false, { at: '70.01ms' });
    states.push(emulator.status().interferers.Radar);
  });
  const bursts = [
    [1000, 2000],
    [4500, 7001],
  ];
  expect(burstsIn(iq)).toEqual(bursts);
  expect(states).toEqual([true, false, true, true, false, false]);
  const saved = emulator.saveScenario();
  expect([...faultSpans(saved, 0, 9000)].map(({ from, to }) => [from, to])).toEqual(bursts);
  const late = await drain(createEmulator(saved, { startSample: 5000, samples: 4000 }));
  expect(burstsIn(late.iq, 5000)).toEqual([[5000, 7001]]);
  expect(() => createEmulator({ interferers: entries }).setInterferer('radr', true)).toThrow(
    /not an interferer.*Radar/,
  );
});

test('the output scale leaves room for them', async () => {
  const interferers = [{ type: 'noise', bandwidthHz: '1M', powerDb: 20 }];
  const emulator = createEmulator({ ...NO_FADING, seed: 1, samples: 200_000, interferers });
  const [scale, { iq }] = [await emulator.outputScale(), await drain(emulator)];
  expect(encodeSamples(iq, 'cs8', scale).clipped).toBeLessThan(80);
  expect(encodeSamples(iq, 'cs8', 2 * scale).clipped).toBeGreaterThan(80);
});

test('they are described, and named by their types', () => {
  const noise = {
    type: 'noise',
    bandwidthHz: '180k',
    frequencyHz: '1M',
    powerDb: 6,
    bursts: { length: '1ms', meanInterval: '8ms' },
  };
  expect(
    describeFaults(resolveScenario({ interferers: [{ powerDb: 0 }, noise, { powerDb: -3, on: false }] })),
  ).toEqual([
    {
      label: 'interferers',
      lines: [
        'tone1: a tone, 0 Hz from the carrier, at 0 dB',
        'noise: noise 180 kHz wide, 1 MHz from the carrier, at 6 dB; for 1ms at random, every 8ms on average (12.5 % of the time)',
        'tone3: a tone, 0 Hz from the carrier, at -3 dB; off until it is switched on',
      ],
    },
  ]);
  expect(describeFaults(resolveScenario({}))).toEqual([]);
});
