import { amplifier, overload } from './amplifier.js';
import { clockError } from './clock-error.js';
import { drops } from './drops.js';
import type { Fault, FaultRun } from './fault.js';
import { frequencyOffset } from './frequency-offset.js';
import { interferer, interferers } from './interferers.js';
import { mixer } from './mixer.js';
import { phaseNoise } from './phase-noise.js';
import type { Stage } from './stage.js';

/** Every fault, in the order in which the signal meets them. */
export const FAULTS = [
  amplifier,
  clockError,
  interferer,
  interferers,
  frequencyOffset,
  phaseNoise,
  overload,
  mixer,
  drops,
] as const;

/** A scenario, as far as the faults read it. */
export interface FaultSections {
  transmitter?: object;
  receiver?: object;
}

/** Each fault, with the section of the scenario that holds its keys. */
export function faultsOf(scenario: FaultSections): [Fault, Record<string, unknown>][] {
  return (FAULTS as readonly Fault[]).map((fault) => [
    fault,
    { ...(fault.section === 'top' ? scenario : scenario[fault.section]) },
  ]);
}

export function checkFaults(scenario: FaultSections, sampleRateHz: number): void {
  for (const [fault, settings] of faultsOf(scenario)) fault.check?.(settings, sampleRateHz);
}

/** The stages of the faults that are on. */
export function faultStages(scenario: FaultSections, run: FaultRun): Stage[] {
  return faultsOf(scenario).flatMap(([fault, settings]) => fault.stage?.(settings, run) ?? []);
}
