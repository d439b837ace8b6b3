// A chart as a tree of nodes whose targets are resolved. `weather.chart` and `weather.markov` both become one.
import type { UniformStream } from '../random/keys.js';
import type { Guard } from '../scenario/chart-schema.js';
import type { KeyPath } from '../scenario/problem.js';
import type { Act, Course } from './course.js';

export interface Branch {
  readonly target: ChartNode;
  readonly guard?: Guard;
  /** In a weighted choice, the sum of the weights up to its own. */
  readonly upTo?: number;
}

/** The branches of one timer, event or `always`. The first that is open is taken. */
export interface Choice {
  readonly source: ChartNode;
  readonly branches: readonly Branch[];
}

export interface Timer extends Choice {
  /** Its length, for a label. */
  readonly words: string;
  /** Its length, or a draw of it. */
  readonly delayS: number | ((random: UniformStream) => number);
}

export interface ChartNode {
  readonly name: string;
  /** Its name after its parents', such as `fade.deep`. */
  readonly path: string;
  /** Where the scenario has it. */
  readonly key: KeyPath;
  /** Its parents from the outermost, then itself. */
  readonly lineage: ChartNode[];
  readonly act: Act;
  readonly isFinal: boolean;
  initial?: ChartNode;
  /** Shortest first. */
  timers: Timer[];
  readonly on: Map<string, Choice>;
  always?: Choice;
}

export interface Chart {
  readonly initial: ChartNode;
  /** Parents come before their children. */
  readonly nodes: readonly ChartNode[];
}

/** A running timer. `lot` decides between weighted branches. */
export interface Alarm {
  readonly timer: Timer;
  readonly dueSample: number;
  readonly lot: number;
}

export function createNode(
  fields: Pick<ChartNode, 'name' | 'key' | 'act' | 'isFinal'>,
  parent?: ChartNode,
): ChartNode {
  const path = parent ? `${parent.path}.${fields.name}` : fields.name;
  const node: ChartNode = {
    ...fields,
    path,
    lineage: [...(parent?.lineage ?? [])],
    timers: [],
    on: new Map(),
  };
  node.lineage.push(node);
  return node;
}

export const leafOf = (node: ChartNode): ChartNode => (node.initial ? leafOf(node.initial) : node);

export const isInside = (node: ChartNode, parent: ChartNode): boolean =>
  node !== parent && node.lineage.includes(parent);

export const choicesOf = ({ timers, on, always }: ChartNode): Choice[] => [
  ...timers,
  ...on.values(),
  ...(always ? [always] : []),
];

/** The elevations at which some guard changes its answer. */
export function thresholdsOf({ nodes }: Chart): number[] {
  const guards = nodes.flatMap(choicesOf).flatMap(({ branches }) => branches.map(({ guard }) => guard ?? {}));
  return [...new Set(guards.flatMap((guard) => Object.values(guard)))];
}

export function holds(guard: Guard | undefined, elevationDeg: number): boolean {
  if (!guard) return true;
  const { elevationAboveDeg = -Infinity, elevationBelowDeg = Infinity } = guard;
  return elevationDeg >= elevationAboveDeg && elevationDeg < elevationBelowDeg;
}

export const isOpen = ({ guard, upTo }: Branch, elevationDeg: number, lot = 0): boolean =>
  upTo === undefined ? holds(guard, elevationDeg) : lot <= upTo;

/** Starts a timer. Its length is drawn first, and then its lot. */
export function alarmOf(timer: Timer, { random, movedSample }: Course, sampleRateHz: number): Alarm {
  const { delayS, branches } = timer;
  const dueSample = movedSample + (typeof delayS === 'number' ? delayS : delayS(random!)) * sampleRateHz;
  const total = branches[branches.length - 1].upTo;
  return { timer, dueSample, lot: total === undefined ? 0 : random!() * total };
}
