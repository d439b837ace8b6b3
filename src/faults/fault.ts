// What a fault's file says about it. The schema, the channel, the headroom, `check` and `plot` read nothing else.
import type { z } from 'zod';
import type { Seed } from '../random/keys.js';
import type { ScenarioFiles } from '../scenario/files.js';
import type { FaultCue } from './cues.js';
import type { Stretch } from './schedule.js';
import type { Stage } from './stage.js';

/** Where a fault's keys stand: under `transmitter`, under `receiver`, or at the top of the scenario. */
export type Section = 'transmitter' | 'receiver' | 'top';

/** What a fault knows of the rest of the scenario. */
export interface FaultRun {
  readonly seed: Seed;
  readonly sampleRate: number;
  readonly files?: ScenarioFiles;
}

/** Samples in which a fault that comes and goes is at work. */
export interface FaultSpan extends Stretch {
  kind: 'interferer' | 'drop';
  /** An interferer's name, `cut samples` or `zeroed samples`. */
  name: string;
}

export type SettingsOf<Fields extends z.ZodRawShape> = z.output<z.ZodObject<Fields>>;

export interface Fault<In extends Section = Section, Fields extends z.ZodRawShape = z.ZodRawShape> {
  readonly label: string;
  readonly section: In;
  /** Its keys, with their ranges and defaults. All are optional, and the fault is off without them. */
  readonly fields: Fields;
  /** Throws a ScenarioProblem for keys that do not fit one another or the sample rate. */
  check?(settings: SettingsOf<Fields>, sampleRateHz: number): void;
  /** A line for each thing that it does; none when it is off. */
  describe(settings: SettingsOf<Fields>, sampleRateHz: number): string[];
  /** Nothing when it is off, so that it then costs nothing. */
  stage?(settings: SettingsOf<Fields>, run: FaultRun): Stage | undefined;
  /** For a fault that comes and goes: when it is at work within `range`. */
  spans?(
    settings: SettingsOf<Fields>,
    run: FaultRun,
    range: Stretch,
    cues: readonly FaultCue[],
  ): Iterable<FaultSpan>;
}

/** Infers the type of the settings from the fields. */
export function defineFault<In extends Section, Fields extends z.ZodRawShape>(
  fault: Fault<In, Fields>,
): Fault<In, Fields> {
  return fault;
}
