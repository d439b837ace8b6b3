import type { AnyStateNodeConfig } from 'xstate';
import type { Chart } from './chart.js';
import type { Act, Course } from './course.js';

export type Perform = (act: Act) => void;

/** What the script's region of the statechart is built with. */
export interface Stagehand {
  /** Samples from now until `sample`, for a delay. */
  until(sample: number): number;
  nowSample(): number;
  /** What performing `act` changes in `course`. */
  performed(course: Course, act: Act): Partial<Course>;
  /** Passes on what `act` asks of the receiver. */
  order(act: Act): void;
}

/** A state node, and the delays that it names. */
export interface Region {
  config: AnyStateNodeConfig;
  delays: Record<string, (args: { context: Course }) => number>;
}

/** The weather that a scenario asks for: as a region of the statechart, and as steps of the fold. */
export interface Script {
  /** Absent for a timeline. */
  readonly chart?: Chart;
  /** Every act that it can perform. */
  readonly acts: readonly Act[];
  region(stagehand: Stagehand): Region;

  // These change `course` in place.
  begin(course: Course, perform: Perform): void;
  /** Where the next entry or timer falls; Infinity when there is none. */
  nextSample(course: Course): number;
  advance(course: Course, perform: Perform): void;
  /** Takes an event at `sample`, or with none, a new elevation. */
  react?(course: Course, perform: Perform, sample: number, event?: string): void;
  /** May pass over whole repeats that can have no effect on the channel at `sample`. */
  skipTowards?(course: Course, sample: number): void;
}

/** Puts the statechart where the fold has come to. Entry actions have been run by the fold already. */
export const RESUME = 'resume';
/** A live event's type. Dots and stars have meanings to xstate. */
export const eventType = (event: string): string =>
  `event ${event.replace(/[.*]/g, (char) => `%${char.charCodeAt(0)}`)}`;
