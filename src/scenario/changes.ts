import type { Reporter } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { interfererNamed } from '../faults/interferer-schema.js';
import { chartEvents } from '../weather/chart-view.js';
import { formatPath, type KeyPath, ScenarioProblem } from './problem.js';
import type { Change, GivenScenario, Scenario, StateSettings } from './schema.js';
import { changeState, checkPace, hasWeatherTerms, stateNamed } from './states.js';
import { didYouMean } from './suggest.js';
import { findName, quote } from './text.js';

export type GivenChange = NonNullable<GivenScenario['changes']>[number];

/** What a change is checked against. `settingsOf` gives a state as it is by then. */
export interface ChangeContext {
  scenario: Pick<Scenario, 'states' | 'sampleRate' | 'weather' | 'link' | 'interferers'>;
  settingsOf(state: string): StateSettings;
  models?: ModelSet;
}

function eventNamed(typed: string, { scenario }: ChangeContext, path: KeyPath): string {
  const events = chartEvents(scenario);
  const event = findName(typed, events);
  if (event !== undefined) return event;
  const mend =
    events.length > 0 ? didYouMean(typed, events) : 'Events go to a weather.chart whose nodes have `on`.';
  throw new ScenarioProblem(path, `no node takes the event ${quote(typed)}. ${mend}`, 'UNKNOWN_EVENT');
}

/** A change of keys keeps them as its `patch`, so that it can be laid on whatever comes to stand before it. */
function changedState(
  given: GivenChange,
  state: string,
  context: ChangeContext,
  path: KeyPath,
): Pick<Change, 'settings' | 'patch'> {
  const { scenario, settingsOf, models } = context;
  const patch = given.patch ?? given.settings ?? {};
  const at = [...path, given.patch ? 'patch' : 'settings'];
  const settings = changeState(state, settingsOf(state), patch, at, { models });
  checkPace(settings, scenario.sampleRate, at, true, models);
  if (hasWeatherTerms(settings) && !scenario.link?.station) {
    throw new ScenarioProblem(at, 'rain and cloud need a path to cross. Add link.station to the scenario.');
  }
  // One that names a model starts afresh, so it depends on nothing.
  return patch.model ? { settings } : { settings, patch };
}

/** A live change with the scenario's own names, and a state's whole settings. */
export function resolveChange(given: GivenChange, context: ChangeContext, path: KeyPath): Change {
  const { scenario, settingsOf, models } = context;
  const { sample, type, snrDb, fill, ramp = scenario.weather.ramp } = given;
  const needed = <Key extends keyof GivenChange>(key: Key, what: string): NonNullable<GivenChange[Key]> => {
    const value = given[key];
    if (value === undefined || value === null) throw new ScenarioProblem([...path, key], `needs ${what}.`);
    return value;
  };
  if (type === 'script') return { sample, type, ramp };
  if (type === 'snr') return { sample, type, ...(snrDb !== undefined && { snrDb }), ramp };
  if (type === 'weather' || type === 'state') {
    const names = Object.keys(scenario.states);
    const state = stateNamed(needed('state', 'the name of a state'), names, [...path, 'state']);
    if (type === 'state') return { sample, type, state, ...changedState(given, state, context, path), ramp };
    checkPace(settingsOf(state), scenario.sampleRate, ['states', state], true, models);
    return { sample, type, state, ramp };
  }
  if (given.ramp) {
    const cause = type === 'event' ? 'the node that an event leads to has its own' : 'this happens at once';
    throw new ScenarioProblem([...path, 'ramp'], `has no use here: ${cause}. Remove it.`);
  }
  if (type === 'event') {
    const event = eventNamed(needed('event', 'the name of an event'), context, [...path, 'event']);
    return { sample, type, event, ramp: 0 };
  }
  if (type === 'drop') {
    return { sample, type, samples: needed('samples', 'a count of samples'), ...(fill && { fill }), ramp: 0 };
  }
  const name = interfererNamed(needed('name', 'the name of an interferer'), scenario, [...path, 'name']);
  return { sample, type, name, on: needed('on', 'true or false'), ramp: 0 };
}

export function isSameState(first: object, second: object): boolean {
  const [a, b] = [first, second].map((state) => JSON.stringify(Object.entries(state).sort()));
  return a === b;
}

export function resolveChanges(
  given: GivenChange[],
  scenario: ChangeContext['scenario'],
  reporter: Reporter,
  models?: ModelSet,
): Change[] {
  const current = new Map(Object.entries(scenario.states));
  const context = { scenario, models, settingsOf: (state: string) => current.get(state)! };
  let hasWarned = false;
  return given.map((entry, index) => {
    if (entry.sample < (given[index - 1]?.sample ?? 0)) {
      throw new ScenarioProblem(
        ['changes', index, 'sample'],
        'is before the change above it. Put them in order.',
      );
    }
    const change = resolveChange(entry, context, ['changes', index]);
    if (!change.settings) return change;
    current.set(change.state!, change.settings);
    if (!hasWarned && entry.patch && entry.settings && !isSameState(entry.settings, change.settings)) {
      hasWarned = true;
      const key = formatPath(['changes', index, 'settings']);
      reporter.warn(
        `${key} is not what its patch now makes of the state, so it is worked out again. To keep it, remove the patch.`,
      );
    }
    return change;
  });
}
