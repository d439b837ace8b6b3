import type { SampleFormat } from '../kernels/formats.js';
import type { Scenario } from '../scenario/schema.js';

/** The layout of the JSON files that a campaign leaves on disk. */
export const FORMAT_VERSION = 1;
/** The longest that a timer can wait. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** How one decoder is run and judged. JSON-safe, since it is stored and sent to workers. */
export interface SoakSettings {
  decoder: string;
  format: SampleFormat;
  /** `stdin`, `file`, or the name of a network transport. */
  via: string;
  /** For a network decoder whose port is fixed. */
  port?: number;
  match?: string;
  /** The frames in a source that we did not frame. */
  expectFrames?: number;
  maxLoss?: number;
  stallTimeoutS: number;
  stopAfterS?: number;
  maxGrowthMb?: number;
  maxMemoryMb?: number;
}

export interface SampleWindow {
  startSample: number;
  samples: number;
}

export interface RunSpec {
  scenario: Scenario;
  window: SampleWindow;
  settings: SoakSettings;
}

export type Verdict = 'held' | 'not-found' | 'crash' | 'early-exit' | 'hang' | 'leak' | 'loss';

export interface Failure {
  /** Where it happened, as nearly as is known. */
  sample: number;
  state: string;
  /** No sample from here on can have caused it. */
  latestSample: number;
  /** The decoder's exit status, with 128 + N for signal N. */
  status?: number;
}

export interface FrameCounts {
  /** Whether each good frame was identified by its number. */
  exact: boolean;
  /** Null where the number of frames in the signal is not known. */
  sent: number | null;
  received: number;
  lost: number | null;
  /** Of the lost, those that came after the decoder had failed. */
  unfed: number;
  duplicates: number;
  /** Frames that were reported but never sent. */
  stray: number;
  /** Dumped frames whose bytes differ from those sent. They do not count as received. */
  corrupt: number;
}

export interface StateTotals {
  state: string;
  seconds: number;
  sent: number | null;
  received: number;
}

/** The changes from one state to a better one, and the time from each until frames are steadily good. */
export interface Recovery {
  from: string;
  to: string;
  fades: number;
  /** Those not over before the weather changed again. */
  unrecovered: number;
  medianS: number | null;
  longestS: number | null;
}

/** Runs of consecutive lost frames. */
export interface Outages {
  count: number;
  longest: SampleWindow & { frames: number };
}

export interface TimeBin {
  fromS: number;
  toS: number;
  sent: number | null;
  received: number;
}

export interface Replay {
  window: SampleWindow;
  /** False when no shorter window was seen to fail in the same way, and `window` is the whole run. */
  reproduced: boolean;
  windowsTried: number;
  outOfTime: boolean;
}

export interface RunSummary {
  verdict: Verdict;
  /** One sentence. */
  reason: string;
  failure?: Failure;
  /** Absent while the search for it has not finished. */
  replay?: Replay;
  sampleRate: number;
  window: SampleWindow;
  wallS: number;
  /** Absent when the decoder's frames were not counted. */
  frames?: FrameCounts;
  byState: StateTotals[];
  recoveries: Recovery[];
  outages?: Outages;
  peakMemoryMb: number | null;
  outputBytes: number;
  notes: string[];
}

/** What the charts of one run need. Its size does not depend on the run's length. */
export interface RunDetail {
  bins: TimeBin[];
  weather: { fromS: number; toS: number; state: string }[];
  gain: { timeS: number; meanDb: number; lowestDb: number }[];
  memory: { timeS: number; megabytes: number }[];
  /** The beginning and end of what the decoder wrote. */
  output: string;
}

export interface RunOutcome {
  summary: RunSummary;
  detail: RunDetail;
}
