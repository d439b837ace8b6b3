import { FadecastError, type Reporter, SILENT } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { ScenarioDraft } from './draft.js';
import type { Scenario, ScenarioInput } from './schema.js';
import { quote } from './text.js';

/** An object, or the text of a YAML or JSON file. */
export type ScenarioLike = ScenarioInput | Scenario | string;

export function draftOf(scenario: ScenarioLike): ScenarioDraft {
  if (typeof scenario === 'string' && /^[^\s:{#]+$/.test(scenario)) {
    const mend = 'Pass an object or YAML text, or read a file with `await loadScenario(name)`.';
    throw new FadecastError('BAD_SCENARIO', `${quote(scenario)} is a name, not a scenario. ${mend}`);
  }
  return typeof scenario === 'string' ? ScenarioDraft.fromText(scenario) : ScenarioDraft.fromData(scenario);
}

/** Checks a scenario and fills in its defaults. A mistake throws a FadecastError that names the key. */
export function resolveScenario(
  scenario: ScenarioLike = {},
  reporter: Reporter = SILENT,
  models?: ModelSet,
): Scenario {
  const draft = draftOf(scenario);
  return draft.resolve(reporter, draft.given(), models);
}
