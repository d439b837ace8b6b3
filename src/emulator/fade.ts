// Fades a caller's own samples.
import { defer, finalize, isObservable, type Observable } from 'rxjs';
import { FadecastError, SILENT } from '../errors.js';
import type { FadingModel } from '../fading/model.js';
import { modelsFor } from '../fading/models/index.js';
import { draftOf, type ScenarioLike } from '../scenario/resolve.js';
import { inputSource } from '../scenario/resolve-signal.js';
import type { Scenario } from '../scenario/schema.js';
import { fromDb } from '../scenario/units.js';
import { InputWindow } from '../sources/input-window.js';
import { Forecaster } from '../weather/forecast.js';
import { checkPairs, iterableInput, observableInput } from './caller-input.js';
import { createEmulator } from './emulator.js';
import { noteUnusedInput, outputEnd } from './input-feed.js';
import { LevelMeter } from './level-meter.js';
import { checkChartReaches, planRun, startPastEnd } from './plan.js';
import { Stepper } from './stepper.js';
import type { Block, EmulatorOptions, ScenarioFor } from './types.js';

const STEP_SAMPLES = 2 ** 16;

export type SampleStream = Observable<Float32Array> | AsyncIterable<Float32Array> | Iterable<Float32Array>;
export type FadeOptions<Own extends FadingModel = FadingModel> = Omit<
  EmulatorOptions<Own>,
  'input' | 'payload'
>;

/**
 * Passes interleaved I, Q through the scenario's channel, in place of its source. An array gives an array, and a
 * stream of arrays gives an observable of blocks. The input's first sample is sample 0.
 */
export function fade<Own extends FadingModel = never>(
  scenario: ScenarioFor<NoInfer<Own>>,
  iq: Float32Array,
  options?: FadeOptions<Own>,
): Float32Array;
export function fade<Own extends FadingModel = never>(
  scenario: ScenarioFor<NoInfer<Own>>,
  iq: SampleStream,
  options?: FadeOptions<Own>,
): Observable<Block>;
export function fade(
  given: ScenarioFor<FadingModel>,
  iq: Float32Array | SampleStream,
  options: FadeOptions = {},
): Float32Array | Observable<Block> {
  const draft = draftOf(given as ScenarioLike);
  const keys = draft.given();
  const scenario = draft.resolve(
    options.reporter ?? SILENT,
    {
      ...keys,
      source: inputSource('stdin', keys.source),
    },
    modelsFor(options),
  );
  if (iq instanceof Float32Array) return fadeArray(scenario, iq, options);
  if (
    ArrayBuffer.isView(iq) ||
    !(isObservable(iq) || Symbol.iterator in Object(iq) || Symbol.asyncIterator in Object(iq))
  ) {
    const mend = 'Pass a Float32Array of interleaved I, Q, or a stream of them.';
    throw new FadecastError('BAD_USAGE', `fade() cannot read these samples. ${mend}`);
  }
  return defer(() => {
    const input = isObservable(iq) ? observableInput(iq as Observable<Float32Array>) : iterableInput(iq);
    const emulator = createEmulator(scenario, { ...options, input });
    return emulator.iq$.pipe(finalize(() => void emulator.stop()));
  });
}

function fadeArray(scenario: Scenario, iq: Float32Array, options: FadeOptions): Float32Array {
  const plan = planRun(scenario, options);
  checkPairs(iq);
  const endSample = outputEnd(plan, iq.length / 2);
  noteUnusedInput(plan, endSample);
  const forecaster = new Forecaster(plan.scenario);
  checkChartReaches(plan, forecaster);
  const count = Math.min(plan.endSample, endSample, forecaster.endSample(endSample)) - plan.startSample;
  if (count < 0) throw startPastEnd(plan, `the input, which has ${iq.length / 2} samples. Start earlier.`);
  const window = new InputWindow();
  window.append(iq);
  const meter = new LevelMeter(plan.reporter);
  const givenDb = scenario.noise?.signalPowerDb;
  const power = (): number => {
    if (givenDb !== undefined) return fromDb(givenDb);
    meter.add(iq);
    return meter.signalPower();
  };
  const faded = new Float32Array(2 * count);
  const stepper = new Stepper(
    plan,
    { power, fromSample: () => scenario.noise?.signalFromSample ?? 0 },
    window,
  );
  const end = plan.startSample + count;
  let filled = 0;
  const array = (samples: number): Float32Array => faded.subarray(filled, (filled += 2 * samples));
  for (let sample = plan.startSample; sample < end;) {
    sample += stepper.advance(sample, Math.min(STEP_SAMPLES, end - sample), {
      wants: {},
      endSample: end,
      array,
    }).count;
  }
  return filled === faded.length ? faded : faded.slice(0, filled);
}
