import type { Pace } from '../emulator/types.js';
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
  /** `decoder` then names an adapter, with any further arguments for its program. */
  adapted?: true;
  /** Where the decoder writes binary frames; `-` is stdout. */
  framesFile?: string;
  allowCorrupt?: true;
  pace?: Pace;
  /** Frames in this much of the run's beginning are not counted. */
  leadInS?: number;
  /** Signal that follows the run, so that the decoder gives up the frames that it holds. */
  tailS?: number;
  /** Each is EVENT=REGEX. */
  events?: string[];
  /** The form of the bits that the decoder writes to stdout. */
  bits?: string;
  maxBer?: number;
}

export interface SampleWindow {
  startSample: number;
  samples: number;
}

export const endOf = ({ startSample, samples }: SampleWindow): number => startSample + samples;

export interface RunSpec {
  scenario: Scenario;
  window: SampleWindow;
  settings: SoakSettings;
  /** That make the signal. They change no result. */
  threads?: number | 'auto';
  /** Whether a report will show them. */
  keepsPictures?: boolean;
}

export type Verdict =
  | 'held'
  | 'not-found'
  | 'crash'
  | 'early-exit'
  | 'hang'
  | 'leak'
  | 'corrupt'
  | 'miscount'
  | 'loss'
  | 'no-frames'
  | 'errors'
  | 'no-lock';

/** Whether the decoder ran well, but got too little of the signal. */
export const isShortfall = (verdict: Verdict): boolean =>
  ['loss', 'no-frames', 'errors', 'no-lock'].includes(verdict);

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
  /** Frames that the decoder gave with other bytes than were sent. They do not count as received. */
  corrupt: number;
  /** Of the lost, those that the decoder gave, but only corrupt. */
  lostToCorruption?: number;
  /** Of the received, those whose every byte was compared. */
  verified?: number;
}

/** The score of a decoder that writes bits. */
export interface BitCounts {
  sentBits: number;
  /** Those that it gave while in lock, and the wrong ones among them. */
  bits: number;
  errors: number;
  slips: number;
}

export interface StateTotals {
  /** A state's name, or for the ramps between two states "rain → clear". */
  state: string;
  ramp?: true;
  seconds: number;
  sent: number | null;
  /** For a decoder that writes bits, this and `sent` count bits, and a bit out of lock counts as half right. */
  received: number;
}

/** The frames that met a fault, with the rest of each outage that began there. */
export interface FaultTotals {
  /** Faults that met the same frames are joined by " + ". Null holds the frames that met none. */
  fault: string | null;
  sent: number;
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
  bits?: BitCounts;
  /** In place of `frames` when a framed run showed none: its figures, should another run show that it could have. */
  ifCounted?: Pick<RunSummary, 'frames' | 'byState' | 'byFault'>;
  byState: StateTotals[];
  /** Present when a fault was active. */
  byFault?: FaultTotals[];
  /** The scenario's live changes, when the decoder's output has added events to them. */
  changes?: Scenario['changes'];
  recoveries: Recovery[];
  outages?: Outages;
  peakMemoryMb: number | null;
  outputBytes: number;
  notes: string[];
}

/** What the charts of one run need. Its size does not depend on the run's length. */
export interface RunDetail {
  bins: TimeBin[];
  weather: { fromS: number; toS: number; state: string; ramp?: true }[];
  faults?: { fromS: number; toS: number; fault: string }[];
  gain: { timeS: number; meanDb: number; lowestDb: number }[];
  memory: { timeS: number; megabytes: number }[];
  /** The beginning and end of what the decoder wrote. */
  output: string;
  /** The picture as sent, then the decoder's. Each `png` is in base 64. */
  pictures?: { caption: string; png: string }[];
}

export interface RunOutcome {
  summary: RunSummary;
  detail: RunDetail;
}
