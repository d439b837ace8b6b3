// Checks `weather.chart`, and spells its states, events and interferers as the scenario does.
import { messageOf, type Reporter } from '../errors.js';
import { choicesOf, leafOf, thresholdsOf } from '../weather/chart.js';
import { checkLoops, unreachableNodes } from '../weather/chart-findings.js';
import { userChart } from '../weather/user-chart.js';
import type { BranchSettings, ChartSettings, NodeSettings } from './chart-schema.js';
import { LIMITS } from './limits.js';
import { formatPath, type KeyPath, ScenarioProblem } from './problem.js';
import type { Names } from './resolve-timeline.js';
import type { Scenario } from './schema.js';
import { findName, quote } from './text.js';
import { parseTime } from './units.js';
import { MIN_SPELL_S } from './weather-schema.js';

function checkBranches(branches: BranchSettings[], path: KeyPath, takesWeights = false): void {
  const refuse = (reason: string): never => {
    throw new ScenarioProblem(path, reason);
  };
  if (branches.length === 0) refuse('needs the name of a node.');
  if (branches.some(({ weight }) => weight !== undefined)) {
    const mend = 'Lead to a node of its own, which chooses';
    if (!takesWeights) refuse(`only \`after\` takes weights. ${mend} with after: { 0s: … }.`);
    if (branches.some(({ guard }) => guard)) refuse(`has both weights and guards. ${mend} with \`always\`.`);
    if (branches.every(({ weight }) => weight === 0)) refuse('has no weight above 0. Raise one.');
  } else if (branches.slice(0, -1).some(({ guard }) => !guard)) {
    refuse(
      'the first target with no guard is always taken, and hides the rest. Give them guards, or weights.',
    );
  }
  for (const { guard } of branches) {
    const { elevationAboveDeg = -Infinity, elevationBelowDeg = Infinity } = guard ?? {};
    if (guard && Object.keys(guard).length === 0)
      refuse('a guard needs elevationAboveDeg or elevationBelowDeg.');
    if (elevationAboveDeg >= elevationBelowDeg) {
      refuse(
        `no elevation is above ${elevationAboveDeg}° and below ${elevationBelowDeg}°. Use two targets for "or".`,
      );
    }
  }
}

function checkTimers(after: Record<string, BranchSettings[]>, path: KeyPath): void {
  const seen = new Set<number>();
  for (const [typed, branches] of Object.entries(after)) {
    let delayS: number;
    try {
      delayS = parseTime(typed);
    } catch (error) {
      throw new ScenarioProblem([...path, typed], messageOf(error));
    }
    if (delayS < 0 || delayS > LIMITS.timeS) {
      throw new ScenarioProblem(
        [...path, typed],
        `${quote(typed)} is out of range. Use 0 to ${LIMITS.timeS} s.`,
      );
    }
    if (seen.has(delayS))
      throw new ScenarioProblem([...path, typed], 'is the same time as another. Keep one.');
    seen.add(delayS);
    checkBranches(branches, [...path, typed], true);
  }
}

export function resolveChart(chart: ChartSettings, names: Names): ChartSettings {
  const events: string[] = [];

  /** An event is spelled everywhere as where it first appears. */
  function eventNamed(typed: string, path: KeyPath): string {
    if (!findName(typed, events) && events.push(typed) > LIMITS.chartEvents) {
      throw new ScenarioProblem(path, `a chart may know at most ${LIMITS.chartEvents} events. Use fewer.`);
    }
    return findName(typed, events)!;
  }

  function resolveNode({ type, ...given }: NodeSettings, path: KeyPath, hasState: boolean): NodeSettings {
    const node = { ...names.switches(given, path), ...(type && { final: true }) };
    const key = (['on', 'after', 'always', 'states', 'drop'] as const).find((name) => node[name]);
    if (node.final && key) {
      throw new ScenarioProblem(
        [...path, key],
        'cannot be in a final node, which ends the run. Remove one of them.',
      );
    }
    if (node.initial !== undefined && !node.states) {
      throw new ScenarioProblem(
        [...path, 'initial'],
        'names a child, and the node has no `states`. Add them.',
      );
    }
    if (node.state !== undefined) node.state = names.state(node.state, [...path, 'state']);
    else if (!hasState && !node.states && !node.final) {
      throw new ScenarioProblem(
        path,
        'needs its weather. Give it or its parent a `state`, such as state: clear.',
      );
    }
    checkTimers(node.after ?? {}, [...path, 'after']);
    if (node.always) checkBranches(node.always, [...path, 'always']);
    node.on &&= Object.fromEntries(
      Object.entries(node.on).map(([typed, branches]) => {
        checkBranches(branches, [...path, 'on', typed]);
        return [eventNamed(typed, [...path, 'on', typed]), branches];
      }),
    );
    node.states &&= resolveNodes(node.states, path, hasState || node.state !== undefined);
    return node;
  }

  function resolveNodes(
    nodes: ChartSettings['states'],
    path: KeyPath,
    hasState: boolean,
  ): ChartSettings['states'] {
    return Object.fromEntries(
      Object.entries(nodes).map(([name, node]) => [
        name,
        resolveNode(node, [...path, 'states', name], hasState),
      ]),
    );
  }

  return { ...chart, states: resolveNodes(chart.states, ['weather', 'chart'], false) };
}

/** Refuses unknown targets, loops that take no time and guards with nothing to test. Warns of unreachable nodes. */
export function checkChart(
  { weather, sampleRate, link = {} }: Pick<Scenario, 'weather' | 'sampleRate' | 'link'>,
  reporter: Reporter,
): void {
  if (!weather.chart) return;
  const chart = userChart(weather);
  const counts: [number, number, string][] = [
    [
      chart.nodes.flatMap(choicesOf).flatMap(({ branches }) => branches).length,
      LIMITS.chartTargets,
      'targets',
    ],
    [thresholdsOf(chart).length, LIMITS.chartElevations, 'different elevations in its guards'],
  ];
  for (const [count, limit, what] of counts) {
    if (count > limit)
      throw new ScenarioProblem(
        ['weather', 'chart'],
        `has ${count} ${what}, and the limit is ${limit}. Use fewer.`,
      );
  }
  const guarded = chart.nodes.find((node) =>
    choicesOf(node).some(({ branches }) => branches.some(({ guard }) => guard)),
  );
  if (guarded && (link.maxElevationDeg ?? link.tle ?? link.elevationDeg) === undefined) {
    const mend = 'Add a pass, such as link.maxElevationDeg: 60.';
    throw new ScenarioProblem(guarded.key, `a guard tests the elevation, and the scenario has none. ${mend}`);
  }
  const first = leafOf(chart.initial);
  if (first.isFinal) {
    throw new ScenarioProblem(first.key, 'is final, and the chart begins in it. Name another as `initial`.');
  }
  checkLoops(chart, Math.max(MIN_SPELL_S, 1 / sampleRate));
  for (const { key } of unreachableNodes(chart)) {
    reporter.warn(`${formatPath(key)} is unreachable: no timer, event or guard leads to it.`);
  }
}
