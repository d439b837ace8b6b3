import type { Reporter } from '../errors.js';
import type { FadingModel } from '../fading/model.js';
import type { DropEvent } from '../faults/drops.js';
import type { Stage } from '../faults/stage.js';
import type { ScenarioFiles } from '../scenario/files.js';
import type { Change, Scenario, ScenarioInput } from '../scenario/schema.js';
import type { StateInput } from '../scenario/state-schema.js';
import type { ChannelBits } from '../sources/channel-bits.js';
import type { SampleInput } from '../sources/sample-input.js';
import type { WeatherEvent } from '../weather/weather.js';
import type { Crew, Span } from './crew.js';
import type { Streams } from './streams.js';

export type { DropEvent, WeatherEvent };

/** Consecutive complex values. Once emitted, a block is never written again. */
export interface Block {
  /** Index of the first sample. It is where the last block ended, unless a drop has cut samples out between them. */
  readonly sample: number;
  readonly count: number;
  /** Interleaved I, Q. */
  readonly data: Float32Array;
}

/** Consecutive channel bits. */
export interface BitBlock {
  /** Index of the first bit; the source's first is 0. */
  readonly first: number;
  readonly count: number;
  /** One byte of 0 or 1 for each. */
  readonly data: Uint8Array;
}

/** The parts of a step that are made only when they are asked for. */
export interface StepParts {
  /** h. With several paths it is their sum. */
  readonly gains: Block;
  /** x, the unfaded signal as it leaves the transmitter, with the scenario's delay. */
  readonly signal: Block;
  /** w, the noise that was added. */
  readonly noise: Block;
  /** h, turned by the receiver's own oscillator: the gain and phase that an ideal receiver would know. */
  readonly knownGains: Block;
  /** The bits of the symbols that peak in this stretch. Those of consecutive stretches join. */
  readonly bits: BitBlock;
}

/** Everything about one stretch of samples. Only a run that ends in a cut has a step with no samples, its last. */
export interface Step extends Partial<StepParts> {
  readonly iq: Block;
  /** The changes of weather since the last step ended. A run's first step begins with the state at its start. */
  readonly events: readonly WeatherEvent[];
  /** The drops that have begun since the last step ended: the cuts before this stretch, and the zeros within it. */
  readonly drops: readonly DropEvent[];
}

/** A step in which the parts that `Asked` sets to true are present. */
export type StepWith<Asked> = Step & {
  readonly [
    Part in keyof StepParts & keyof Asked as Asked[Part] extends true ? Part : never
  ]: StepParts[Part];
};

/** `realtime` is the factor 1. `max` runs as fast as the outputs take samples. */
export type Pace = 'realtime' | 'max' | number;

/** A scenario as an object, or as the text of a YAML or JSON file. Its states may use the models `Own`. */
export type ScenarioFor<Own extends FadingModel> =
  (Omit<ScenarioInput, 'states'> & { states?: Record<string, StateInput<Own>> }) | Scenario | string;

export interface EmulatorOptions<Own extends FadingModel = FadingModel> {
  /** Default `max`. */
  pace?: Pace;
  /** Samples in a block. By default 10 ms of the paced stream, and at most 32,768. */
  blockSize?: number;
  /** Overrides the scenario's `startSample`. */
  startSample?: number;
  /** How many samples to make. Overrides the scenario's `duration`. */
  samples?: number;
  /** The samples of a `file`, `stdin` or `uplink` source. */
  input?: SampleInput;
  /** The bytes of `source.framing.payload`. */
  payload?: Uint8Array;
  /** The content of the files that the scenario names, by their paths. */
  files?: ScenarioFiles;
  /** Fading models of your own, which states can then name. */
  models?: readonly Own[];
  /** Stages of your own. At each place they act after the scenario's faults. */
  stages?: readonly Stage[];
  /** @internal Called at the start of each run, for threads to make its samples. */
  crew?: (emulator: Emulator) => Crew | undefined;
  /** @internal Supplies each block's array. Whoever hands one out twice must know that no subscriber still holds it. */
  allocate?: (floatCount: number) => Float32Array;
  reporter?: Reporter;
}

/** When a live change begins (default: the next sample not yet computed) and how long it takes. */
export interface ChangeTiming {
  /** Time since sample 0: seconds, or text such as `90s`. `+5s` counts from now. */
  at?: number | string;
  ramp?: number | string;
}

export interface EmulatorStatus {
  /** The next sample to be computed. */
  sample: number;
  timeS: number;
  state: string;
  /** False while a live change of weather overrides the script. */
  scripted: boolean;
  /** With `weather.chart`: the path of its innermost node, and the events that would move it now. */
  node?: string;
  events?: string[];
  /** With `interferers`: whether each is switched on. */
  interferers?: Record<string, boolean>;
  /** Unfaded signal over noise; null with no noise. */
  snrDb: number | null;
  pace: Pace;
  /** How far the stream is behind its pace. */
  lagS: number;
  paused: boolean;
  ended: boolean;
  /** Present when the scenario has a link geometry. */
  elevationDeg?: number;
  dopplerHz?: number;
}

