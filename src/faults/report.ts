// A scenario's faults in words and in time, without making a sample.
import type { Scenario } from '../scenario/schema.js';
import { Forecaster } from '../weather/forecast.js';
import type { FaultSpan } from './fault.js';
import { faultsOf } from './list.js';

export type { FaultSpan };

/** The faults that are on, in the order in which the signal meets them. */
export function describeFaults(scenario: Scenario): { label: string; lines: string[] }[] {
  return faultsOf(scenario)
    .map(([fault, settings]) => ({
      label: fault.label,
      lines: fault.describe(settings, scenario.sampleRate),
    }))
    .filter(({ lines }) => lines.length > 0);
}

/**
 * When each interferer is on and samples are dropped, between two samples. The spans of one name come in order, and
 * do not overlap. They are made as they are asked for: a day of radar pulses has millions.
 */
export function* faultSpans(scenario: Scenario, from: number, to: number): Generator<FaultSpan> {
  const cues = new Forecaster(scenario).faultCues(from, to);
  for (const [fault, settings] of faultsOf(scenario)) {
    yield* fault.spans?.(settings, scenario, { from, to }, cues) ?? [];
  }
}
