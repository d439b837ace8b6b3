import type { Reporter } from '../errors.js';
import { BUILT_IN_MODELS } from '../fading/models/index.js';
import { LIMITS } from './limits.js';
import { ScenarioProblem } from './problem.js';
import type { GivenScenario, StateSettings } from './schema.js';
import { readKeys } from './state-schema.js';
import { BUILT_IN_STATES, changeState, hasWeatherTerms } from './states.js';
import { didYouMean } from './suggest.js';
import { findName } from './text.js';

export function resolveStates(
  given: GivenScenario['states'] = {},
  reporter: Reporter,
  models = BUILT_IN_MODELS,
): Record<string, StateSettings> {
  const states = new Map(Object.entries(BUILT_IN_STATES));
  for (const [typed, patch] of Object.entries(given)) {
    const builtIn = findName(typed, Object.keys(BUILT_IN_STATES));
    const path = ['states', typed];
    if (!builtIn && patch.model === undefined && !hasWeatherTerms(patch) && patch.noiseRiseDb === undefined) {
      // A misspelt key is the likelier cause.
      readKeys(patch, 'state', models.get('none')!, path);
      const other = `Or is it a built-in state? ${didYouMean(typed, Object.keys(BUILT_IN_STATES))}`;
      throw new ScenarioProblem(
        path,
        `a new state needs a model (${[...models.keys()].join(', ')}). ${other}`,
      );
    }
    // A new state with no model of its own is clear sky, under the weather or the noise that it gives.
    const base = builtIn ?? 'clear';
    states.set(builtIn ?? typed, changeState(base, BUILT_IN_STATES[base], patch, path, { reporter, models }));
  }
  if (states.size > LIMITS.states) {
    throw new ScenarioProblem(
      ['states'],
      `the limit is ${LIMITS.states}, with the built-in ones. Use fewer.`,
    );
  }
  return Object.fromEntries(states);
}
