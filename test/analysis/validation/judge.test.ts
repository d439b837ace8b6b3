import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { capture, heldIn } from '../../../src/analysis/capture.js';
import { fadingFindings } from '../../../src/analysis/validation/judge.js';
import { noiseFindings } from '../../../src/analysis/validation/noise-checks.js';
import { stateSections } from '../../../src/analysis/validation/states.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { rice } from '../../fading/theory/paths.js';

const missesOf = ({ checks }) => checks.filter(({ verdict }) => verdict === 'MISS').map(({ name }) => name);

describe('noise', () => {
  const random = seedrandom('noise');
  const normal = Float32Array.from(
    { length: 1e6 },
    () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()),
  );

  test.each([
    ['that is right', (value) => value, undefined],
    ['0.1 dB too strong', (value) => value * 10 ** (0.1 / 20), /noise power/],
    ['clipped at 3.9σ', (value) => Math.max(-3.9, Math.min(3.9, value)), /beyond 4σ/],
    ['with a faint echo', (value, at) => value + 0.03 * normal.at(at - 10), /autocorrelation/],
    ['with I leaking into Q', (value, at) => value + (at % 2) * 0.03 * normal.at(at - 1), /I with Q/],
  ])('%s is judged so', (_, spoil, missed) => {
    expect(missesOf(noiseFindings(normal.map(spoil), 2))).toEqual(
      missed ? expect.arrayContaining([expect.stringMatching(missed)]) : [],
    );
  });
});

test('fades cut off at −35 dB, too rare for the KS distance, miss in the tail', async () => {
  const iq = await capture(
    { seed: 1, sampleRate: 25, ...heldIn({ model: 'rayleigh', dopplerHz: 1 }) },
    { samples: 1e6 },
  );
  const floor = 10 ** (-35 / 20);
  const cut = iq.map((value, at) => value * Math.max(1, floor / Math.hypot(value, iq[at ^ 1])));
  const findings = fadingFindings(
    { iq: cut, sampleRate: 25, phaseRad: 0 },
    rice(0, 0.5, { spectrum: 'gaussian' }),
  );
  expect(missesOf(findings)).toEqual(['time below the 1e-4 level']);
});

test.each([
  ['no fading', { model: 'none' }, 1],
  ['no signal at all', { model: 'rayleigh', sigma2: 0 }, 1],
  ['frozen fading', { model: 'rayleigh', dopplerHz: 0 }, 2],
  ['very slow fading', { model: 'rice', dopplerHz: 1e-4 }, 1],
  ['K = 100 dB', { model: 'rice', kFactorDb: 100 }, 1],
  ['slow shadowing of fast scatter', { model: 'loo', dopplerHz: 500 }, 2],
  ['shadowing over scatter too weak to see', { model: 'loo', scatterDb: -150 }, 1],
  ['Nakagami', { model: 'nakagami', m: 0.7 }, 1],
  ['Suzuki', { model: 'suzuki' }, 2],
  ['scintillation', { model: 'scintillation', s4: 0.7 }, 1],
  [
    'taps',
    { model: 'rice', taps: [{}, { delay: '1.3us', powerDb: -6, model: 'rayleigh', dopplerHz: 3 }] },
    2,
  ],
])('%s is measured, and passes', async (_, state, count) => {
  const scenario = resolveScenario(JSON.stringify({ seed: 1, phase: 1, states: { own: state } }));
  const sections = [];
  for await (const section of stateSections('own', scenario, 1e5)) sections.push(section);
  expect(sections.flatMap(missesOf)).toEqual([]);
  expect(sections).toHaveLength(count);
  expect(sections.at(-1).checks[0]).toMatchObject({ name: expect.stringMatching(/^mean/), verdict: 'pass' });
});
