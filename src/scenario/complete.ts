import type { Reporter } from '../errors.js';
import { drawSeed } from '../random/keys.js';
import { resolveChanges } from './changes.js';
import { LIMITS } from './limits.js';
import { ScenarioProblem } from './problem.js';
import { resolveLink, withPreset } from './resolve-link.js';
import { checkNoise, checkReceiver, resolveSource } from './resolve-signal.js';
import { resolveWeather, statesInUse } from './resolve-weather.js';
import type { GivenScenario, Scenario, StateSettings } from './schema.js';
import { MODELS } from './state-schema.js';
import { didYouMean } from './suggest.js';
import { BUILT_IN_STATES, checkPace, hasWeatherTerms, patchState } from './states.js';
import { findName } from './text.js';

const DEFAULT_SAMPLE_RATE_HZ = 2.4e6;

function resolveStates(
  given: GivenScenario['states'] = {},
  reporter: Reporter,
): Record<string, StateSettings> {
  const states = new Map(Object.entries(BUILT_IN_STATES));
  for (const [typed, patch] of Object.entries(given)) {
    const name = findName(typed, Object.keys(BUILT_IN_STATES)) ?? typed;
    const path = ['states', typed];
    const base = states.get(name) ?? ((patch.model || hasWeatherTerms(patch)) && BUILT_IN_STATES.clear);
    if (!base) {
      const builtIn = didYouMean(typed, Object.keys(BUILT_IN_STATES));
      const reason = `a new state needs a model (${MODELS.join(', ')}). Or is it a built-in state? ${builtIn}`;
      throw new ScenarioProblem(path, reason);
    }
    states.set(name, patchState(base, patch, path, reporter));
  }
  if (states.size > LIMITS.states) {
    throw new ScenarioProblem(
      ['states'],
      `the limit is ${LIMITS.states}, with the built-in ones. Use fewer.`,
    );
  }
  return Object.fromEntries(states);
}

/** Fills in the defaults, and checks the keys against one another. */
export function completeScenario(written: GivenScenario, reporter: Reporter): Scenario {
  const given = withPreset(written);
  const sampleRate = given.sampleRate ?? DEFAULT_SAMPLE_RATE_HZ;
  const source = resolveSource(given.source ?? {}, sampleRate, reporter);
  checkNoise(given.noise ?? {}, source);
  checkReceiver(given.receiver ?? {}, sampleRate);
  const states = resolveStates(given.states, reporter);
  const weather = resolveWeather(given.weather ?? {}, Object.keys(states), sampleRate);
  const needsStation =
    Object.values(states).some(hasWeatherTerms) || weather.measured?.quantity === 'rainRateMmH';
  const link = resolveLink(given, needsStation, reporter);
  const changes = resolveChanges(given.changes ?? [], { states, sampleRate, weather, link });
  const inUse = statesInUse({ weather, changes });
  for (const [name, state] of Object.entries(states)) {
    checkPace(state, sampleRate, ['states', name], inUse.includes(name));
  }
  const { seed = drawSeed(), delay = 0, phase = 0 } = given;
  const filled = { version: 1 as const, seed, sampleRate, delay, phase, source, states, weather, changes };
  // Starting from `filled` puts its keys first in a saved file.
  const scenario = Object.assign({ ...filled }, given, filled, link && { link });
  delete scenario.$schema;
  return scenario;
}
