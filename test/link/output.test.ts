// What a link does, measured from the emulator's samples.
import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { SILENT } from '../../src/errors.js';
import { linkBudget } from '../../src/link/budget.js';
import { FY3D_TLE, LIGHT_M_PER_S, linkOf, mean, overheadPass, tabulate } from './fixtures.js';

async function render(scenario, options = {}) {
  const emulator = createEmulator({ seed: 1, ...scenario }, options);
  const iq = new Float32Array(2 * (emulator.endSample - emulator.startSample));
  for await (const step of emulator.steps())
    iq.set(step.iq.data, 2 * (step.iq.sample - emulator.startSample));
  return iq;
}

const powersOf = (iq) => tabulate(iq.length / 2, (n) => iq[2 * n] ** 2 + iq[2 * n + 1] ** 2);
const lossesOf = (iq) => powersOf(iq).map((power) => -10 * Math.log10(power));
const meanLossDb = (iq) => -10 * Math.log10(mean(powersOf(iq)));
const turnsAt = (iq, n) => Math.atan2(iq[2 * n + 1], iq[2 * n]) / (2 * Math.PI);
const wrapped = (turns) => turns - Math.round(turns);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const inRain = (rain, carrier = 7.8e9, link = {}) => ({
  carrier,
  sampleRate: 100,
  link: { station: 'kuala-lumpur', elevationDeg: 30, ...link },
  states: { rain },
  weather: { state: 'rain' },
});

test.each([
  { exceededPercent: 0.01 },
  { exceededPercent: 1 },
  { rainRateMmH: 50, cloudWaterKgM2: 1 },
  { rainRateMmH: 20, model: 'rice', powerDb: -2 },
])('the mean loss of %j is the budget’s within 0.1 dB', async (rain) => {
  const { totalDb } = linkBudget(linkOf(inRain(rain)).scenario, 1, SILENT).states[0];
  expect(
    Math.abs(meanLossDb(await render({ ...inRain(rain), sampleRate: 20, duration: 2000 })) - totalDb),
  ).toBeLessThan(0.1);
});

test('the same rain costs X band 8.2 dB and L band 0.1 dB', async () => {
  const lossAt = async (carrier) =>
    meanLossDb(
      await render({ ...inRain({ rainRateMmH: 99.15 }, carrier, { scintillation: false }), duration: 1 }),
    );
  expect(await lossAt(7.8e9)).toBeCloseTo(8.13 + 0.0904, 1);
  expect(await lossAt(1.7e9)).toBeCloseTo(0.032 + 0.0676, 3);
});

test('rain raises the noise as well', async () => {
  const scenario = { ...inRain({ exceededPercent: 0.01 }), duration: 2000 };
  const [clean, noisy] = [await render(scenario), await render({ ...scenario, noise: { snrDb: 10 } })];
  const skyK = (lossDb) => 275 - 272.3 * 10 ** (-lossDb / 10);
  const riseDb = 10 * Math.log10(1 + (skyK(8.13 + 0.105 + 0.0904) - skyK(0.0904)) / 200);
  expect(Math.abs(meanLossDb(noisy.map((value, k) => value - clean[k])) - (10 - riseDb))).toBeLessThan(0.05);
});

const carrier = 7.82e9;
const overhead = {
  carrier,
  link: { maxElevationDeg: 90, orbitHeightKm: 830 },
  states: { clear: { model: 'none' } },
};
const { zenithS, rangeM, rateMPerS } = overheadPass(830);

test('a pass ends when the satellite sets, and all its phase and level follow the range', async () => {
  const iq = await render({ ...overhead, sampleRate: 1000 });
  expect(iq.length / 2).toBe(Math.round(2000 * zenithS));
  const idealTurns = (n) => (-carrier * (rangeM(n / 1000) - rangeM(0))) / LIGHT_M_PER_S;
  const errors = tabulate(iq.length / 2, (n) => wrapped(turnsAt(iq, n) - idealTurns(n)));
  // A millisecond's change of the error is the error of the frequency.
  expect(1000 * largest(errors.subarray(1).map((error, n) => error - errors[n]))).toBeLessThan(1);
  expect(
    largest(lossesOf(iq).map((lossDb, n) => lossDb - 20 * Math.log10(rangeM(n / 1000) / 830e3))),
  ).toBeLessThan(1e-3);
});

