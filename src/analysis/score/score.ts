// What `fadecast score --json` prints. docs/score.md explains each figure.
import type { BitFormatName } from './formats.js';
import type { Figures } from './totals.js';

/** A loss of lock, in the scenario's time. */
export interface Outage {
  fromS: number;
  toS: number;
  regained: boolean;
}

export interface StateScore extends Figures {
  /** A state's name, or for the ramps between two states "rain → clear". */
  state: string;
  ramp?: true;
}

export interface Score extends Figures {
  /** Whether there ever was lock. With none, there is no rate. */
  locked: boolean;
  slips: number;
  cycleSlips: number;
  symbolSlips: number;
  /** Null for a run with no end. */
  sentBits: number | null;
  format: BitFormatName | null;
  /** Where the run's first bit lies among the receiver's, by the first lock. Negative if it was left out. */
  delayBits: number | null;
  phaseDeg: number | null;
  mirrored: boolean | null;
  firstLockS: number | null;
  /** How often lock came back, and how long that took. */
  relocks: number;
  regainS: { mean: number; longest: number } | null;
  /** What is left of the run after the receiver's last bit. */
  unscoredS: number;
  /** The time that drops cut out of the scored part. Its bits never reached the receiver. */
  cutS: number;
  outages: Outage[];
  byState: StateScore[];
  notes: string[];
}

/** A piece of the run that has been judged. */
export interface Stretch {
  fromSample: number;
  toSample: number;
  bits: number;
  errors: number;
  locked: boolean;
}
