import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { previewPage, previewSvg } from '../../src/preview/figure.js';
import { previewOf } from '../../src/preview/preview.js';
import { previewLines } from '../../src/preview/terminal.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { decibels, emulate, minus, powerOf } from '../support/signals.js';

function preview(given, columns) {
  const { scenario, startSample, endSample } = createEmulator({ seed: 1, ...given });
  return previewOf(scenario, startSample, endSample, columns);
}

test('the gain and the SNR are those of the samples, through ramps, rain on a pass and a rise in the noise', async () => {
  const given = {
    sampleRate: 2000,
    carrier: '8GHz',
    link: { station: 'rome', maxElevationDeg: 20, orbitHeightKm: 300, doppler: false, scintillation: false },
    noise: { snrDb: 20 },
    states: { clear: { model: 'none' }, rain: { rainRateMmH: 30 }, sun: { model: 'none', noiseRiseDb: 6 } },
    weather: {
      timeline: [
        { at: 40, state: 'rain', ramp: 30, snrDb: 12 },
        { at: 150, state: 'sun', ramp: 20 },
      ],
    },
    duration: 200,
  };
  const { traces } = preview(given, 100);
  const { iq, gains } = await emulate(given);
  for (let column = 0; column < 100; column++) {
    const [signal, all] = [gains, iq].map((values) => values.subarray(8000 * column, 8000 * (column + 1)));
    const gainDb = decibels(powerOf(signal));
    const within = ({ low, high }, value, slack) =>
      value > low[column] - slack && value < high[column] + slack;
    expect(within(traces.gainDb, gainDb, 0.01), `gain ${column}`).toBe(true);
    // The power of 4,000 samples of noise has a deviation of 0.07 dB.
    expect(within(traces.snrDb, gainDb - decibels(powerOf(minus(all, signal))), 0.3), `SNR ${column}`).toBe(
      true,
    );
  }
  expect(traces.gainDb.high[99] - traces.gainDb.low[40]).toBeGreaterThan(3);
});

test('Rayleigh’s 1 % level is 10·log10(−ln 0.99) below its mean', () => {
  const { traces } = preview({ duration: 1, weather: { state: 'rain' } }, 1);
  expect(traces.gainDb.low[0]).toBeCloseTo(-8, 6);
  expect(traces.fadeDb.low[0]).toBeCloseTo(-8 + decibels(-Math.log(0.99)), 3);
  expect(Object.keys(traces)).toEqual(['gainDb', 'fadeDb']);
});

test('Doppler falls through zero at the top of a pass', () => {
  const { traces } = preview({ carrier: '1.7GHz', link: { maxElevationDeg: 70 } }, 101);
  expect(traces.elevationDeg.high[50]).toBeCloseTo(70, 1);
  expect([traces.dopplerHz.low[49] > 0, traces.dopplerHz.high[51] < 0]).toEqual([true, true]);
});

test('a day loses no second of rain, no logged spike, and no brief fault beside a radar', () => {
  const { traces, lanes, shares } = preview(
    {
      duration: '24h',
      interferers: [
        {
          name: 'radar',
          type: 'tone',
          frequencyHz: 1e3,
          powerDb: 0,
          bursts: { every: '1ms', length: '10us' },
        },
        { name: 'lte', type: 'tone', frequencyHz: 2e3, powerDb: 0, on: false },
      ],
      weather: {
        timeline: [
          { at: 40_001, state: 'rain', for: 1, interferers: { lte: true } },
          { state: 'clear', interferers: { lte: false }, drop: 240 },
        ],
        measured: { quantity: 'attenuationDb', timesS: [0, 70_001, 70_002, 70_003], values: [0, 0, 30, 0] },
      },
    },
    24,
  );
  expect([traces.gainDb.low[11], traces.gainDb.low[19]].map(Math.round)).toEqual([-8, -30]);
  expect(shares.get('rain') * 86_400).toBeCloseTo(1, 6);
  expect(Object.fromEntries(lanes.map(({ name, spans }) => [name, spans]))).toEqual({
    radar: [{ fromS: 0, toS: 86_400 }],
    lte: [{ fromS: 40_001, toS: 40_002 }],
    'cut samples': [{ fromS: 40_002, toS: 40_002.0001 }],
  });
});

test('the terminal shows each state where it holds', () => {
  const timeline = [
    { state: 'clear', for: 3 },
    { state: 'rain', for: 1, ramp: 0 },
  ];
  const lines = previewLines(preview({ weather: { timeline } }, 20));
  expect(lines.slice(0, 2)).toEqual([
    'Weather: c clear 75 %, r rain 25 %',
    `         │${'c'.repeat(15)}rrrrr`,
  ]);
  expect(lines.find((line) => line.includes('┤'))).toMatch(/┤[▀▄█]{15}$/);
});

test('a user’s text stays text in the figure and the page', () => {
  const name = '<script>';
  const scenario = resolveScenario({
    description: name,
    states: { [name]: { model: 'rice' } },
    weather: { state: name },
  });
  for (const draw of [previewSvg, previewPage]) {
    const drawn = draw(previewOf(scenario, 0, 100, 10), name, [name]);
    expect([drawn.includes(name), drawn.includes('&#60;script')]).toEqual([false, true]);
  }
});
