// What a kind of source is. Each is one file, and one line in source-kinds.ts.
import type { z } from 'zod';
import type { Reporter } from '../errors.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import type { ScenarioFiles } from '../scenario/files.js';
import type { Scenario, SourceSettings } from '../scenario/schema.js';
import type { SignalClock } from './signal-clock.js';

/** How large a signal is. */
export interface SignalLevels {
  power: number;
  /** The largest |I| or |Q|. */
  componentPeak: number;
  magnitudePeak: number;
}

/** The signal x. */
export interface Source {
  /** Makes x, later by `delayS`, for samples within one chunk. The buffer it returns is good until the next call. */
  draw(firstSample: number, count: number, delayS: number): Pointer;
  /** x, interleaved and not checked, if it is at hand in that form. */
  heldPairs?(firstSample: number, count: number, delayS: number): Float32Array | undefined;
}

/** How bits become symbols. Symbol k is centred at k/symbolRate, and holds the bits from k·bitsPerSymbol on. */
export interface Modulation {
  bitsPerSymbol: number;
  /** I and Q for each pattern of bits, read as a number with the first bit highest. Their mean power is 1. */
  points: readonly (readonly [number, number])[];
  /** How much later Q is than I. */
  staggerSymbols: number;
  /** `rrc`: root-raised-cosine pulses. `split-phase`: the point for half a symbol, then its conjugate. */
  pulse: 'rrc' | 'split-phase';
}

/** A scenario with the files that it names. */
export interface SourceRun {
  readonly scenario: Scenario;
  readonly files?: ScenarioFiles;
  /** The frames' payload. It outranks the file that `source.framing.payload` names. */
  readonly payload?: Uint8Array;
}

export interface SourceKind<Type extends string = string, Fields extends z.ZodRawShape = z.ZodRawShape> {
  /** The value of `source.type`. */
  type: Type;
  /** A word or two, such as "QPSK". */
  label: string;
  /** Its keys under `source`. */
  fields: Fields;
  /** Fills in the defaults, and checks the keys against one another. */
  resolve?(source: SourceSettings, sampleRateHz: number, reporter: Reporter): SourceSettings;
  /** A phrase for `check`. */
  describe(source: SourceSettings, sampleRateHz: number): string;
  /** Present if it sends bits. */
  modulation?(source: SourceSettings): Modulation;
  /** Absent if the samples come from outside, where their levels are measured. */
  generator?: {
    levels(source: SourceSettings): SignalLevels;
    create(space: Workspace, clock: SignalClock, run: SourceRun): Source;
  };
}
