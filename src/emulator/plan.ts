// What is fixed about a run before its first sample.
import { FadecastError, type Reporter, SILENT } from '../errors.js';
import type { LinkEffects } from '../fading/link-effects.js';
import type { ModelSet } from '../fading/model.js';
import { modelsFor } from '../fading/models/index.js';
import { warnOfRecordings } from '../fading/models/recorded.js';
import { faultStages } from '../faults/list.js';
import type { Stage } from '../faults/stage.js';
import { createLinkEffects } from '../link/effects.js';
import type { ScenarioFiles } from '../scenario/files.js';
import { LIMITS } from '../scenario/limits.js';
import { resolveScenario, type ScenarioLike } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/schema.js';
import { quote } from '../scenario/text.js';
import { formatTime } from '../scenario/units.js';
import { tellOfScaling } from '../sources/pictures/index.js';
import { checkSourceFiles } from '../sources/keyed.js';
import { SignalClock } from '../sources/signal-clock.js';
import type { Forecaster } from '../weather/forecast.js';
import { checkedStages } from './stages.js';
import type { EmulatorOptions } from './types.js';

export interface Plan {
  /** Live changes are added to this one's `changes`. */
  readonly scenario: Scenario;
  /** As it was given. */
  readonly original: Scenario;
  readonly link?: LinkEffects;
  readonly clock: SignalClock;
  readonly startSample: number;
  /** Where the scenario or the options end the run. An input may end it sooner. */
  readonly endSample: number;
  /** Whether that is a length that was asked for, and not the scenario's own end. */
  readonly hasLength: boolean;
  readonly payload?: Uint8Array;
  readonly models: ModelSet;
  readonly files?: ScenarioFiles;
  /** The faults that are on, and then the caller's own stages. */
  readonly stages: readonly Stage[];
  readonly reporter: Reporter;
}

export function checkCount(name: string, value: number | undefined, min: number, max: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  throw new FadecastError(
    'BAD_USAGE',
    `${name} is ${typeof value === 'number' ? value : `the ${typeof value} ${quote(value)}`}. Use a whole number from ${min} to ${max}.`,
  );
}

export function startPastEnd(plan: Pick<Plan, 'startSample' | 'scenario'>, end: string): FadecastError {
  const start = `${formatTime(plan.startSample / plan.scenario.sampleRate)} (sample ${plan.startSample})`;
  return new FadecastError('START_PAST_END', `The start, ${start}, is past the end of ${end}`);
}

/** A chart's final node ends the run, so nothing can start after it. */
export function checkChartReaches(plan: Plan, forecaster: Forecaster): void {
  const endSample = forecaster.endSample(plan.startSample);
  if (plan.startSample === 0 || plan.startSample < endSample) return;
  throw startPastEnd(
    plan,
    `the chart, at ${formatTime(endSample / plan.scenario.sampleRate)}. Start earlier.`,
  );
}

export function planRun(given: ScenarioLike, options: EmulatorOptions): Plan {
  const { reporter = SILENT, payload, files } = options;
  const models = modelsFor(options);
  const original = resolveScenario(given, reporter, models);
  const scenario = { ...original, changes: [...original.changes] };
  checkCount('startSample', options.startSample, 0, LIMITS.sampleIndex);
  checkCount('samples', options.samples, 0, LIMITS.sampleIndex);
  if (scenario.source.framing?.payload !== undefined && !payload) {
    const mend = 'Read the file, and pass its bytes as the option `payload`.';
    throw new FadecastError('MISSING_INPUT', `The library does not open source.framing.payload. ${mend}`);
  }

  const startSample = options.startSample ?? scenario.startSample ?? 0;
  const samples = options.samples ?? scenario.samples;
  const link = createLinkEffects(scenario, reporter);
  const { duration = link?.endS ?? Infinity, sampleRate } = scenario;
  const endSample = samples === undefined ? Math.round(duration * sampleRate) : startSample + samples;
  if (samples === undefined && startSample > 0 && startSample >= endSample) {
    const mend = 'Start earlier, or give a length with --duration or --samples.';
    throw startPastEnd({ startSample, scenario }, `the scenario, at ${formatTime(duration)}. ${mend}`);
  }
  if ((link?.geometry(startSample / sampleRate)?.elevationDeg ?? 0) < 0) {
    reporter.warn('At the start the satellite is below the horizon, so there is no signal. Start earlier.');
  }
  checkSourceFiles({ scenario, files, payload }, reporter);
  warnOfRecordings(scenario, files, endSample, reporter);
  tellOfScaling(scenario.source, files, reporter);
  const clock = new SignalClock(scenario, link?.delayS);
  return {
    scenario,
    original,
    link,
    clock,
    startSample,
    endSample,
    hasLength: samples !== undefined,
    payload,
    models,
    files,
    stages: [
      ...faultStages(scenario, { seed: scenario.seed, sampleRate, files }),
      ...checkedStages(options.stages),
    ],
    reporter,
  };
}
