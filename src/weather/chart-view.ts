// A scenario's chart as plain data, for drawing.
import type { Guard } from '../scenario/chart-schema.js';
import type { Effects } from '../scenario/effect-fields.js';
import type { Scenario } from '../scenario/schema.js';
import { formatNumber } from '../scenario/units.js';
import type { Chart, ChartNode, Choice } from './chart.js';
import { markovChart } from './markov.js';
import { userChart } from './user-chart.js';

export interface ViewNode extends Effects {
  /** Such as `fade.deep`. `parent`, `initial` and the ends of edges are paths too. */
  path: string;
  name: string;
  parent?: string;
  initial?: string;
  /** The weather of a node that has no children. */
  state?: string;
  final: boolean;
}

export interface ViewEdge {
  from: string;
  to: string;
  /** Such as `locked`, `after 30s (25 %)` or `at 20° or above`. */
  label: string;
  event?: string;
}

export interface ChartView {
  initial: string;
  events: string[];
  /** Parents come before their children. */
  nodes: ViewNode[];
  edges: ViewEdge[];
}

function guardInWords({ elevationAboveDeg: above, elevationBelowDeg: below }: Guard): string {
  if (above === undefined) return `below ${below}°`;
  return below === undefined ? `at ${above}° or above` : `between ${above}° and ${below}°`;
}

function edgesOf({ source, branches }: Choice, trigger: string, event?: string): ViewEdge[] {
  return branches.map(({ target, guard, upTo }, index) => {
    const share = upTo && (upTo - (branches[index - 1]?.upTo ?? 0)) / branches.at(-1)!.upTo!;
    const words = [trigger, guard && guardInWords(guard), share && `(${formatNumber(100 * share, 3)} %)`];
    const label = words.filter(Boolean).join(' ') || (index > 0 ? 'otherwise' : 'at once');
    return { from: source.path, to: target.path, label, ...(event !== undefined && { event }) };
  });
}

function edgesFrom({ always, on, timers }: ChartNode): ViewEdge[] {
  return [
    ...(always ? edgesOf(always, '') : []),
    ...[...on].flatMap(([event, choice]) => edgesOf(choice, event, event)),
    ...timers.flatMap((timer) => edgesOf(timer, `after ${timer.words}`)),
  ];
}

/** The events that some node of the scenario's chart takes. */
export function chartEvents({ weather }: { weather: Pick<Scenario['weather'], 'chart'> }): string[] {
  const eventsIn = ({ on = {}, states = {} }: { on?: object; states?: object }): string[] => [
    ...Object.keys(on),
    ...Object.values(states).flatMap(eventsIn),
  ];
  return [...new Set(eventsIn(weather.chart ?? {}))];
}

function viewOf({ initial, nodes }: Chart, events: string[]): ChartView {
  return {
    initial: initial.path,
    events,
    nodes: nodes.map(({ path, name, lineage, initial: first, act, isFinal }) => ({
      path,
      name,
      parent: lineage.at(-2)?.path,
      initial: first?.path,
      ...(!isFinal && { state: act.state, snrDb: act.snrDb, interferers: act.interferers, drop: act.drop }),
      final: isFinal,
    })),
    edges: nodes.flatMap(edgesFrom),
  };
}

export function chartView({ weather }: Pick<Scenario, 'weather'>): ChartView | undefined {
  return weather.chart && viewOf(userChart(weather), chartEvents({ weather }));
}

export function markovView({ weather }: Pick<Scenario, 'weather'>): ChartView | undefined {
  return weather.markov && viewOf(markovChart(weather), []);
}
