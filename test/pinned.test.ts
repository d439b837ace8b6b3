// A guard on change, and no proof of correctness: these hashes are fadecast's own output. Users' stored seeds must
// give the same samples in every release, so change one only to correct a wrong result, and raise ENGINE_VERSION.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createEmulator } from '../src/emulator/emulator.js';
import { fade } from '../src/emulator/fade.js';
import { encodeSamples } from '../src/kernels/formats.js';
import { fadecast, rendered, ROOT } from './support/cli.js';
import { drain, samplesOf } from './support/signals.js';

const hashOf = (data) => createHash('sha256').update(data).digest('hex').slice(0, 16);
const inTurn = (names) => ({
  loop: 0.1 * names.length,
  ramp: 0.03,
  timeline: names.map((state, index) => ({ at: 0.1 * index, state })),
});
const spell = (next) => ({ meanDwell: 0.05, next: { [next]: 1 } });

const MODELS = {
  a: { model: 'rayleigh', spectrum: 'jakes', dopplerHz: 70 },
  b: { model: 'loo', spectrum: 'flat', dopplerHz: 9000, correlationTime: 0.01 },
  c: { model: 'lognormal', taps: [{}, { powerDb: -3, model: 'suzuki' }] },
  d: { model: 'suzuki' },
  e: { model: 'scintillation', taps: [{}, { delay: '13us', powerDb: -5 }] },
};
const RECEIVER = {
  frequencyOffsetHz: 123,
  frequencyDriftHzPerS: 4,
  phaseNoise: { rmsDeg: 2, bandwidthHz: 300 },
  clockErrorPpm: 17,
  iqGainDb: 0.5,
  iqPhaseDeg: 2,
  dcOffset: { i: 0.01 },
  interferer: { frequencyHz: 9000, powerDb: -20 },
};

const SCENARIOS = {
  'built-in states': {
    source: { type: 'qpsk' },
    noise: { snrDb: 15 },
    weather: inTurn(['clear', 'cloudy', 'cloudy.full', 'rain']),
  },
  'other models': {
    source: { frequencyHz: 777 },
    states: MODELS,
    weather: inTurn(Object.keys(MODELS)),
    phase: 1,
  },
  Nakagami: {
    states: {
      a: { model: 'nakagami', dopplerHz: 30 },
      b: { model: 'nakagami', m: 0.8, spectrum: 'jakes', dopplerHz: 200 },
    },
    weather: inTurn(['a', 'b']),
  },
  'Markov weather, a day in': {
    seed: 'text',
    startSample: 8.64e9,
    source: { type: 'bpsk', symbolRate: 38_625, framing: { nrzm: true } },
    weather: {
      markov: { states: { clear: { ...spell('rain'), dwell: 'lognormal' }, rain: spell('clear') } },
    },
  },
  'receiver faults': { source: { type: 'oqpsk', rolloff: 0.2 }, noise: { ebN0Db: 9 }, receiver: RECEIVER },
  'live changes': {
    changes: [
      { sample: 100, type: 'weather', state: 'rain' },
      { sample: 500, type: 'snr', snrDb: 3 },
      { sample: 9000, type: 'state', state: 'rain', settings: { dopplerHz: 40 } },
    ],
  },
  'a pass in rain': {
    carrier: '1.7GHz',
    startSample: 2e7,
    link: { maxElevationDeg: 60, station: 'kuala-lumpur' },
    noise: { snrDb: 20 },
    states: { clear: { rainSeries: { startPercent: 0.1 } } },
  },
};

test.each([
  ['built-in states', '5e806a02907ac60b', 0.441],
  ['other models', '34af4025b1d1affe', 0.151],
  ['Nakagami', '18b5f283062a34e2', 0.29],
  ['Markov weather, a day in', 'a900e0c7ae6ccd14', 0.537],
  ['receiver faults', 'be7640c9eefdb808', 0.261],
  ['live changes', '718169f00d0b7790', 0.335],
  ['a pass in rain', '1e78392fbca15e8f', 0.772],
])('%s: the samples and the output scale have not changed', async (name, wantedHash, wantedScale) => {
  const emulator = createEmulator({ seed: 1, sampleRate: 1e5, samples: 50_000, ...SCENARIOS[name] });
  expect([hashOf((await drain(emulator)).iq), await emulator.outputScale()]).toEqual([
    wantedHash,
    wantedScale,
  ]);
});

test('a faded recording has not changed, in any format', () => {
  const recording = samplesOf(20_000, (n) => [((n * n) % 201) / 400 - 0.25, ((7 * n) % 101) / 200 - 0.25]);
  const iq = fade({ seed: 0, delay: '1us', noise: { snrDb: 10 }, weather: { state: 'cloudy' } }, recording);
  const hashes = ['cf32', 'cs16', 'cs8', 'cu8'].map((format) => hashOf(encodeSamples(iq, format, 0.9).bytes));
  expect(hashes).toEqual(['69c1185b163b631c', '66d08ba8e347205b', '9e097149757e68f5', 'c332b3d8943654ff']);
});

test('a recording saved in format version 1 opens, and its scenario renders it again', async () => {
  const stored = join(ROOT, 'test/stored/version-1.sigmf-meta');
  const data = readFileSync(stored.replace(/meta$/, 'data'));
  expect((await rendered([stored])).equals(data)).toBe(true);
  const { text } = await fadecast(['info', stored, '--json']);
  expect(JSON.parse(text)).toMatchObject({ format: 'cs8', samples: 500, sampleRate: 2.4e6 });
});
