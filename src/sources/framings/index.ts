import { modulationOf } from '../source-kinds.js';
import type { SourceRun } from '../source.js';
import type { Framing } from './framing.js';
import { createFraming } from './kinds.js';

/** The frames that a run sends. Undefined for a source without any. */
export function framingOf(run: SourceRun): Framing | undefined {
  const { source } = run.scenario;
  if (!source.framing) return undefined;
  return createFraming(source.framing, run, modulationOf(source)!.bitsPerSymbol);
}
