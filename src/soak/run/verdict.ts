import { constants } from 'node:os';
import { formatTime } from '../../scenario/units.js';
import { MEGABYTE } from '../decoder/memory.js';
import type { Consumption } from '../feeds/feed.js';
import type { FrameCounts, SoakSettings, Verdict } from '../types.js';
import { percent } from '../words.js';
import type { Ending } from './watch.js';

export interface Evidence {
  ending: Ending;
  consumption: Consumption;
  /** Whether it read anything at all. */
  began: boolean;
  /** Present when memory grew steadily by more than is allowed. */
  leakedBytes?: number;
  frames?: FrameCounts;
  settings: SoakSettings;
}

/** The shell's own exit statuses. */
const NOT_RUN: Record<number, string> = {
  126: 'The decoder could not be run (status 126). Check that it is an executable file.',
  127: 'The decoder was not found (status 127). Check its name and PATH.',
};

function describeStatus(status: number): string {
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - 128);
  return signal ? `was killed by ${signal[0]}` : `exited with status ${status}`;
}

function judgeEnding({ ending, consumption, began, settings }: Evidence): [Verdict, string] | undefined {
  if (ending.kind === 'outgrew')
    return ['leak', `The decoder's memory passed the limit of ${ending.limitMb} MB.`];
  if (ending.kind === 'stalled') {
    const time = formatTime(settings.stallTimeoutS);
    if (!ending.afterEnd) return ['hang', `The decoder took no input for ${time}.`];
    return ['hang', `The decoder neither exited nor made progress for ${time} after its input was complete.`];
  }
  if (ending.kind === 'stopped') return undefined;
  if (!began && ending.status in NOT_RUN) return ['not-found', NOT_RUN[ending.status]];
  if (ending.status !== 0) return ['crash', `The decoder ${describeStatus(ending.status)}.`];
  if (consumption.short)
    return ['early-exit', 'The decoder exited with status 0 before the end of its input.'];
  return undefined;
}

/** The gravest thing that happened, and one sentence about it. */
export function judge(evidence: Evidence): [Verdict, string] {
  const { frames, leakedBytes, settings } = evidence;
  const failure = judgeEnding(evidence);
  if (failure) return failure;
  if (leakedBytes !== undefined) {
    return ['leak', `The decoder's memory grew steadily, by ${Math.round(leakedBytes / MEGABYTE)} MB.`];
  }
  if (!frames?.sent || frames.lost === null) return ['held', 'The decoder ran to the end.'];
  const share = frames.lost / frames.sent;
  const lost = `lost ${frames.lost} of ${frames.sent} frames (${percent(share)})`;
  if (settings.maxLoss === undefined) return ['held', `The decoder ran to the end and ${lost}.`];
  const limit = `the limit of ${percent(settings.maxLoss)}`;
  if (share > settings.maxLoss) return ['loss', `The decoder ${lost}, over ${limit}.`];
  return ['held', `The decoder ${lost}, within ${limit}.`];
}
