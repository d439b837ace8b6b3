import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { capture, heldIn } from '../../src/analysis/capture.js';
import { bytesOf, fadecast, scenarioFile, scratch } from '../support/cli.js';

const QUICK = ['--samples', '100k'];
const RAIN = ['--state', 'rain', '--sample-rate', '50'];

async function validate(args, options = {}) {
  const cwd = scratch();
  return { ...(await fadecast(['validate', ...args], { cwd, ...options })), cwd };
}

/** The built-in rain, or something like it, at 50 S/s. */
async function rain(samples, changes = {}) {
  const state = { model: 'rayleigh', powerDb: -8, dopplerHz: 2, ...changes } as const;
  return bytesOf(await capture({ seed: 1, sampleRate: 50, ...heldIn(state) }, { samples }));
}

test('every built-in state and the noise pass, in a table and on a page that loads nothing', async () => {
  const { code, text, cwd } = await validate(['--seed', '1', ...QUICK]);
  expect(code, text).toBe(0);
  ['clear', 'cloudy.partial', 'cloudy.full', 'rain', 'noise'].forEach((name, line) =>
    expect(text.split('\n')[line]).toMatch(new RegExp(`^${name} +pass +all \\d+ checks`)),
  );
  for (const check of [
    'KS distance',
    '1e-4 level',
    'phase',
    'autocorrelation',
    'Doppler spectrum',
    'crossings',
    'mean fade',
  ])
    expect(text).toContain(check);
  expect(text).toMatch(/^PASS: all \d+ checks/m);
  const page = readFileSync(join(cwd, 'fadecast-validate.html'), 'utf8');
  expect(page.match(/role="img"/g).length).toBeGreaterThan(25);
  expect(page).not.toMatch(/<script|src=|NaN/);
});

test('a scenario with a link is measured without its losses, and says so', async () => {
  const states = { storm: { model: 'rice', rainRateMmH: 50 } };
  const path = scenarioFile({ seed: 1, link: { preset: 'goes-hrit' }, noise: { ebN0Db: 8 }, states });
  const { code, text, stderr } = await validate([path, '--state', 'storm', ...QUICK]);
  expect([code, stderr], text).toEqual([0, expect.stringMatching(/without the link’s losses/)]);
});

test('--paper draws figures 4 to 7, and finds the Gaussian 0.027 from the truth', async () => {
  const { code, text, cwd } = await validate([
    '--paper',
    '--seed',
    '1',
    '--json',
    '--charts',
    'a/b',
    ...QUICK,
  ]);
  expect(code).toBe(0);
  expect(readdirSync(join(cwd, 'a/b'))).toEqual(
    ['4', '5a', '5b', '6a', '6b', '7'].map((id) => `figure-${id}.svg`),
  );
  expect(JSON.parse(text).sections.at(-1).checks.at(-1).theory).toBeCloseTo(0.027, 3);
});

test('a state’s name stays text on the page and in file names', async () => {
  const name = '<b>/x';
  const path = scenarioFile({ seed: 1, states: { [name]: { model: 'rice' } } });
  const { code, cwd } = await validate([path, '--state', name, '--charts', 'charts', ...QUICK]);
  expect(code).toBe(0);
  expect(readFileSync(join(cwd, 'fadecast-validate.html'), 'utf8')).not.toContain(name);
  expect(readdirSync(join(cwd, 'charts'))).toContain('b-x-rice-envelope.svg');
});

describe('--gains', () => {
  test.each([
    ['the right gains', {}, undefined],
    ['a 0.3 dB power error', { powerDb: -7.7 }, 'mean power, dB'],
    ['a 10 % Doppler error', { dopplerHz: 1.8 }, 'Doppler spread (RMS), Hz'],
    ['a wrong distribution', { model: 'rice', kFactorDb: 0 }, 'envelope, KS distance'],
    [
      'a wrong spectrum of the right width',
      { spectrum: 'flat', dopplerHz: 2 * Math.sqrt(3) },
      'autocorrelation of the scatter, largest error',
    ],
  ])('judges %s', async (_, changes, missed) => {
    const input = await rain(3e5, changes);
    const { code, text } = await validate(['--gains', '-', '--input-format', 'cf32', ...RAIN, '--json'], {
      input,
    });
    const { passed, sections } = JSON.parse(text);
    const misses = sections[0].checks.filter(({ verdict }) => verdict === 'MISS').map(({ name }) => name);
    expect(misses).toEqual(missed ? expect.arrayContaining([missed]) : []);
    expect([code, passed]).toEqual(missed ? [1, false] : [0, true]);
  });

  test('takes the rate and the state from the scenario that rendered them, at any rate and phase', async () => {
    const path = scenarioFile({
      seed: 1,
      sampleRate: 500,
      phase: '40deg',
      weather: { state: 'cloudy.partial' },
    });
    const gains = join(scratch(), 'gains.cf32');
    await fadecast(['render', path, '--samples', '1M', '-o', '/dev/null', '--gains', gains]);
    const { code, text } = await validate([path, '--gains', gains]);
    expect(code, text).toBe(0);
    expect(text).toMatch(/gains as cloudy.partial.*\n.*One in 12 .*phase, (39|40)/);
  });

  test.each([
    ['too few fades', () => rain(100), RAIN, /too little of this fading/],
    ['no samples', () => Buffer.alloc(0), RAIN, /no samples|empty/],
    ['NaN', () => bytesOf(Float32Array.of(1, 0, 1, NaN)), RAIN, /NaN.* sample 1\b/],
    ['no rate', () => rain(100), ['--state', 'rain'], /--sample-rate/],
    ['no state', () => rain(100), ['--sample-rate', '50'], /--state with one of: clear/],
  ])('refuses %s', async (_, bytes, args, message) => {
    const gains = join(scratch(), 'gains.cf32');
    writeFileSync(gains, await bytes());
    const { code, stderr, cwd } = await validate(['--gains', gains, ...args]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

test.each([
  [['--state', 'rian'], /Did you mean "rain"/],
  [['--samples', '1G'], /--samples.*out of range/],
  [['demo', '--paper'], /paper’s own settings/],
  [['-o', 'nowhere/page.html'], /folder does not exist/],
])('refuses %j before measuring', async (args, message) => {
  const { code, stderr, stdout, cwd } = await validate(args);
  expect([code, stderr, stdout.length]).toEqual([2, expect.stringMatching(message), 0]);
  expect(readdirSync(cwd)).toEqual([]);
});

test('the page never replaces the scenario', async () => {
  const path = scenarioFile('seed: 1\n');
  expect((await validate([path, '-o', path])).code).toBe(2);
  expect(readFileSync(path, 'utf8')).toBe('seed: 1\n');
});