test.each([0, 200, zenithS - 0.005, 700])(
  '%d s in, a tone has the range rate’s Doppler and no step',
  async (timeS) => {
    const sampleRate = 45e6;
    const startSample = Math.round(timeS * sampleRate);
    const iq = await render({ ...overhead, sampleRate }, { startSample, samples: 450_001 });
    const steps = tabulate(450_000, (n) => wrapped(turnsAt(iq, n + 1) - turnsAt(iq, n)));
    const dopplerHz = (-carrier * rateMPerS(timeS + 0.005)) / LIGHT_M_PER_S;
    expect(Math.abs(mean(steps) * sampleRate - dopplerHz)).toBeLessThan(0.1);
    expect(largest(steps.map((step) => step - dopplerHz / sampleRate))).toBeLessThan(1e-5);
  },
);

test('the symbols arrive as early as the range has shrunk, unless Doppler is off', async () => {
  const sampleRate = 1e6;
  const source = { type: 'bpsk', symbolRate: 250e3 };
  // The envelope's line at the symbol rate peaks at the centres of the symbols, whatever the carrier does.
  async function timingAt(timeS, doppler) {
    const scenario = { ...overhead, link: { ...overhead.link, doppler }, sampleRate, source };
    const powers = powersOf(
      await render(scenario, { startSample: timeS * sampleRate - 4000, samples: 8000 }),
    );
    const along = (wave) =>
      mean(powers.map((power, n) => power * wave((Math.PI * n) / 2) * Math.sin((Math.PI * n) / 8000) ** 2));
    return Math.atan2(along(Math.sin), along(Math.cos)) / (2 * Math.PI);
  }
  for (const timeS of [1, 2, 100, 390, 700]) {
    const lateSymbols = (250e3 * (rangeM(timeS) - rangeM(0))) / LIGHT_M_PER_S;
    expect(Math.abs(wrapped((await timingAt(timeS, true)) - lateSymbols))).toBeLessThan(0.01);
    expect(Math.abs(await timingAt(timeS, false))).toBeLessThan(0.01);
  }
});

test('a measured attenuation is the output’s loss', async () => {
  const measured = { quantity: 'attenuationDb', timesS: [0, 1, 3], values: [0, 10, -2] };
  const losses = lossesOf(
    await render({ sampleRate: 1e4, duration: 4, states: overhead.states, weather: { measured } }),
  );
  for (const [timeS, lossDb] of [
    [0.5, 5],
    [2, 4],
    [3.5, -2],
  ])
    expect(losses[timeS * 1e4]).toBeCloseTo(lossDb, 3);
});

test('a rain series is the output’s loss, and in 30 years it exceeds P.618’s as often as it should', async () => {
  const scenario = {
    ...inRain({ rainSeries: { startPercent: 0.1 } }, 7.8e9, { scintillation: false }),
    sampleRate: 1,
  };
  const lossDb = linkOf(scenario).lossDb('rain');
  const day = lossesOf(await render({ ...scenario, duration: '1d' }));
  expect(day[0]).toBeCloseTo(3.16 + 0.0904, 1);
  expect(largest(day.map((value, second) => value - lossDb(second)))).toBeLessThan(1e-4);

  // Moments a day apart are all but independent, so each count is binomial.
  const days = tabulate(11_000, (index) => lossDb(86_400 * (index + 1)) - 0.0904);
  for (const [percent, rainDb] of [
    [1, 0.615],
    [0.1, 3.16],
  ]) {
    const expected = (days.length * percent) / 100;
    const count = days.filter((value) => value > rainDb).length;
    expect(Math.abs(count - expected)).toBeLessThan(3 * Math.sqrt(expected));
  }
});

test.each([
  {
    link: { preset: 'fy3d', tle: FY3D_TLE, station: 'kuala-lumpur' },
    states: { clear: { rainSeries: { startPercent: 0.1 } } },
  },
  {
    link: { preset: 'metop-ahrpt', maxElevationDeg: 30 },
    weather: { measured: { quantity: 'rainRateMmH', timesS: [0, 100.001, 200], values: [0, 90, 5] } },
  },
])('neither the start nor the block size changes a bit: %#', async (given) => {
  const scenario = { ...given, noise: { snrDb: 10 } };
  const startSample = 100 * linkOf(scenario).scenario.sampleRate - 20_000;
  const bytes = async (options) => Buffer.from((await render(scenario, options)).buffer);
  const whole = await bytes({ startSample, samples: 250_000 });
  for (const [skipped, samples, blockSize] of [
    [0, 250_000, 997],
    [19_000, 2000, 1],
    [200_001, 9000, 7],
  ]) {
    const part = await bytes({ startSample: startSample + skipped, samples, blockSize });
    expect(part.equals(whole.subarray(8 * skipped, 8 * (skipped + samples)))).toBe(true);
  }
});
