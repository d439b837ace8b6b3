import { describe, expect, test } from 'vitest';
import { capture, heldIn } from '../../../src/analysis/capture.js';
import { gainsSection } from '../../../src/analysis/validation/gains-file.js';
import { SILENT } from '../../../src/errors.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { memoryInput } from '../../support/signals.js';

/** At this rate, one sample in ten is kept for the statistics. */
const sampleRate = 400;
const { rain } = resolveScenario({}).states;
const gains = await capture({ seed: 1, sampleRate, ...heldIn(rain) }, { samples: 2e5 });

async function missesOf(iq, { state = rain, most = 1e5, format = 'cf32', rate = sampleRate } = {}) {
  const file = { name: 'h', input: memoryInput(iq, { pieceSamples: 9973 }), sampleRate: rate, format };
  const { checks } = await gainsSection(file, 'own', state, most, SILENT);
  return checks.flatMap(({ name, verdict }) => (verdict === 'MISS' ? name : [])).join('; ');
}

const between = (spoil) => gains.map((value, at) => ((at >> 1) % 10 ? spoil(value, at) : value));

describe('gains whose every tenth sample is right', () => {
  test('pass if the rest are', async () => expect(await missesOf(gains)).toBe(''));

  test.each([
    ['zeros', () => 0, /power of every sample/],
    ['a staircase', (_, at) => gains[at - (at % 20) + (at % 2)], /mean square step/],
    ['held for two samples', (_, at) => gains[at - (at % 4) + (at % 2)], /mean square step/],
    [
      'spiked once by 30 dB',
      (value, at) => (at >> 1 === 70_003 ? 31.6 * value : value),
      /at sample 7000[34]/,
    ],
    ['under noise 25 dB down', (value, at) => value + 0.023 * Math.sin(at * at), /mean square step/],
  ])('miss if the rest are %s', async (_, spoil, missed) =>
    expect(await missesOf(between(spoil))).toMatch(missed),
  );

  test('are refused if the rest are NaN', () =>
    expect(missesOf(between(() => NaN))).rejects.toThrow(/NaN.* sample 1\./));
});

test('a file is checked to its end, past the samples that are kept', async () => {
  await expect(missesOf(gains.with(-1, Infinity), { most: 1e4 })).rejects.toThrow(/sample 199999/);
  expect(await missesOf(gains.slice().fill(0, 3e5), { most: 1e4 })).toMatch(/power of every sample/);
});

test.each([
  { model: 'gauss' },
  { model: 'lognormal', stdDb: 9, correlationTime: 0.1 },
  { model: 'loo', correlationTime: 0.2 },
  { model: 'suzuki', correlationTime: 0.2 },
  { model: 'nakagami', m: 0.5 },
  { model: 'none' },
])('true gains of %j are smooth enough', async (own) => {
  const state = resolveScenario({ states: { own } }).states.own;
  const iq = await capture({ seed: 1, sampleRate, ...heldIn(state) }, { samples: 2e5 });
  expect(await missesOf(iq, { state })).toBe('');
});

test('the steps of an integer format are allowed for', async () => {
  const codes = gains.map((value) => Math.round(64 * value) / 64);
  expect(await missesOf(codes)).not.toMatch(/largest step/);
  expect(await missesOf(codes)).toMatch(/mean square step/);
  expect(
    await missesOf(
      codes.map((value, at) => Math.round(128 * gains[at]) / 128),
      { format: 'cs8' },
    ),
  ).not.toMatch(/step/);
});
