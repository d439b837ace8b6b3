import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { fadecast, floatsOf, rendered, scenarioFile } from '../support/cli.js';
import { drain, largestError, phasor, sameBits, samplesOf } from '../support/signals.js';

const player = (iq, keys, scenario = {}, options = {}) =>
  createEmulator(
    { seed: 1, sampleRate: 1e4, states: { clear: { model: 'recorded', path: 'h', ...keys } }, ...scenario },
    { files: new Map([['h', { iq }]]), ...options },
  );
const ramp = samplesOf(50, (n) => [n / 64, -1]);

test('at its own rate a file comes out as it is, and then repeats or holds with a warning', async () => {
  const warnings = [];
  const reporter = { info() {}, warn: (message) => warnings.push(message) };
  const play = async (loop) =>
    (await drain(player(ramp, { sampleRate: 1e4, loop }, { samples: 120 }, { reporter }))).iq;
  expect(await play(true)).toEqual(samplesOf(120, (n) => [(n % 50) / 64, -1]));
  expect(warnings).toEqual([]);
  expect(await play(false)).toEqual(samplesOf(120, (n) => [Math.min(n, 49) / 64, -1]));
  expect(warnings).toEqual([expect.stringMatching(/ends at 5ms, and its last gain then holds/)]);
});

test.each([7, 130, 3000, 25_000])(
  'a Doppler of 0.15 of a file’s %d S/s is interpolated to −60 dB',
  async (sampleRate) => {
    const file = samplesOf(100, (n) => phasor(0.15 * n));
    const { iq } = await drain(
      player(file, { sampleRate, loop: true, gainDb: -20 }, { samples: 20_000, phase: '90deg' }),
    );
    const wanted = samplesOf(20_000, (n) =>
      phasor(0.25 + (0.15 * n * sampleRate) / 1e4).map((value) => value / 10),
    );
    expect(largestError(iq, wanted)).toBeLessThan(1e-4);
  },
);

test('start and block size change no bit', async () => {
  const run = fc.tuple(
    fc.constantFrom(3, 700, 1e4),
    fc.boolean(),
    fc.nat(8000),
    fc.integer({ min: 1, max: 5000 }),
  );
  const property = fc.asyncProperty(run, async ([sampleRate, loop, startSample, blockSize]) => {
    const whole = await drain(player(ramp, { sampleRate, loop }, { samples: startSample + 500 }));
    const part = await drain(
      player(ramp, { sampleRate, loop }, { startSample, samples: 500 }, { blockSize }),
    );
    return sameBits(part.iq, whole.iq.subarray(2 * startSample));
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a recorded tap keeps its own level, and the peak sets the headroom', async () => {
  const taps = [{ model: 'recorded', path: 'h', sampleRate: 1, powerDb: 20 }];
  const emulator = player(
    Float32Array.of(0.5, 0),
    {},
    { samples: 1, states: { clear: { model: 'none', taps } } },
  );
  expect([(await drain(emulator)).iq[0], await emulator.outputScale()]).toEqual([5, 0.198]);
});

test.each([
  [ramp, {}, /states.clear.path: the file does not say its sample rate/],
  [ramp, { path: undefined }, /the recorded model needs path/],
  [ramp.with(7, NaN), { sampleRate: 1 }, /gain 3 of the file is NaN/],
  [new Float32Array(0), { sampleRate: 1 }, /at least one/],
])('a bad file or key is refused (%#)', (iq, keys, message) =>
  expect(() => player(iq, keys)).toThrow(message),
);

test('a live change cannot name a file that the run did not begin with', () => {
  const emulator = player(ramp, { sampleRate: 1 });
  expect(() => emulator.setState('rain', { model: 'recorded', path: 'other', sampleRate: 1 })).toThrow(
    /was not read when the run began/,
  );
});

test('the command plays a file beside the scenario, at the rate in its metadata, on any number of threads', async () => {
  const path = scenarioFile({
    seed: 1,
    sampleRate: 1e5,
    duration: 2,
    states: { clear: { model: 'recorded', path: 'h.sigmf-meta' } },
  });
  const rain = ['--seed', '1', '--set', 'weather.state=rain', '--duration', '3s'];
  await fadecast([
    'render',
    ...rain,
    '--sample-rate',
    String(1e5 / 1024),
    '-o',
    join(dirname(path), 'h.sigmf-meta'),
  ]);
  const [played, direct] = [
    await rendered([path, '--threads', '2']),
    await rendered([...rain, '--sample-rate', '100k']),
  ];
  expect(played.length).toBe(16e5);
  expect(largestError(floatsOf(played).subarray(8192), floatsOf(direct).subarray(8192))).toBeLessThan(1e-3);

  const { code, stderr } = await fadecast(['check', path, '--set', 'states.clear.path=missing.cf32']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/states.clear.path: There is no file/)]);
});
