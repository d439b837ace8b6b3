// `--set` does to a saved run what it does to the scenario behind it, or says what stands in its way.
// A saved run has every default written out, and its live changes.
import { type Reporter, SILENT } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { chartEvents } from '../weather/chart-view.js';
import { isSameState } from './changes.js';
import { type KeyPath, ScenarioProblem } from './problem.js';
import { NOISE_LEVELS } from './resolve-signal.js';
import { resolveStates } from './resolve-states.js';
import { actsOf, WEATHER_KINDS } from './resolve-weather.js';
import type { GivenScenario, Scenario } from './schema.js';
import type { StatePatch } from './state-schema.js';
import { BUILT_IN_STATES, changeState } from './states.js';
import { findName } from './text.js';
import { formatTime } from './units.js';

export interface Overrides {
  /** Whether a flag set this key, or one that holds it. */
  isSet(path: KeyPath): boolean;
  /** The file's own keys, if it is a saved run. */
  saved?: Partial<Scenario>;
  reporter: Reporter;
  models?: ModelSet;
}

const counted = (count: number, noun: string): string => `${count} saved ${noun}${count === 1 ? '' : 's'}`;

/** `state` without those of the file's keys that the model which a flag names does not take. */
function forNewModel(name: string, state: StatePatch, { isSet, reporter, models }: Overrides): StatePatch {
  const kept: Record<PropertyKey, unknown> = { ...state };
  for (;;) {
    try {
      resolveStates({ [name]: kept }, SILENT, models);
      return kept;
    } catch (error) {
      const key = error instanceof ScenarioProblem && error.path.length === 3 ? error.path[2] : 'model';
      if (!(key in kept) || isSet(['states', name, key])) return kept;
      reporter.info(
        `states.${name}.${String(key)} is left out, since the ${state.model} model does not take it.`,
      );
      delete kept[key];
    }
  }
}

function overriddenState(name: string, state: StatePatch, overrides: Overrides): StatePatch {
  const { isSet, saved, models } = overrides;
  const whole = saved?.states?.[name];
  // A flag that reaches into a list or a section may have added its key.
  const flags = Object.entries(state).filter(
    ([key]) => isSet(['states', name, key]) || (whole && findName(key, Object.keys(whole)) === undefined),
  );
  if (flags.length === 0 || isSet(['states', name])) return state;
  const patch: StatePatch = Object.fromEntries(flags);
  const own = Object.fromEntries(Object.entries(state).filter(([key]) => !(key in patch)));
  if (whole && isSameState(whole, BUILT_IN_STATES[name] ?? {})) return patch;
  if (patch.model) return forNewModel(name, state, overrides);
  if (!whole || !own.model) return state;
  const replaced = Object.fromEntries(Object.entries(whole).filter(([key]) => key in patch));
  const base = resolveStates({ [name]: { ...own, ...replaced } }, SILENT, models)[name];
  return changeState(name, base, patch, ['states', name], { models, reporter: overrides.reporter });
}

/** New weather takes the place of the live changes that steered the old. */
function remainingChanges(
  { changes, weather = {} }: GivenScenario,
  overrides: Overrides,
): GivenScenario['changes'] {
  const { isSet, reporter } = overrides;
  const isReplaced = [...WEATHER_KINDS, 'measured'].some((kind) => isSet(['weather', kind]));
  if (!changes || !isReplaced || isSet(['changes'])) return changes;
  const events = chartEvents({ weather });
  const kept = changes.filter(({ type, event = '' }) =>
    type === 'event' ? findName(event, events) : type !== 'weather' && type !== 'script',
  );
  if (kept.length < changes.length) {
    reporter.warn(
      `--set replaces the weather, and with it ${counted(changes.length - kept.length, 'change')} of weather.`,
    );
  }
  return kept;
}

/** The last `for` would end the scenario behind a saved run, but the run has its length written out. */
function warnOfKeptLength({ weather, duration, samples }: GivenScenario, overrides: Overrides): void {
  const { isSet, saved, reporter } = overrides;
  const { timeline = [], loop } = weather ?? {};
  const last = timeline.length - 1;
  const isEndSet = timeline[last]?.for !== undefined && isSet(['weather', 'timeline', last, 'for']);
  const isLengthKept = (duration ?? samples) !== undefined && !isSet(['duration']) && !isSet(['samples']);
  if (saved && isEndSet && isLengthKept && !loop) {
    reporter.warn(
      'A saved run has its own length, which outranks the last `for`. Change it with --duration.',
    );
  }
}

export function withOverrides(given: GivenScenario, overrides: Overrides): GivenScenario {
  warnOfKeptLength(given, overrides);
  const states = Object.entries(given.states ?? {}).map(([name, state]) => [
    name,
    overriddenState(name, state, overrides),
  ]);
  return {
    ...given,
    ...(given.states && { states: Object.fromEntries(states) }),
    ...(given.changes && { changes: remainingChanges(given, overrides) }),
  };
}

/** Warns of each flag that something else in the scenario undoes. */
export function warnOfUndone(scenario: Scenario, { isSet, saved, reporter }: Overrides): void {
  const { changes, sampleRate, states, link } = scenario;
  const until = (sample: number): string =>
    `holds only until the saved change at ${formatTime(sample / sampleRate)}. Add --set changes=null to drop them all.`;
  const level = NOISE_LEVELS.find((key) => scenario.noise?.[key] !== undefined && isSet(['noise', key]));
  const snrChange = changes.find(({ type }) => type === 'snr');
  if (level && snrChange) reporter.warn(`noise.${level} ${until(snrChange.sample)}`);
  if (level && actsOf(scenario.weather).some(({ snrDb }) => snrDb !== undefined)) {
    reporter.warn(`noise.${level} holds only until the weather sets an snrDb of its own.`);
  }
  for (const [name, state] of Object.entries(states)) {
    const keys = Object.keys(state).filter((key) => isSet(['states', name, key]));
    const change =
      keys.length > 0 &&
      changes.find(
        ({ type, state, patch }) =>
          type === 'state' && state === name && (!patch || keys.some((key) => key in patch)),
      );
    if (change) reporter.warn(`--set states.${name} ${until(change.sample)}`);
  }
  if (!saved) return;
  if (isSet(['sampleRate']) && typeof saved.sampleRate === 'number' && saved.sampleRate !== sampleRate) {
    reporter.warn(
      'A saved run counts its length and its changes in samples, so a new rate moves them in time.',
    );
  }
  const mend = 'Set the flag on the scenario that the run was made from.';
  if (isSet(['link', 'preset']) && link?.preset !== saved.link?.preset) {
    reporter.warn(
      `A saved run has its own sampleRate, carrier and source, which outrank link.preset. ${mend}`,
    );
  }
  if (saved.link?.station && !isSet(['link', 'station']) && isSet(['link', 'station', 'site'])) {
    reporter.warn(
      `A saved run has its station's own place and climate, which outrank link.station.site. ${mend}`,
    );
  }
}
