// The keys of `weather.chart`.
import { z } from 'zod';
import { effectFields, type Effects, ramp, stateName } from './effect-fields.js';
import { byName, choice, complain, flag, isMap, list, number, section, text } from './fields.js';
import { LIMITS } from './limits.js';
import { findName } from './text.js';

const guardSchema = section({
  elevationAboveDeg: number(-90, 90, 'deg').optional().describe('Holds at this elevation and above.'),
  elevationBelowDeg: number(-90, 90, 'deg').optional().describe('Holds below this elevation.'),
});

const branchSchema = section({
  target: text(LIMITS.chartDepth * (LIMITS.nameCharacters + 1)).describe(
    'A node’s name, or a path such as fade.deep.',
  ),
  weight: number(0, 1e12).optional().describe('Under `after`: the odds of this target against the others.'),
  guard: guardSchema.optional().describe('This target is taken only at these elevations.'),
});

export type Guard = z.output<typeof guardSchema>;
export type BranchSettings = z.output<typeof branchSchema>;
type BranchInput = string | z.input<typeof branchSchema>;
type TargetsInput = BranchInput | BranchInput[] | Record<string, number>;

/** A name, a branch, a list of either, or weights by name, as a list of branches. */
function asBranches(value: unknown): unknown {
  const isWeights =
    isMap(value) &&
    !findName('target', Object.keys(value)) &&
    Object.values(value).every((weight) => typeof weight === 'number');
  if (isWeights) return Object.entries(value).map(([target, weight]) => ({ target, weight }));
  return [value].flat().map((branch) => (isMap(branch) ? branch : { target: branch }));
}

const targets = z
  .preprocess(asBranches, list(branchSchema, LIMITS.chartBranches))
  .meta({ id: 'targets' }) as z.ZodType<BranchSettings[], TargetsInput>;

interface NodeOf<Targets, Child> {
  initial?: string;
  states?: Record<string, Child>;
  on?: Record<string, Targets>;
  after?: Record<string, Targets>;
  always?: Targets;
  final?: boolean;
  type?: 'final';
}

export interface NodeSettings extends NodeOf<BranchSettings[], NodeSettings>, Effects {
  state?: string;
  ramp?: number;
}

export interface NodeInput
  extends NodeOf<TargetsInput, NodeInput>, z.input<z.ZodObject<typeof effectFields>> {
  state?: string;
  ramp?: number | string;
}

const initial = text(LIMITS.nameCharacters).optional().describe('The node to begin in; the first if absent.');
const nodes = byName(
  z.lazy(() => nodeSchema),
  'node',
  LIMITS.chartNodes,
);

const nodeSchema: z.ZodType<NodeSettings, NodeInput> = section({
  state: stateName.optional().describe('The weather in this node; its parent’s if absent.'),
  ramp,
  ...effectFields,
  on: byName(targets, 'event', LIMITS.chartEvents).optional().describe('Where each event leads.'),
  after: byName(targets, 'time', LIMITS.chartTimers)
    .optional()
    .describe('Where to go so long after entering this node, such as { 30s: recover }.'),
  always: targets.optional().describe('Where to go as soon as a guard holds.'),
  initial,
  states: nodes.optional().describe('The nodes inside this one.'),
  final: flag().optional().describe('Entering this node ends the run.'),
  type: choice(['final']).optional().describe('The same as final: true.'),
}).meta({ id: 'node' }) as never;

/** Before any node is parsed, since a chart that holds itself has no end. */
function measure(chart: unknown, context: z.RefinementCtx): unknown {
  const childrenOf = (node: unknown): unknown[] => {
    const states = isMap(node) && node[findName('states', Object.keys(node)) ?? ''];
    return isMap(states) ? Object.values(states) : [];
  };
  let count = 0;
  for (let depth = 1, level = childrenOf(chart); level.length > 0; depth++) {
    if ((count += level.length) > LIMITS.chartNodes) {
      return complain(context, `is over the limit of ${LIMITS.chartNodes} nodes. Use fewer.`);
    }
    if (depth > LIMITS.chartDepth) {
      return complain(context, `nests deeper than the limit of ${LIMITS.chartDepth} levels. Flatten it.`);
    }
    level = level.flatMap(childrenOf);
  }
  return chart;
}

const wholeChart = section({ initial, ramp, states: nodes.describe('The chart’s nodes, by name.') });

export const chartSchema = z.preprocess(measure, wholeChart) as unknown as typeof wholeChart;
export type ChartSettings = z.output<typeof wholeChart>;