export interface StepOptions extends Partial<Record<keyof StepParts, boolean>> {
  /** Keeps the samples that drops would cut, so that each block begins where the last ended. Drops are still listed. */
  uncut?: boolean;
  /**
   * Skips an allocation for each block, which is most of the cost of a plain channel. A step's arrays are then
   * written again two steps later.
   */
  reuse?: boolean;
}

/** Returns a promise while an output has no room for another block, and nothing when it has. */
export type Gate = () => Promise<unknown> | undefined;

/**
 * One scenario, running. The observables share one run, which starts just after the first subscription
 * and stops with the last. Subscribing after that runs it again from the start, with the same samples.
 * Within a step they emit in the order weather$, drops$, gains$, noise$, signal$, iq$.
 * A verb that is refused throws a FadecastError and changes nothing.
 */
export interface Emulator extends Streams {
  /** The resolved scenario, with its seed. */
  readonly scenario: Scenario;
  readonly startSample: number;
  /** One past the last sample; Infinity when it is endless or not known. */
  readonly endSample: number;

  /** The same run for `for await`, where the loop's body is the back-pressure. Use it or the observables. */
  steps<const Asked extends StepOptions = object>(
    options?: Asked & Record<Exclude<keyof Asked, keyof StepOptions>, never>,
  ): AsyncGenerator<StepWith<Asked>, void>;
  /** @internal Holds the run before each block until `gate` has room. Returns a function that removes it. */
  addGate(gate: Gate): () => void;

  /** The factor for integer formats. For a file or a pipe it waits until the input has been measured. */
  outputScale(): Promise<number>;
  status(): EmulatorStatus;
  /** Weather between two samples, as scripted and changed so far: the state at `fromSample`, then changes. */
  forecast(fromSample: number, toSample: number, maxEvents?: number): WeatherEvent[];
  /** @internal h at `count` samples, `stepSamples` apart, inside the block just emitted; interleaved I, Q. */
  sampleGains(firstSample: number, stepSamples: number, count: number): Float32Array;
  /** The symbol clock at a sample: symbol k peaks where it reads k. Undefined for a tone or an input. */
  symbolPosition(sample: number): number | undefined;
  /** Its inverse: where a symbol peaks, which may be between two samples. */
  samplePosition(symbol: number): number | undefined;
  /** @internal The source's bits, to be read anywhere. Undefined for a tone or an input. */
  channelBits(): ChannelBits | undefined;
  /** @internal For a thread: fills `span` from `firstSample` on, with nothing dropped. Calls only move forwards. */
  makeSpan(firstSample: number, span: Span): Promise<void>;
  /** @internal For a thread: adds a change that another emulator has accepted. */
  adopt(change: Change): void;

  /** Each of these verbs returns the sample at which the change begins. */
  setWeather(state: string, timing?: ChangeTiming): number;
  followScript(timing?: ChangeTiming): number;
  /** Null switches the noise off. */
  setSnr(snrDb: number | null, timing?: ChangeTiming): number;
  /** `settings` are as under `states.NAME` in a scenario. */
  setState(state: string, settings: StateInput, timing?: ChangeTiming): number;
  /** Settings whose keys are not known to the compiler, such as parsed JSON, are checked when it runs. */
  setState<Settings>(
    state: string,
    settings: Settings & (string extends keyof Settings ? unknown : never),
    timing?: ChangeTiming,
  ): number;
  /** Gives the weather's chart an event. One that the current node does not take is ignored. */
  send(event: string, timing?: Pick<ChangeTiming, 'at'>): number;
  /** Switches one of the scenario's `interferers`. */
  setInterferer(name: string, on: boolean, timing?: Pick<ChangeTiming, 'at'>): number;
  /** Loses samples: they are cut out, unless `fill` is `zeros`. */
  drop(samples: number, options?: Pick<ChangeTiming, 'at'> & { fill?: DropEvent['fill'] }): number;
  pause(): void;
  resume(): void;
  /** A scenario that renders this run again: seed, start, measured levels and every live change so far. */
  saveScenario(): Scenario;

  /** Completes the observables and releases the input. */
  stop(): Promise<void>;
}

/** An emulator whose states may also use the models `Own`. */
export type EmulatorWith<Own extends FadingModel> = Emulator &
  ([Own] extends [never]
    ? unknown
    : { setState(state: string, settings: StateInput<Own>, timing?: ChangeTiming): number });
