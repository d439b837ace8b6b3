import type { Reporter } from '../errors.js';
import { LIMITS } from './limits.js';
import { ScenarioProblem } from './problem.js';
import type { GivenScenario, StateSettings } from './schema.js';
import { MODELS } from './state-schema.js';
import { BUILT_IN_STATES, hasWeatherTerms, patchState } from './states.js';
import { didYouMean } from './suggest.js';
import { findName } from './text.js';

export function resolveStates(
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
