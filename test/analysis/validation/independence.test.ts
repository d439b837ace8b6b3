// `validate` must catch a generator that is wrong, so it may take nothing from it but samples.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { stateSections } from '../../../src/analysis/validation/states.js';
import { BUILT_IN_MODELS } from '../../../src/fading/models/index.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { ROOT } from '../../support/cli.js';

afterEach(() => vi.restoreAllMocks());

async function misses(state) {
  const scenario = resolveScenario({ seed: 1, states: { own: state } });
  for await (const { checks } of stateSections('own', scenario, state.model in SETTINGS ? 1e5 : 25_000))
    if (checks.some(({ verdict }) => verdict === 'MISS')) return true;
  return false;
}

const wrong = (value, { kind }) =>
  kind === 'decibels' ? value + 2 : kind === 'choice' ? 'jakes' : value * (kind === 'time' ? 2 : 1.5);
/** Settings in which every key has a visible effect, and no part is far slower than another. */
const SETTINGS = { loo: { scatterDb: -8, correlationTime: 0.2 }, suzuki: { correlationTime: 0.2 } };
const PAPER_VALUES = { amplitude: 1, sigma2: 0.2, mu: 0.4 };

const cases = [...BUILT_IN_MODELS.values()]
  .filter(({ law }) => law)
  .flatMap(({ name, parameters, paper }) => {
    const paperKeys = Object.entries(paper?.parameters ?? {});
    const inPaperForm = Object.fromEntries(paperKeys.map(([key]) => [key, PAPER_VALUES[key]]));
    return [
      ...Object.entries(parameters).map(([key, parameter]) => [name, key, parameter, SETTINGS[name]]),
      ...paperKeys.map(([key, parameter]) => [name, key, parameter, inPaperForm]),
    ];
  });

test.each(cases)('a %s generator with the wrong %s is caught', async (name, key, parameter, settings) => {
  const model = BUILT_IN_MODELS.get(name);
  const { generate } = model;
  vi.spyOn(model, 'generate').mockImplementation((given, context) =>
    generate({ ...given, [key]: wrong(given[key], parameter) }, context),
  );
  expect(await misses({ model: name, ...settings })).toBe(true);
});

test.each([
  ...new Map(
    cases.map(([name, , , settings]) => [JSON.stringify([name, settings]), { model: name, ...settings }]),
  ).values(),
])('the same state passes with the true generator: %j', async (state) =>
  expect(await misses(state)).toBe(false),
);

test('a steady gain that is not 1, and a tap at the wrong power, are caught', async () => {
  vi.spyOn(BUILT_IN_MODELS.get('none'), 'generate').mockReturnValue({ direct: 1.01 });
  expect(await misses({ model: 'none' })).toBe(true);
  vi.spyOn(BUILT_IN_MODELS.get('rayleigh'), 'meanPower').mockReturnValue(1.3);
  expect(await misses({ model: 'rice', taps: [{}, { model: 'rayleigh' }] })).toBe(true);
});

test('neither the theory nor the checks import the generator', () => {
  const generator = /from '[^']*\/(fading|paths|parts|gaussian-process|doppler-filter)\.js'/;
  const importers = ['src/fading/theory', 'src/analysis/validation'].flatMap((folder) =>
    readdirSync(join(ROOT, folder)).filter((file) =>
      generator.test(readFileSync(join(ROOT, folder, file), 'utf8')),
    ),
  );
  expect(importers).toEqual([]);
});
