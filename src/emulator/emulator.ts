import type { Observable } from 'rxjs';
import { FadecastError } from '../errors.js';
import type { FadingModel } from '../fading/model.js';
import { switchesAt } from '../faults/interferer-times.js';
import type { ScenarioLike } from '../scenario/resolve.js';
import { isPsk, takesInput } from '../scenario/resolve-signal.js';
import type { Change, Scenario } from '../scenario/schema.js';
import { type ChannelBits, channelBits } from '../sources/channel-bits.js';
import { Forecaster } from '../weather/forecast.js';
import type { Span } from './crew.js';
import { InputFeed } from './input-feed.js';
import { Levels } from './levels.js';
import { insertChange, liveChange } from './live-change.js';
import { paceFactor } from './pacer.js';
import { checkChartReaches, checkCount, type Plan, planRun } from './plan.js';
import { Run, type RunControls } from './run.js';
import { createStreams, type StartedRun, type Streams } from './streams.js';
import { checkHasBits, samplePosition, symbolPosition } from './symbols.js';
import type * as api from './types.js';

const PACED_BLOCK_S = 0.01;
const DEFAULT_BLOCK_SAMPLES = 32_768;
const MAX_BLOCK_SAMPLES = 2 ** 22;

/** Turns a scenario into streams. A mistake in it throws a FadecastError that names the key. */
export function createEmulator<Own extends FadingModel = never>(
  scenario: api.ScenarioFor<NoInfer<Own>> = {},
  options: api.EmulatorOptions<Own> = {},
): api.EmulatorWith<Own> {
  return new LiveEmulator(
    planRun(scenario as ScenarioLike, options),
    options,
  ) as api.Emulator as api.EmulatorWith<Own>;
}

function feedFor(plan: Plan, { input }: api.EmulatorOptions): InputFeed | undefined {
  const { source } = plan.scenario;
  if (takesInput(source) === Boolean(input)) return input && new InputFeed(plan, input);
  const message = input
    ? `An input was given, but the source is ${source.type}. Set source.type to stdin, or use fade().`
    : `The ${source.type} source needs samples. Pass them as the option \`input\`, or use fade().`;
  throw new FadecastError('MISSING_INPUT', message);
}

class LiveEmulator implements api.Emulator {
  readonly scenario: Scenario;
  readonly startSample: number;
  private readonly streams = createStreams((wanted) => this.begin(wanted));
  readonly weather$ = this.streams.weather$;
  readonly drops$ = this.streams.drops$;
  readonly gains$ = this.streams.gains$;
  readonly noise$ = this.streams.noise$;
  readonly signal$ = this.streams.signal$;
  readonly iq$ = this.streams.iq$;
  private readonly feed?: InputFeed;
  private readonly levels: Levels;
  private readonly forecaster: Forecaster;
  private readonly gates = new Set<api.Gate>();
  private readonly controls: RunControls;
  private readonly pace: api.Pace;
  private run?: Run;
  private isRunning = false;
  private isPaused = false;
  private lastUntimedSample = 0;
  private stopping?: Promise<void>;

  constructor(
    private readonly plan: Plan,
    options: api.EmulatorOptions,
  ) {
    this.scenario = plan.original;
    this.startSample = plan.startSample;
    this.pace = options.pace ?? 'max';
    const samplesPerS = paceFactor(this.pace) * plan.scenario.sampleRate;
    checkCount('The block size', options.blockSize, 1, MAX_BLOCK_SAMPLES);
    this.feed = feedFor(plan, options);
    this.levels = new Levels(plan, this.feed);
    this.forecaster = new Forecaster(plan.scenario);
    checkChartReaches(plan, this.forecaster);
    this.controls = {
      plan,
      feed: this.feed,
      levels: this.levels,
      gates: this.gates,
      blockSize: options.blockSize ?? Math.min(DEFAULT_BLOCK_SAMPLES, Math.ceil(PACED_BLOCK_S * samplesPerS)),
      samplesPerS,
      allocate: options.allocate,
      isPaused: () => this.isPaused,
      endSample: (upToSample) => this.endBy(upToSample),
      hireCrew: () => options.crew?.(this),
    };
  }

  get endSample(): number {
    return this.endBy(this.sample);
  }

  private get sample(): number {
    return this.run?.sample ?? this.startSample;
  }

  private get hasEnded(): boolean {
    return this.stopping !== undefined || (this.run?.isFinished ?? false);
  }

  async *steps<Asked>(options?: api.StepOptions): AsyncGenerator<api.StepWith<Asked>, void> {
    if (options?.bits) checkHasBits(this.plan);
    yield* this.begin(() => options ?? {}).steps as AsyncGenerator<api.StepWith<Asked>, void>;
  }

  stepsWith(wants: Parameters<Streams['stepsWith']>[0]): Observable<api.Step> {
    if (wants.bits) checkHasBits(this.plan);
    return this.streams.stepsWith(wants);
  }

  makeSpan(firstSample: number, span: Span): Promise<void> {
    return (this.run ??= new Run(this.controls)).make(firstSample, span);
  }

  addGate(gate: api.Gate): () => void {
    this.gates.add(gate);
    return () => {
      this.gates.delete(gate);
      this.run?.nudge();
    };
  }

  outputScale(): Promise<number> {
    return this.levels.outputScale();
  }

