/** The weather that a scenario asks for, read from its start, one entry at a time. */
export interface Script {
  /** The state that the last entry named, and that entry's ramp. */
  readonly state: string;
  readonly rampS: number;
  /** Where the next entry falls; Infinity when there is none. */
  readonly nextSample: number;
  advance(): void;
  /** May pass over whole repeats that can have no effect on the channel at `sample`. */
  skipTowards(sample: number): void;
  clone(): Script;
}
