// What a reader should know before trusting a run's figures.
import { HAS_PROC } from '../decoder/process-tree.js';
import type { RunSummary, SoakSettings } from '../types.js';
import { plural } from '../words.js';
import { MAX_SPELLS } from './channel-log.js';

function frameNotes(
  { frames, verdict, byState }: Omit<RunSummary, 'notes'>,
  { maxLoss }: SoakSettings,
): string[] {
  if (!frames)
    return ['Frames were not counted. Give --match a pattern for the line that reports a good frame.'];
  const notes = [];
  const framed = byState.every(({ sent }) => sent !== null);
  if (frames.received === 0 && verdict === 'held' && maxLoss === undefined) {
    notes.push(
      'No good frame was seen. Check --match and --format; with --max-loss this would be a failure.',
    );
  }
  if (!frames.exact && frames.received > 0) {
    const mend = framed ? ' For exact timing, capture the frame counter in --match as (?<frame>\\d+).' : '';
    notes.push(`The timing of frames and losses is approximate, because decoders buffer.${mend}`);
  }
  const odd = [
    [frames.corrupt, 'differed from the bytes sent'],
    [frames.duplicates, 'repeated an earlier number'],
    [frames.stray, frames.exact ? 'bore a number that was not sent' : 'went beyond the number sent'],
  ] as const;
  for (const [count, what] of odd) if (count > 0) notes.push(`${plural(count, 'reported frame')} ${what}.`);
  return notes;
}

export function notesOn(
  summary: Omit<RunSummary, 'notes'>,
  settings: SoakSettings,
  { memoryJudged, spells }: { memoryJudged: boolean; spells: number },
): string[] {
  const { verdict } = summary;
  if (verdict === 'not-found') return [];
  const notes = frameNotes(summary, settings);
  if (settings.via === 'file' && verdict === 'held' && settings.maxLoss === undefined) {
    notes.push(
      'A decoder that stops early in a {file} shows only as lost frames. Set --max-loss to catch it.',
    );
  }
  if (spells >= MAX_SPELLS) notes.push(`The tables by weather cover only its first ${MAX_SPELLS} changes.`);
  if (!HAS_PROC) notes.push('Memory is watched on Linux only.');
  else if (!memoryJudged && verdict === 'held')
    notes.push('The run was too short to judge growth of memory.');
  return notes;
}
