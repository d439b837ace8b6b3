// A recording does not say what it holds, so what the decoder finds in it unfaded stands for what was sent.
import { resolveScenario } from '../../scenario/resolve.js';
import type { RunSpec } from '../types.js';

export function needsReference({ scenario, settings }: Pick<RunSpec, 'scenario' | 'settings'>): boolean {
  return (
    scenario.source.type === 'file' && settings.match !== undefined && settings.expectFrames === undefined
  );
}

/** The same stretch of the recording, at the same rate and level, with no weather, noise or fault. */
export function unfaded(spec: RunSpec): RunSpec {
  const { source, sampleRate, carrier, outputScale } = spec.scenario;
  const bare = {
    seed: 0,
    source,
    sampleRate,
    carrier,
    outputScale,
    states: { unfaded: { model: 'none' } },
    weather: { state: 'unfaded' },
  };
  return {
    ...spec,
    scenario: resolveScenario(JSON.stringify(bare)),
    settings: { ...spec.settings, events: undefined, maxLoss: undefined },
  };
}
