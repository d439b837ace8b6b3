// The one interface of everything that the channel does to samples besides fading them and adding noise.
import type { Pointer, Workspace } from '../kernels/workspace.js';
import type { Seed } from '../random/keys.js';
import type { FaultCue } from './cues.js';

/**
 * Where a stage acts, in the order in which the signal meets them:
 * - `transmitter`: on x, before the fading, once for each path of a multipath state.
 * - `antenna`: on the faded signal.
 * - `oscillator`: next, and only to turn the phase. An ideal receiver's `knownGains` are turned too.
 * - `receiver`: after the noise has been added.
 */
export const PLACES = ['transmitter', 'antenna', 'oscillator', 'receiver'] as const;
export type Place = (typeof PLACES)[number];

/** At most 4,096 consecutive samples. The arrays are lent: they are good until the call returns. */
export interface Span {
  /** Index of the first sample. */
  readonly sample: number;
  readonly count: number;
  readonly i: Float32Array;
  readonly q: Float32Array;
  /** @internal The same samples, for a kernel. */
  readonly at: Pointer;
}

/** Changes a span in place. The result may depend on each sample's value and index, but not on earlier calls. */
export type Process = (span: Span) => void;

export interface StageContext {
  readonly sampleRate: number;
  readonly seed: Seed;
  /** The mean power of the unfaded signal. A stage that calls it sets `needsSignalPower`. */
  signalPower(): number;
  /** Complex normal values, one for each sample, with unit variance in I and in Q. They follow from the seed and `name`. */
  normals(name: string): (span: Pick<Span, 'sample' | 'count'>) => Span;
  /** @internal */
  readonly space: Workspace;
  /** @internal What the script and live changes ask of the faults, in the block that is being made. */
  cues(): readonly FaultCue[];
}

export interface Stage {
  readonly place: Place;
  /** Called at the start of each run. Allocate here. */
  start(context: StageContext): Process;
  /** The largest |I| or |Q| that leaves when `peak` enters, for the scale of integer formats. Absent, the same. */
  headroom?(peak: number, signalPower: number): number;
  /** Makes the run measure an input before its first block. */
  readonly needsSignalPower?: boolean;
}

/** A span in a workspace. Its arrays are made on demand, since the built-in stages need none. */
export class WorkspaceSpan implements Span {
  constructor(
    private readonly space: Workspace,
    readonly at: Pointer,
    readonly sample: number,
    readonly count: number,
  ) {}

  get i(): Float32Array {
    return this.space.view(this.at, this.count);
  }

  get q(): Float32Array {
    return this.space.view(this.at + this.space.planeBytes, this.count);
  }
}
