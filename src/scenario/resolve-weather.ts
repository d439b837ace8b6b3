import { interfererNamed } from '../faults/interferer-schema.js';
import type { NodeSettings } from './chart-schema.js';
import { ScenarioProblem } from './problem.js';
import { resolveChart } from './resolve-chart.js';
import { resolveMeasured } from './resolve-link.js';
import { type Names, resolveTimeline } from './resolve-timeline.js';
import type { GivenScenario, Scenario, Spell, WeatherSettings } from './schema.js';
import { stateNamed } from './states.js';
import type { GivenWeather } from './weather-schema.js';

export const WEATHER_KINDS = ['state', 'timeline', 'markov', 'chart'] as const;
/** Long enough that h has no step, and short enough to leave a spell's statistics alone. */
const DEFAULT_RAMP_S = 0.01;

function resolveMarkov(
  markov: NonNullable<GivenWeather['markov']>,
  names: string[],
  rateHz: number,
): Pick<GivenWeather, 'markov'> {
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

function namesOf(given: GivenScenario, states: string[]): Names {
  return {
    state: (typed, path) => stateNamed(typed, states, path),
    switches(effects, path) {
      if (!effects.interferers) return effects;
      const switches = Object.entries(effects.interferers).map(([typed, on]) => [
        interfererNamed(typed, given, [...path, 'interferers', typed]),
        on,
      ]);
      return { ...effects, interferers: Object.fromEntries(switches) };
    },
  };
}

/** `endS` is where a timeline's last `for` runs out. */
export function resolveWeather(
  scenario: GivenScenario,
  states: string[],
  sampleRateHz: number,
): { weather: WeatherSettings; endS?: number } {
  const { measured, ...given } = scenario.weather ?? {};
  if (given.loop === false) delete given.loop;
  const [kind = 'state', secondKind] = WEATHER_KINDS.filter((key) => given[key] !== undefined);
  if (secondKind) {
    throw new ScenarioProblem(['weather', secondKind], `cannot be given with ${kind}. Keep one of them.`);
  }
  if (given.loop !== undefined && kind !== 'timeline') {
    throw new ScenarioProblem(
      ['weather', 'loop'],
      'repeats a timeline, and there is none. Add one, or remove it.',
    );
  }
  const names = namesOf(scenario, states);
  const resolvers = {
    state: () => ({ state: names.state(given.state ?? 'clear', ['weather', 'state']) }),
    timeline: () => resolveTimeline(given, names, sampleRateHz),
    markov: () => resolveMarkov(given.markov!, states, sampleRateHz),
    chart: () => ({ chart: resolveChart(given.chart!, names) }),
  };
  const { endS, ...script }: Partial<WeatherSettings> & { endS?: number } = resolvers[kind]();
  const weather = { ...given, ...script, ramp: given.ramp ?? DEFAULT_RAMP_S } as WeatherSettings;
  if (measured) weather.measured = resolveMeasured(measured);
  return { weather, endS };
}

const nodesIn = ({ states = {} }: NodeSettings): NodeSettings[] =>
  Object.values(states).flatMap((node) => [node, ...nodesIn(node)]);

/** A timeline's entries, or a chart's nodes. */
export function actsOf({ timeline, chart = { states: {} } }: WeatherSettings): NodeSettings[] {
  return timeline ?? nodesIn(chart);
}

/** The states that the script and the recorded changes can reach. */
export function statesInUse({ weather, changes }: Pick<Scenario, 'weather' | 'changes'>): string[] {
  const names = [
    weather.state,
    weather.timeline && weather.timeline[0].at > 0 ? 'clear' : undefined,
    ...actsOf(weather).map(({ state }) => state),
    ...Object.keys(weather.markov?.states ?? {}),
    ...changes.map((change) => (change.type === 'weather' ? change.state : undefined)),
  ];
  return [...new Set(names)].filter((name) => name !== undefined);
}

/** The SNRs that the script and the recorded changes set. */
export function snrsInUse({ weather, changes }: Pick<Scenario, 'weather' | 'changes'>): number[] {
  const snrs = new Set<number | undefined>();
  for (const setters of [actsOf(weather), changes]) for (const { snrDb } of setters) snrs.add(snrDb);
  return [...snrs].filter((snrDb) => snrDb !== undefined);
}
