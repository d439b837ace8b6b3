// What a reader should know before trusting a run's figures.
import { HAS_PROC } from '../decoder/process-tree.js';
import type { RunSummary, SoakSettings } from '../types.js';
import { MAX_SPELLS } from './channel-log.js';

function frameNotes(
  { frames, bits, ifCounted, verdict }: Omit<RunSummary, 'notes'>,
  { allowCorrupt }: SoakSettings,
): string[] {
  if (bits) return [];
  if (!frames) {
    const dumps = ifCounted ? 'dump each frame in hex, or add --frames-file or ' : 'add --bits, or ';
    return [
      `Frames were not counted. To judge the decoder, ${dumps}--match with a pattern for the line of a good frame.`,
    ];
  }
  const notes = [];
  if (!frames.exact && frames.received > 0) {
    const mend =
      frames.verified === undefined
        ? ''
        : ' For exact timing, capture the frame counter in --match as (?<frame>\\d+).';
    notes.push(`The timing of frames and losses is approximate, because decoders buffer.${mend}`);
  }
  if (allowCorrupt && frames.corrupt > 0 && verdict === 'held')
    notes.push('The decoder may pass on frames that it cannot correct, so those count only as lost.');
  return notes;
}

export function notesOn(
  summary: Omit<RunSummary, 'notes'>,
  settings: SoakSettings,
  { memoryJudged, spells, lostAtEnd }: { memoryJudged: boolean; spells: number; lostAtEnd: number },
): string[] {
  const { verdict } = summary;
  if (verdict === 'not-found') return [];
  const notes = frameNotes(summary, settings);
  if (
    settings.via === 'file' &&
    verdict === 'held' &&
    settings.maxLoss === undefined &&
    !settings.adapted &&
    !settings.bits
  ) {
    notes.push(
      'A decoder that stops early in a {file} shows only as lost frames. Set --max-loss to catch it.',
    );
  }
  if (lostAtEnd > 1 && summary.frames?.exact && ['held', 'loss'].includes(verdict))
    notes.push(
      'The run ended in an outage. If the decoder drops the end of its input, give it a longer --tail.',
    );
  if (spells >= MAX_SPELLS) notes.push(`The tables by weather cover only its first ${MAX_SPELLS} changes.`);
  if (!HAS_PROC) notes.push('Memory is watched on Linux only.');
  else if (!memoryJudged && verdict === 'held')
    notes.push('The run was too short to judge growth of memory.');
  return notes;
}
