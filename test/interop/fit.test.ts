// `fit` on channels that NumPy makes, by another method than fadecast's.
import { join } from 'node:path';
import { expect } from 'vitest';
import { fadecast, ROOT, run, scratch } from '../support/cli.js';
import { needing, PYTHON } from '../support/interop.js';

const CLEAR = { model: 'gauss', kFactorDb: 25, powerDb: 0, dopplerHz: 2 };
const PARTIAL = { model: 'rice', kFactorDb: 10, powerDb: -1, dopplerHz: 2 };
const FULL = { model: 'lognormal', meanDb: -4, stdDb: 2, correlationTime: 2 };
const RAIN = { model: 'rayleigh', powerDb: -8, dopplerHz: 2 };
const FORMS = {
  gains: { file: 'h.cf32', rate: 100 },
  'a beacon in noise': { file: 'h.cf32', rate: 1000, offsetHz: -217.3, noiseDb: -15 },
  'a CSV of levels': { file: 'h.csv', rate: 50 },
};

async function fitted({ file, ...job }, spells) {
  const cwd = scratch();
  const jobs = JSON.stringify([{ seed: 1, path: join(cwd, file), spells, ...job }]);
  const made = await run(PYTHON, [join(ROOT, 'test/interop/fit-channels.py'), jobs]);
  expect(made.code, made.stderr).toBe(0);
  const rate = file.endsWith('.csv') ? [] : ['--sample-rate', String(job.rate)];
  const { code, text, stderr } = await fadecast(['fit', file, ...rate, '--json'], { cwd });
  expect(code, stderr).toBe(0);
  return JSON.parse(text);
}

function expectLike(found, { model, spectrum = 'gaussian', ...wanted }) {
  expect(found).toMatchObject({ model, ...(model !== 'lognormal' && { spectrum }) });
  for (const [key, value] of Object.entries(wanted)) {
    const limit = key === 'kFactorDb' ? 0.5 : key.endsWith('Db') ? 0.2 : value / 10;
    expect(Math.abs(found[key] - value), key).toBeLessThan(limit);
  }
}

needing('python:scipy').each([
  ['gains', { ...PARTIAL, kFactorDb: 0 }],
  ['gains', { ...PARTIAL, kFactorDb: 6, dopplerHz: 8, spectrum: 'flat' }],
  ['gains', { ...RAIN, dopplerHz: 10, spectrum: 'jakes' }],
  ['gains', { ...FULL, stdDb: 3, correlationTime: 0.3 }],
  ['a beacon in noise', CLEAR],
  ['a beacon in noise', { ...PARTIAL, kFactorDb: 3, dopplerHz: 5, spectrum: 'jakes' }],
  ['a beacon in noise', { ...RAIN, dopplerHz: 4 }],
  ['a CSV of levels', PARTIAL],
  ['a CSV of levels', { ...FULL, correlationTime: 0.5 }],
])('%s of %j is one spell, with K to 0.5 dB, power to 0.2 dB and pace to a tenth', async (form, state) => {
  const { states, weather, receiver } = await fitted(FORMS[form], [[1200, state]]);
  expect(Object.keys(states)).toEqual([weather.state]);
  expectLike(states[weather.state], state);
  expect(receiver?.frequencyOffsetHz ?? 0).toBeCloseTo(FORMS[form].offsetHz ?? 0, 0);
});

needing('python:scipy').each(Object.keys(FORMS))(
  'in %s of four kinds of weather, nine tenths of the time is labelled rightly',
  async (form) => {
    const spells = [
      [200, CLEAR],
      [90, RAIN],
      [240, FULL],
      [120, PARTIAL],
      [60, CLEAR],
      [150, FULL],
      [140, RAIN],
      [200, PARTIAL],
    ];
    const { states, weather } = await fitted(FORMS[form], spells);
    const truth = spells.flatMap(([seconds, { model }]) => Array(seconds).fill(model));
    const right = truth.filter(
      (model, second) =>
        states[weather.timeline.findLast(({ at }) => at <= second + 0.5).state].model === model,
    );
    expect(right.length / truth.length).toBeGreaterThan(0.9);
    expect(weather.timeline).toHaveLength(spells.length);
  },
);
