import type { SourceSettings } from '../scenario/schema.js';
import { fileSource, stdinSource, uplinkSource } from './inputs.js';
import { apsk16, bpsk, oqpsk, psk8, qpsk } from './modulations.js';
import type { Modulation, SourceKind } from './source.js';
import { splitPhase } from './split-phase.js';
import { tone } from './tone.js';

export const SOURCE_KINDS = [
  tone,
  bpsk,
  qpsk,
  oqpsk,
  psk8,
  apsk16,
  splitPhase,
  fileSource,
  stdinSource,
  uplinkSource,
] as const;

export function sourceKindOf({ type }: { type: string }): SourceKind {
  return SOURCE_KINDS.find((kind) => kind.type === type)!;
}

/** Undefined for a tone or an input. */
export function modulationOf(source: SourceSettings): Modulation | undefined {
  return sourceKindOf(source).modulation?.(source);
}

export function describeSource(scenario: { source: SourceSettings; sampleRate: number }): string {
  return sourceKindOf(scenario.source).describe(scenario.source, scenario.sampleRate);
}
