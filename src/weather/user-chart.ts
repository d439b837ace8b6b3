// `weather.chart` as a tree of nodes.
import type { BranchSettings, NodeSettings } from '../scenario/chart-schema.js';
import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';
import type { WeatherSettings } from '../scenario/schema.js';
import { didYouMean } from '../scenario/suggest.js';
import { findName, foldName, quote } from '../scenario/text.js';
import { formatTime, parseTime } from '../scenario/units.js';
import { type Chart, type ChartNode, type Choice, createNode } from './chart.js';
import type { Act } from './course.js';

type Family = Pick<NodeSettings, 'initial' | 'states'>;

/** A child takes from its parent whatever it does not set itself, except a drop, which happens on entry. */
function inherited(above: Act, node: NodeSettings): Act {
  const { state = above.state, ramp: rampS = above.rampS, snrDb = above.snrDb, drop } = node;
  const interferers = (above.interferers ?? node.interferers) && {
    ...above.interferers,
    ...node.interferers,
  };
  return { state, rampS, snrDb, interferers, drop };
}

/** A target is looked for among the node's siblings, then its children, then outwards, then anywhere. */
function targetOf(typed: string, source: ChartNode, byPath: Map<string, ChartNode>, key: KeyPath): ChartNode {
  const [own, siblings, ...outer] = [...source.lineage.map(({ path }) => `${path}.`).reverse(), ''];
  const scopes = typed[0] === '#' ? [''] : typed[0] === '.' ? [own] : [siblings, own, ...outer];
  const name = typed.replace(/^[#.]/, '');
  const near = scopes.map((scope) => byPath.get(foldName(scope + name))).find(Boolean);
  if (near) return near;
  const nodes = [...byPath.values()];
  const namesakes = typed[0] === '.' ? [] : nodes.filter((node) => foldName(node.name) === foldName(name));
  if (namesakes.length === 1) return namesakes[0];
  const paths = (namesakes.length > 0 ? namesakes : nodes).map(({ path }) => path);
  throw new ScenarioProblem(
    key,
    namesakes.length > 0
      ? `${quote(typed)} could be ${paths.join(' or ')}. Write one of those.`
      : `${quote(typed)} is not a node of the chart. ${didYouMean(name, paths)}`,
  );
}

function link(source: ChartNode, settings: NodeSettings, byPath: Map<string, ChartNode>): void {
  const choiceOf = (given: BranchSettings[], ...under: string[]): Choice => {
    const isWeighted = given.some(({ weight }) => weight !== undefined);
    let upTo = 0;
    const branches = given.map(({ target, guard, weight = 1 }, index) => {
      const key = [...source.key, ...under, ...(given.length > 1 ? [index] : [])];
      const branch = { target: targetOf(target, source, byPath, key), guard };
      return isWeighted ? { ...branch, upTo: (upTo += weight) } : branch;
    });
    return { source, branches: branches.filter((_, index) => given[index].weight !== 0) };
  };
  source.timers = Object.entries(settings.after ?? {})
    .map(([delay, given]) => ({
      ...choiceOf(given, 'after', delay),
      delayS: parseTime(delay),
      words: formatTime(parseTime(delay)),
    }))
    .sort((a, b) => a.delayS - b.delayS);
  for (const [event, given] of Object.entries(settings.on ?? {})) {
    source.on.set(event, choiceOf(given, 'on', event));
  }
  source.always = settings.always && choiceOf(settings.always, 'always');
}

/** Throws a ScenarioProblem for a name that leads to no node. */
export function userChart({ chart, ramp }: WeatherSettings): Chart {
  const byPath = new Map<string, ChartNode>();
  const settingsOf = new Map<ChartNode, NodeSettings>();

  /** Returns the initial one. */
  function addChildren(
    { initial, states = {} }: Family,
    key: KeyPath,
    above: Act,
    parent?: ChartNode,
  ): ChartNode {
    const children = Object.entries(states).map(([name, settings]) => {
      const whole = inherited(above, settings);
      const act = settings.states ? { rampS: whole.rampS, drop: whole.drop } : whole;
      const node = createNode(
        { name, key: [...key, 'states', name], act, isFinal: settings.final ?? false },
        parent,
      );
      if (byPath.has(foldName(node.path))) {
        throw new ScenarioProblem(node.key, `another node is called ${node.path} too. Rename one.`);
      }
      byPath.set(foldName(node.path), node);
      settingsOf.set(node, settings);
      if (settings.states) node.initial = addChildren(settings, node.key, whole, node);
      return node;
    });
    const names = Object.keys(states);
    if (names.length === 0) throw new ScenarioProblem([...key, 'states'], 'is empty. Add a node.');
    const first = initial === undefined ? names[0] : findName(initial, names);
    if (first !== undefined) return children[names.indexOf(first)];
    const reason = `${quote(initial)} is not one of the states beside it. ${didYouMean(initial!, names)}`;
    throw new ScenarioProblem([...key, 'initial'], reason);
  }

  const initial = addChildren(chart!, ['weather', 'chart'], { rampS: chart!.ramp ?? ramp });
  for (const [node, settings] of settingsOf) link(node, settings, byPath);
  return { initial, nodes: [...byPath.values()] };
}
