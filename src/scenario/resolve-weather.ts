import { LIMITS } from './limits.js';
import { ScenarioProblem } from './problem.js';
import { resolveMeasured } from './resolve-link.js';
import type { GivenScenario, Scenario, Spell, WeatherSettings } from './schema.js';
import { stateNamed } from './states.js';
import { formatTime } from './units.js';

type GivenWeather = Omit<NonNullable<GivenScenario['weather']>, 'measured'>;

export const WEATHER_KINDS = ['state', 'timeline', 'markov'] as const;
/** Long enough that h has no step, and short enough to leave a spell's statistics alone. */
const DEFAULT_RAMP_S = 0.01;

function resolveTimeline(given: GivenWeather, names: string[], sampleRateHz: number): GivenWeather {
  const { timeline = [], loop } = given;
  const pathOf = (index: number, key: string): PropertyKey[] => ['weather', 'timeline', index, key];
  if (timeline.length === 0) throw new ScenarioProblem(['weather', 'timeline'], 'is empty. Add an entry.');
  const entries = timeline.map((entry, index) => {
    const before = timeline[index - 1]?.at ?? -1;
    if (entry.at <= before) {
      const reason = `${formatTime(entry.at)} is not after the entry before it, at ${formatTime(before)}.`;
      throw new ScenarioProblem(pathOf(index, 'at'), `${reason} Put the entries in order of time.`);
    }
    if (loop !== undefined && entry.at >= loop) {
      const reason = `${formatTime(entry.at)} is never reached, since the timeline loops at ${formatTime(loop)}.`;
      throw new ScenarioProblem(pathOf(index, 'at'), `${reason} Lengthen weather.loop.`);
    }
    return { ...entry, state: stateNamed(entry.state, names, pathOf(index, 'state')) };
  });
  if (loop === undefined) return { timeline: entries };
  const shortestS = entries.length / Math.min(LIMITS.eventsPerSecond, sampleRateHz);
  if (loop < shortestS) {
    const limit = `The limit is ${LIMITS.eventsPerSecond} changes a second, and one a sample.`;
    throw new ScenarioProblem(
      ['weather', 'loop'],
      `is too short. ${limit} Use ${formatTime(shortestS)} or more.`,
    );
  }
  return { timeline: entries, loop };
}

function resolveMarkov(
  markov: NonNullable<GivenWeather['markov']>,
  names: string[],
  rateHz: number,
): GivenWeather {
  const path = ['weather', 'markov', 'states'];
  const members = Object.keys(markov.states).map((typed) => stateNamed(typed, names, [...path, typed]));
  if (members.length === 0) throw new ScenarioProblem(path, 'is empty. Add a state with meanDwell and next.');
  const member = (typed: string, at: PropertyKey[]): string => {
    const name = stateNamed(typed, names, at);
    if (members.includes(name)) return name;
    throw new ScenarioProblem(at, `"${name}" has no dwell. Add it to weather.markov.states.`);
  };
  const byName = <Value>(entries: [string, Value][], at: PropertyKey[]): Record<string, Value> => {
    const map = Object.fromEntries(entries);
    if (Object.keys(map).length === entries.length) return map;
    throw new ScenarioProblem(at, 'names one state twice, once by its parent. Remove one.');
  };
  const spells = Object.entries(markov.states).map(([typed, spell], index): [string, Spell] => {
    const at = [...path, typed];
    if (spell.meanDwell * rateHz < 1) {
      throw new ScenarioProblem(
        [...at, 'meanDwell'],
        'is under one sample. Lengthen it, or raise sampleRate.',
      );
    }
    if (spell.dwellSigma !== undefined && spell.dwell !== 'lognormal') {
      throw new ScenarioProblem([...at, 'dwellSigma'], 'needs dwell: lognormal. Add that, or remove this.');
    }
    const next = Object.entries(spell.next).map(([name, weight]): [string, number] => [
      member(name, [...at, 'next', name]),
      weight,
    ]);
    if (!next.some(([, weight]) => weight > 0)) {
      throw new ScenarioProblem(
        [...at, 'next'],
        'has no weight above 0. To stay for ever, name the state itself.',
      );
    }
    return [members[index], { ...spell, next: byName(next, [...at, 'next']) }];
  });
  const start = member(markov.start ?? members[0], ['weather', 'markov', 'start']);
  return { markov: { ...markov, start, states: byName(spells, path) } };
}

function resolveScript(given: GivenWeather, names: string[], sampleRateHz: number): WeatherSettings {
  const [kind, secondKind] = WEATHER_KINDS.filter((key) => given[key] !== undefined);
  if (secondKind) {
    throw new ScenarioProblem(['weather', secondKind], `cannot be given with ${kind}. Keep one of them.`);
  }
  if (given.loop !== undefined && kind !== 'timeline') {
    throw new ScenarioProblem(
      ['weather', 'loop'],
      'repeats a timeline, and there is none. Add one, or remove it.',
    );
  }
  const ramp = given.ramp ?? DEFAULT_RAMP_S;
  if (given.timeline) return { ...given, ...resolveTimeline(given, names, sampleRateHz), ramp };
  if (given.markov) return { ...given, ...resolveMarkov(given.markov, names, sampleRateHz), ramp };
  return { ...given, state: stateNamed(given.state ?? 'clear', names, ['weather', 'state']), ramp };
}

export function resolveWeather(
  { measured, ...script }: NonNullable<GivenScenario['weather']>,
  names: string[],
  sampleRateHz: number,
): WeatherSettings {
  return {
    ...resolveScript(script, names, sampleRateHz),
    ...(measured && { measured: resolveMeasured(measured) }),
  };
}

/** The states that the script and the recorded changes can reach. */
export function statesInUse({ weather, changes }: Pick<Scenario, 'weather' | 'changes'>): string[] {
  const names = [
    weather.state,
    weather.timeline && weather.timeline[0].at > 0 ? 'clear' : undefined,
    ...(weather.timeline ?? []).map((entry) => entry.state),
    ...Object.keys(weather.markov?.states ?? {}),
    ...changes.map((change) => (change.type === 'weather' ? change.state : undefined)),
  ];
  return [...new Set(names)].filter((name) => name !== undefined);
}
