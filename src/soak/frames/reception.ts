// What a counter knows at the end of a run.
import type { LineReader } from '../decoder/output.js';
import type { BitCounts, FrameCounts, SampleWindow } from '../types.js';
import type { FrameSet } from './frame-set.js';
import type { Grid } from './grid.js';

export interface Reception {
  counts: FrameCounts;
  /** For a decoder that writes bits. `counts` and `between` are then of bits. */
  bits?: BitCounts;
  /** Which frames arrived, exactly or by guess. */
  framed?: { grid: Grid; good: FrameSet };
  /** The same for bits: the short slots of the run in which the decoder was in lock. */
  slots?: { grid: Grid; good: FrameSet };
  between(fromSample: number, toSample: number): { sent: number | null; received: number };
  /** Nothing was asked for and nothing was shown, so the decoder may not be one that shows its frames. */
  isSilent?: boolean;
  /** Why the count cannot be trusted. */
  miscount?: string;
  /** Where the first wrong frame began, or where bits went wrong most. */
  wrongSample?: number;
  notes: string[];
}

export interface Counter {
  /** Frames known by their numbers or bytes, and frames known only by a line. Neither passes the number sent. */
  readonly progress: { identified: number; unnumbered: number };
  /** A reader for one of the decoder's streams of text. */
  reader(): LineReader;
  /** Takes the decoder's binary output. */
  push?(bytes: Buffer): void | Promise<void>;
  /** Called once the decoder's output has ended. */
  finish?(): void | Promise<void>;
  /** The frames in `counted`. Those that end after `stoppedSample` were never fed. */
  reception(counted: SampleWindow, stoppedSample: number): Reception;
}

/** The reception of the frames of `grid`, of which `good` arrived. */
export function framedReception(
  grid: Grid,
  good: FrameSet,
  stoppedSample: number,
  odd: Omit<FrameCounts, 'sent' | 'received' | 'lost' | 'unfed'>,
): Omit<Reception, 'notes'> {
  const firstUnfed = grid.frameFrom(stoppedSample);
  const [sent, received] = [grid.end - grid.first, good.count(grid.first, grid.end)];
  const unfed = grid.end - firstUnfed - good.count(firstUnfed, grid.end);
  return {
    counts: { sent, received, lost: sent - received, unfed, ...odd },
    framed: { grid, good },
    between(fromSample, toSample) {
      const [from, to] = [grid.frameFrom(fromSample), grid.frameFrom(toSample)];
      const fed = Math.max(0, Math.min(to, firstUnfed) - from);
      return { sent: fed + good.count(Math.max(from, firstUnfed), to), received: good.count(from, to) };
    },
  };
}
