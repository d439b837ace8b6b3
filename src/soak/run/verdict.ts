import { constants } from 'node:os';
import { formatTime } from '../../scenario/units.js';
import { MEGABYTE } from '../decoder/memory.js';
import type { Consumption } from '../feeds/feed.js';
import type { Reception } from '../frames/reception.js';
import type { BitCounts, FrameCounts, SoakSettings, Verdict } from '../types.js';
import { describeBits, errorRate, judgedErrorRate, NOT_CHECKED, percent, plural } from '../words.js';
import type { Ending } from './watch.js';

export interface Evidence {
  ending: Ending;
  consumption: Consumption;
  /** Whether it read anything at all. */
  began: boolean;
  /** Present when memory grew steadily by more than is allowed. */
  leakedBytes?: number;
  reception?: Reception;
  settings: SoakSettings;
}

export const NO_FRAME_CAUSES =
  'The signal may be too weak; the decoder may expect another sample rate, --format or coding; or its frames may not fit --match, a hex dump or --frames-file.';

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
  if (ending.kind === 'stopped') {
    if (!ending.chattering) return undefined;
    const time = formatTime(settings.stallTimeoutS);
    return [
      'miscount',
      `--match still found lines ${time} after the end of the signal. Make it pass over status lines, or raise --stall-timeout.`,
    ];
  }
  if (!began && ending.status in NOT_RUN) return ['not-found', NOT_RUN[ending.status]];
  if (ending.status !== 0) return ['crash', `The decoder ${describeStatus(ending.status)}.`];
  if (consumption.short)
    return ['early-exit', 'The decoder exited with status 0 before the end of its input.'];
  return undefined;
}

function judgeBits(bits: BitCounts, { maxBer }: SoakSettings): [Verdict, string] {
  const said = `The decoder ${describeBits(bits)}`;
  if (bits.bits === 0) {
    const causes =
      'The signal may be too weak, the decoder may expect another sample rate or --format, or --bits may name the wrong form.';
    return ['no-lock', `${said}. ${causes}`];
  }
  if (maxBer === undefined) return ['held', `${said}.`];
  const isOver = judgedErrorRate(bits) > maxBer;
  return [
    isOver ? 'errors' : 'held',
    `${said}, ${isOver ? 'over' : 'within'} the limit of ${errorRate(maxBer)}.`,
  ];
}

function judgeFrames({ sent, received, lost }: FrameCounts, { maxLoss }: SoakSettings): [Verdict, string] {
  const isOver = maxLoss !== undefined && sent && lost! / sent > maxLoss;
  if (received === 0 && !isOver)
    return [
      'no-frames',
      `The decoder gave no good frame${sent ? ` of the ${sent} sent` : ''}. ${NO_FRAME_CAUSES}`,
    ];
  if (!sent) return ['held', `The decoder ran to the end and reported ${plural(received, 'frame')}.`];
  const loss = `lost ${lost} of ${sent} frames (${percent(lost! / sent)})`;
  if (maxLoss === undefined) return ['held', `The decoder ran to the end and ${loss}.`];
  const limit = `the limit of ${percent(maxLoss)}`;
  if (!isOver) return ['held', `The decoder ${loss}, within ${limit}.`];
  return ['loss', `The decoder ${loss}, over ${limit}.${received === 0 ? ` ${NO_FRAME_CAUSES}` : ''}`];
}

/** The gravest thing that happened, and a sentence or two about it. */
export function judge(evidence: Evidence): [Verdict, string] {
  const { reception, leakedBytes, settings } = evidence;
  const failure = judgeEnding(evidence);
  if (failure) return failure;
  if (leakedBytes !== undefined) {
    return ['leak', `The decoder's memory grew steadily, by ${Math.round(leakedBytes / MEGABYTE)} MB.`];
  }
  if (reception?.bits) return judgeBits(reception.bits, settings);
  if (!reception || reception.isSilent) return ['held', `The decoder ${NOT_CHECKED}.`];
  const { counts, miscount } = reception;
  const wrong = counts.corrupt + (counts.exact ? counts.stray : 0);
  if (wrong > 0 && !settings.allowCorrupt) {
    const mend = 'Add --allow-corrupt if it is meant to pass on frames that it cannot correct.';
    return [
      'corrupt',
      `The decoder gave ${plural(wrong, 'frame')} with wrong bytes or a wrong number, and lost ${counts.lost} of ${counts.sent}. ${mend}`,
    ];
  }
  if (miscount) return ['miscount', miscount];
  return judgeFrames(counts, settings);
}
