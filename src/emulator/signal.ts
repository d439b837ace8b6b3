import type { Workspace } from '../kernels/workspace.js';
import type { SourceSettings } from '../scenario/schema.js';
import type { InputWindow } from '../sources/input-window.js';
import { RecordedSource } from '../sources/recorded.js';
import { sourceKindOf } from '../sources/source-kinds.js';
import type { SignalLevels, Source } from '../sources/source.js';
import { tone } from '../sources/tone.js';
import type { Plan } from './plan.js';

/** Where only the gains are wanted, a tone stands in for an input. */
const generatorOf = (source: SourceSettings): NonNullable<typeof tone.generator> =>
  sourceKindOf(source).generator ?? tone.generator!;

/** The input in `window` if there is one, and else the scenario's built-in source. */
export function createSource(space: Workspace, plan: Plan, window?: InputWindow): Source {
  if (window) return new RecordedSource(space, plan.clock, window);
  return generatorOf(plan.scenario.source).create(space, plan.clock, plan);
}

export function builtInLevels(source: SourceSettings): SignalLevels {
  return generatorOf(source).levels(source);
}
