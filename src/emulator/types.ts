import type { Observable } from 'rxjs';
import type { Reporter } from '../errors.js';
import type { Scenario } from '../scenario/schema.js';
import type { SampleInput } from '../sources/sample-input.js';
import type { WeatherEvent } from '../weather/weather.js';

export type { WeatherEvent };

/** Consecutive complex values. Once emitted, a block is never written again. */
export interface Block {
  /** Index of the first sample. */
  readonly sample: number;
  readonly count: number;
  /** Interleaved I, Q. */
  readonly data: Float32Array;
}

/** Everything about one stretch of samples. */
export interface Step {
  readonly iq: Block;
  /** Present when asked for. */
  readonly gains?: Block;
  /** The changes of weather inside this stretch. A run's first step begins with the state at its start. */
  readonly events: readonly WeatherEvent[];
}

/** `realtime` is the factor 1. `max` runs as fast as the outputs take samples. */
export type Pace = 'realtime' | 'max' | number;

export interface EmulatorOptions {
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
  /** @internal Supplies each block's array. Whoever hands one out twice must know that no subscriber still holds it. */
  allocate?: (floatCount: number) => Float32Array;
  reporter?: Reporter;
}

/** When a live change begins (default: the next sample not yet computed) and how long it takes. */
export interface ChangeTiming {
  /** Time since sample 0: seconds, or text such as `90s`. */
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

export interface StepOptions {
  gains?: boolean;
  /**
   * Skips an allocation for each block, which is most of the cost of a plain channel. A step's arrays are then
   * written again two steps later.
   */
  reuse?: boolean;
  /** @internal Makes only stripe `index` of every `count`, so that threads can share a run. Its events are incomplete. */
  share?: { index: number; count: number; stripeSamples: number };
}

/** Returns a promise while an output has no room for another block, and nothing when it has. */
export type Gate = () => Promise<unknown> | undefined;

/**
 * One scenario, running. The observables share one run, which starts just after the first subscription
 * and stops with the last. Subscribing after that runs it again from the start, with the same samples.
 * A verb that is refused throws a FadecastError and changes nothing.
 */
export interface Emulator {
  /** The resolved scenario, with its seed. */
  readonly scenario: Scenario;
  readonly startSample: number;
  /** One past the last sample; Infinity when it is endless or not known. */
  readonly endSample: number;

  readonly weather$: Observable<WeatherEvent>;
  /** h. It is computed only while this has a subscriber; within a step, weather$ emits first and iq$ last. */
  readonly gains$: Observable<Block>;
  readonly iq$: Observable<Block>;
  /** The same run for `for await`, where the loop's body is the back-pressure. Use it or the observables. */
  steps(options?: StepOptions): AsyncGenerator<Step, void>;
  /** @internal Holds the run before each block until `gate` has room. Returns a function that removes it. */
  addGate(gate: Gate): () => void;

  /** The factor for integer formats. For a file or a pipe it waits until the input has been measured. */
  outputScale(): Promise<number>;
  status(): EmulatorStatus;
  /** Weather between two samples, as scripted and changed so far: the state at `fromSample`, then changes. */
  forecast(fromSample: number, toSample: number, maxEvents?: number): WeatherEvent[];
  /** @internal h at `count` samples, `stepSamples` apart, inside the block just emitted; interleaved I, Q. */
  sampleGains(firstSample: number, stepSamples: number, count: number): Float32Array;
  /** @internal The symbol clock at an output sample: symbol k peaks where it reads k. Undefined for other sources. */
  symbolPosition(sample: number): number | undefined;

  /** Each of these four returns the sample at which the change begins. */
  setWeather(state: string, timing?: ChangeTiming): number;
  followScript(timing?: ChangeTiming): number;
  /** Null switches the noise off. */
  setSnr(snrDb: number | null, timing?: ChangeTiming): number;
  /** `settings` are as under `states.NAME` in a scenario. */
  setState(state: string, settings: Record<string, unknown>, timing?: ChangeTiming): number;
  pause(): void;
  resume(): void;
  /** A scenario that renders this run again: seed, start, measured levels and every live change so far. */
  saveScenario(): Scenario;

  /** Completes the observables and releases the input. */
  stop(): Promise<void>;
}