  status(): api.EmulatorStatus {
    const { sample, forecaster } = this;
    const { interferers } = this.scenario;
    const timeS = sample / this.scenario.sampleRate;
    return {
      sample,
      timeS,
      ...forecaster.at(sample),
      ...(interferers?.length && {
        interferers: switchesAt(interferers, sample, forecaster.faultCues(sample, sample + 1)),
      }),
      snrDb: this.levels.snrDb(forecaster.snrDbAt(sample)),
      pace: this.pace,
      lagS: this.run?.pacer.lagS ?? 0,
      paused: this.isPaused,
      ended: this.hasEnded,
      ...this.plan.link?.geometry(timeS),
    };
  }

  forecast(fromSample: number, toSample: number, maxEvents = 1000): api.WeatherEvent[] {
    return this.forecaster.between(fromSample, toSample, maxEvents);
  }

  sampleGains(firstSample: number, stepSamples: number, count: number): Float32Array {
    return this.run?.channel?.sampleGains(firstSample, stepSamples, count) ?? new Float32Array(0);
  }

  symbolPosition(sample: number): number | undefined {
    return isPsk(this.scenario.source) ? symbolPosition(this.plan, sample) : undefined;
  }

  samplePosition(symbol: number): number | undefined {
    return isPsk(this.scenario.source) ? samplePosition(this.plan, symbol) : undefined;
  }

  channelBits(): ChannelBits | undefined {
    return channelBits(this.plan);
  }

  setWeather(state: string, timing?: api.ChangeTiming): number {
    return this.change({ type: 'weather', state }, timing);
  }

  followScript(timing?: api.ChangeTiming): number {
    return this.change({ type: 'script' }, timing);
  }

  setSnr(snrDb: number | null, timing?: api.ChangeTiming): number {
    return this.change({ type: 'snr', ...(snrDb !== null && { snrDb: snrDb ?? null }) }, timing);
  }

  setState(state: string, settings: unknown, timing?: api.ChangeTiming): number {
    return this.change({ type: 'state', state, settings }, timing);
  }

  send(event: string, timing?: api.ChangeTiming): number {
    return this.change({ type: 'event', event }, timing);
  }

  setInterferer(name: string, on: boolean, timing?: api.ChangeTiming): number {
    return this.change({ type: 'interferer', name, on }, timing);
  }

  drop(samples: number, { fill, ...timing }: Parameters<api.Emulator['drop']>[1] = {}): number {
    return this.change({ type: 'drop', samples, fill }, timing);
  }

  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
    this.run?.nudge();
  }

  saveScenario(): Scenario {
    const { startSample, endSample } = this;
    const saved = structuredClone(this.plan.scenario);
    // A run with no end is saved as far as it has come, so that rendering it ends too.
    const samples = (Number.isFinite(endSample) ? endSample : this.sample) - startSample;
    const { outputScale, noise } = this.levels.saved(startSample + samples);
    if (noise) saved.noise = { ...saved.noise, ...noise };
    return { ...saved, startSample, samples, ...(outputScale !== undefined && { outputScale }) };
  }

  stop(): Promise<void> {
    this.run?.stop();
    return (this.stopping ??= this.feed?.input.close() ?? Promise.resolve());
  }

  /** It is exact if that is no later than `upToSample`: a chart's final node may lie too far ahead to be seen. */
  private endBy(upToSample: number): number {
    return Math.min(
      this.plan.endSample,
      this.feed?.endSample ?? Infinity,
      this.forecaster.endSample(upToSample),
    );
  }

  /** Where a change with no time begins: after what threads have made, unless in a pause, and never before the last. */
  private untimedSample(): number {
    const crewSample = this.isPaused ? 0 : (this.run?.crew?.nextSample ?? 0);
    return Math.max(this.sample, this.lastUntimedSample, crewSample);
  }

  private change(fields: Record<string, unknown>, timing?: api.ChangeTiming): number {
    if (this.hasEnded) throw new FadecastError('ENDED', 'The stream has ended. Start another to change it.');
    const { scenario } = this.plan;
    const isTimed = timing?.at !== undefined;
    const change = liveChange(
      scenario,
      { firstSample: isTimed ? this.sample : this.untimedSample(), endSample: this.endSample },
      fields,
      timing,
      this.plan.models,
    );
    this.adopt(change);
    if (!isTimed) this.lastUntimedSample = change.sample;
    this.run?.crew?.tell(change);
    return change.sample;
  }

  adopt(change: Change): void {
    const { scenario } = this.plan;
    if (change.settings) this.feed?.allowState(change.settings);
    if (change.snrDb !== undefined) this.levels.allowSnr();
    insertChange(scenario, change, this.plan.models);
    this.forecaster.changedAt(change.sample);
    this.run?.changedAt(change.sample);
  }

  private begin(wanted: () => api.StepOptions): StartedRun {
    if (this.isRunning) {
      throw new FadecastError(
        'BAD_USAGE',
        'This emulator is running. Use its observables or one steps() loop.',
      );
    }
    if (this.run?.channel && !this.stopping) this.feed?.rewind();
    this.lastUntimedSample = 0;
    const run = new Run(this.controls);
    if (this.stopping) run.stop();
    else this.run = run;
    return { steps: this.exclusively(run.steps(wanted)), stop: () => run.stop() };
  }

  private async *exclusively(steps: AsyncGenerator<api.Step, void>): AsyncGenerator<api.Step, void> {
    this.isRunning = true;
    try {
      yield* steps;
    } finally {
      this.isRunning = false;
    }
  }
}
