// Mistakes in the shape of a chart: loops that take no time, and nodes that nothing leads to.
import { ScenarioProblem } from '../scenario/problem.js';
import { formatTime } from '../scenario/units.js';
import {
  type Chart,
  type ChartNode,
  type Choice,
  choicesOf,
  holds,
  isInside,
  leafOf,
  thresholdsOf,
} from './chart.js';

/** The targets that a choice can take at one elevation. */
function targetsAt({ branches }: Choice, elevationDeg: number): ChartNode[] {
  const open = branches.filter(({ guard }) => holds(guard, elevationDeg));
  return (open[0]?.upTo === undefined ? open.slice(0, 1) : open).map(({ target }) => target);
}

/** One elevation from each range in which no guard changes its answer. */
const elevationsOf = (chart: Chart): number[] => [-90, ...thresholdsOf(chart)];

/** The leaves that can follow `leaf` in less than `shortestS`. */
function instantSuccessors(leaf: ChartNode, elevationDeg: number, shortestS: number): ChartNode[] {
  if (leaf.isFinal) return [];
  const [eventless] = leaf.lineage
    .toReversed()
    .flatMap(({ always }) => (always ? targetsAt(always, elevationDeg) : []));
  if (eventless) return [leafOf(eventless)];
  return leaf.lineage.flatMap((node) =>
    node.timers
      .filter(({ delayS }) => (delayS as number) < shortestS)
      .flatMap((timer) => targetsAt(timer, elevationDeg))
      // A parent's timer rings once, unless the parent is entered again.
      .filter((target) => !isInside(target, node) || leafOf(target) !== leaf)
      .map(leafOf),
  );
}

/** Refuses a loop that needs no event, and whose every step is shorter than `shortestS`. */
export function checkLoops(chart: Chart, shortestS: number): void {
  for (const elevationDeg of elevationsOf(chart)) {
    const cleared = new Set<ChartNode>();
    const visit = (leaf: ChartNode, trail: ChartNode[]): void => {
      if (trail.includes(leaf)) {
        const loop = [...trail.slice(trail.indexOf(leaf)), leaf].map(({ path }) => path).join(' → ');
        const mend = `Make one of its steps an event, or an \`after\` of ${formatTime(shortestS)} or more.`;
        throw new ScenarioProblem(leaf.key, `the loop ${loop} takes no time, so it would never end. ${mend}`);
      }
      if (cleared.has(leaf)) return;
      for (const next of instantSuccessors(leaf, elevationDeg, shortestS)) visit(next, [...trail, leaf]);
      cleared.add(leaf);
    };
    for (const node of chart.nodes) if (!node.initial) visit(node, []);
  }
}

/** A node's choices, less the timers that come after one which is sure to leave it. */
function liveChoices(node: ChartNode): Choice[] {
  const leaves = ({ branches }: Choice): boolean =>
    branches.some(({ guard }) => !guard) && !branches.some(({ target }) => isInside(target, node));
  const last = node.timers.findIndex(leaves);
  const dead: Choice[] = last < 0 ? [] : node.timers.slice(last + 1);
  return choicesOf(node).filter((choice) => !dead.includes(choice));
}

/** The outermost nodes that no timer, event or elevation can lead to. */
export function unreachableNodes(chart: Chart): ChartNode[] {
  const elevations = elevationsOf(chart);
  const reached = new Set(leafOf(chart.initial).lineage);
  // A set's iterator also visits what is added meanwhile.
  for (const node of reached) {
    for (const choice of liveChoices(node)) {
      const targets = new Set(elevations.flatMap((elevationDeg) => targetsAt(choice, elevationDeg)));
      for (const target of targets) leafOf(target).lineage.forEach((entered) => reached.add(entered));
    }
  }
  return chart.nodes.filter((node) => node.lineage.find((outer) => !reached.has(outer)) === node);
}
