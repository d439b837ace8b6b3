import type { Emulator } from '../../emulator/types.js';
import type { DecoderInput } from '../decoder/decoder.js';
import type { Sandbox } from '../decoder/sandbox.js';
import type { ChannelLog } from '../run/channel-log.js';
import type { RunSpec } from '../types.js';

export interface FeedContext {
  /** Its window is all that is fed, with any tail. */
  spec: RunSpec;
  emulator: Emulator;
  sandbox: Sandbox;
  signal: AbortSignal;
  /** The feed shows it every block and change of weather. */
  channel: ChannelLog;
}

export interface FeedStatus {
  /** Changes whenever the decoder takes input. */
  progress: number;
  /** Whether we are waiting for the decoder, and not it for us. */
  waiting: boolean;
  /** Whether all of the signal has been handed over. */
  ended: boolean;
}

export interface Consumption {
  /** How far the decoder read, as nearly as is known. */
  sample: number;
  /** It cannot have seen this sample or any later one. */
  latestSample: number;
  /** Whether it is known to have left input unread. */
  short: boolean;
  notes?: string[];
}

/** One way of bringing the signal to a decoder. */
export interface Feed {
  readonly placeholders: Record<string, string | number>;
  readonly stdin: DecoderInput;
  /** Rejects if the signal cannot be made. */
  readonly done: Promise<void>;
  /** How far the signal has been handed over. */
  sample(): number;
  /** Called at each look at the decoder, with its processes. */
  poll(pids: readonly number[]): FeedStatus;
  /** Called once the decoder has gone. */
  close(): Promise<Consumption>;
}
