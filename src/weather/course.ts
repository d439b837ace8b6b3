// Where the weather stands. It is the statechart's context, and what the fold carries through a seek.
import type { UniformStream } from '../random/keys.js';
import type { Change, Scenario, StateSettings } from '../scenario/schema.js';
import type { Effects } from '../scenario/effect-fields.js';
import type { Alarm, ChartNode } from './chart.js';

/** One state with one set of parameters. A live change of parameters makes a new one, with its own fading. */
export interface Variant {
  readonly state: string;
  readonly revision: number;
  readonly settings: StateSettings;
}

/** The start of a ramp towards other weather. */
export interface Cue {
  readonly sample: number;
  readonly variant: Variant;
  readonly rampSamples: number;
}

/** What a timeline's entry or a chart's node does when it is reached. */
export interface Act extends Effects {
  readonly state?: string;
  readonly rampS: number;
}

/** What an act or a live change asks of the receiver. A `noise` with no SNR is switched off. */
export interface Order extends Omit<Effects, 'snrDb'> {
  readonly sample: number;
  readonly noise?: { snrDb?: number; rampSamples: number };
}

export interface Course {
  /** A timeline's entries that have been passed, counted through its repeats. */
  passed: number;
  /** A chart's innermost node, and the timers of it and its parents that are still running, outermost first. */
  node?: ChartNode;
  alarms: readonly Alarm[];
  /** When the chart last moved. It is not rounded, so that a loop of timers does not drift. */
  movedSample: number;
  random?: UniformStream;
  elevationDeg: number;
  /** Where a final node was entered. */
  endSample: number;

  /** The state that the script names, and the one that a live change holds in its place. */
  named: string;
  held?: string;
  variants: ReadonlyMap<string, Variant>;
  /** The weather asked for at this sample so far, and the ramp of whatever last changed that. */
  wanted: Variant;
  rampS: number;
}

/** The course before the script's first act. */
export function blankCourse({ states }: Scenario): Course {
  const variants = new Map(
    Object.entries(states).map(([state, settings]) => [state, { state, revision: 0, settings }]),
  );
  return {
    passed: 0,
    node: undefined,
    alarms: [],
    movedSample: 0,
    random: undefined,
    elevationDeg: NaN,
    endSample: Infinity,
    named: 'clear',
    held: undefined,
    variants,
    wanted: variants.get('clear')!,
    rampS: 0,
  };
}

export function revised(variants: Course['variants'], { state, settings }: Change): Course['variants'] {
  const revision = variants.get(state!)!.revision + 1;
  return new Map(variants).set(state!, { state: state!, revision, settings: settings! });
}

export const hasEffects = ({ snrDb, interferers, drop }: Effects): boolean =>
  snrDb !== undefined || interferers !== undefined || drop !== undefined;

export function orderOfAct(act: Act, sample: number, sampleRateHz: number): Order {
  const { snrDb, interferers, drop, rampS } = act;
  const noise = snrDb === undefined ? undefined : { snrDb, rampSamples: Math.round(rampS * sampleRateHz) };
  return { sample, noise, interferers, drop };
}

/** For a change of type `snr`, `interferer` or `drop`. */
export function orderOfChange(change: Change, sampleRateHz: number): Order {
  const { sample, type, snrDb, ramp, name, on, samples, fill } = change;
  if (type === 'snr') return { sample, noise: { snrDb, rampSamples: Math.round(ramp * sampleRateHz) } };
  if (type === 'interferer') return { sample, interferers: { [name!]: on! } };
  return { sample, drop: { samples: samples!, fill } };
}
