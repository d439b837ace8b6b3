import { type KeyPath, ScenarioProblem } from './problem.js';
import type { Change, GivenScenario, Scenario, StateSettings } from './schema.js';
import { checkPace, hasWeatherTerms, patchState, stateNamed } from './states.js';

export type GivenChange = NonNullable<GivenScenario['changes']>[number];

/** A live change with its state's name and whole settings. `settingsOf` gives a state as it is by then. */
export function resolveChange(
  given: GivenChange,
  scenario: Pick<Scenario, 'states' | 'sampleRate' | 'weather' | 'link'>,
  settingsOf: (state: string) => StateSettings,
  path: KeyPath,
): Change {
  const { sample, type, snrDb, ramp = scenario.weather.ramp } = given;
  if (type === 'script') return { sample, type, ramp };
  if (type === 'snr') return { sample, type, ...(snrDb !== undefined && { snrDb }), ramp };
  if (given.state === undefined) throw new ScenarioProblem([...path, 'state'], 'needs the name of a state.');
  const state = stateNamed(given.state, Object.keys(scenario.states), [...path, 'state']);
  if (type === 'weather') {
    checkPace(settingsOf(state), scenario.sampleRate, ['states', state]);
    return { sample, type, state, ramp };
  }
  const settings = patchState(settingsOf(state), given.settings ?? {}, [...path, 'settings']);
  checkPace(settings, scenario.sampleRate, [...path, 'settings']);
  if (hasWeatherTerms(settings) && !scenario.link?.station) {
    const reason = 'rain and cloud need a path to cross. Add link.station to the scenario.';
    throw new ScenarioProblem([...path, 'settings'], reason);
  }
  return { sample, type, state, settings, ramp };
}

export function resolveChanges(
  given: GivenChange[],
  scenario: Pick<Scenario, 'states' | 'sampleRate' | 'weather' | 'link'>,
): Change[] {
  const current = new Map(Object.entries(scenario.states));
  return given.map((entry, index) => {
    if (entry.sample < (given[index - 1]?.sample ?? 0)) {
      throw new ScenarioProblem(
        ['changes', index, 'sample'],
        'is before the change above it. Put them in order.',
      );
    }
    const change = resolveChange(entry, scenario, (state) => current.get(state)!, ['changes', index]);
    if (change.settings) current.set(change.state!, change.settings);
    return change;
  });
}
