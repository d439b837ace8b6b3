// Counts the good frames in a decoder's output.
import { readFileSync } from 'node:fs';
import { FadecastError, messageOf } from '../../errors.js';
import { FRAME_ID, numberedFrames, payloadKey, type Frames } from '../../sources/ccsds/frames.js';
import type { LineReader } from '../decoder/output.js';
import type { FrameCounts, RunSpec } from '../types.js';
import type { FrameSet } from './frame-set.js';
import { frameGridOf, type FrameGrid } from './grid.js';
import { hexDumpReader } from './hex-dump.js';
import { GuessedTally, NumberedTally, TimedTally } from './tallies.js';

/** Takes Python's `(?P<name>…)` and a leading `(?i)` too. */
export function compileMatch(source: string): RegExp {
  const anyCase = source.startsWith('(?i)');
  try {
    return new RegExp(source.slice(anyCase ? 4 : 0).replace(/(?<!\\)\(\?P</g, '(?<'), anyCase ? 'gi' : 'g');
  } catch (error) {
    throw new FadecastError(
      'BAD_MATCH',
      `--match: ${messageOf(error)}. Put \\ before a literal ( [ * + or ?.`,
    );
  }
}

/** The frames in the signal, where we made them. */
interface SentFrames {
  grid: FrameGrid;
  frames: Frames;
}

function sentFrames({ scenario, window }: RunSpec): SentFrames | undefined {
  const grid = frameGridOf(scenario, window);
  if (!grid) return undefined;
  const { interleave, payload: path } = scenario.source.framing!;
  const payload = path === undefined ? undefined : readFileSync(path);
  return { grid, frames: numberedFrames(interleave, { key: payloadKey(scenario.seed), payload }) };
}

export interface Reception {
  counts: FrameCounts;
  /** Which frames arrived, exactly or by guess. */
  framed?: { grid: FrameGrid; good: FrameSet };
  between(fromSample: number, toSample: number): { sent: number | null; received: number };
}

export class FrameCounter {
  private readonly sent?: SentFrames;
  private readonly pattern?: RegExp;
  private readonly byGroup: boolean;
  private readonly timed: TimedTally;
  private readonly numbered?: NumberedTally;
  private readonly guessed?: GuessedTally;

  constructor(
    private readonly spec: RunSpec,
    private readonly fedSample: () => number,
  ) {
    const sent = (this.sent = sentFrames(spec));
    this.pattern = spec.settings.match === undefined ? undefined : compileMatch(spec.settings.match);
    this.byGroup = /\(\?<frame(Hex)?>/.test(this.pattern?.source ?? '');
    this.timed = new TimedTally(spec.window);
    this.numbered = sent && new NumberedTally(sent.grid);
    this.guessed = sent && new GuessedTally(sent.grid);
  }

  /** Rises with each new frame, and no further than the number sent. */
  get progress(): number {
    return (this.numbered?.good.size ?? 0) + (this.guessed?.good.size ?? 0);
  }

  /** A reader for one of the decoder's streams. */
  reader(): LineReader {
    const { sent, pattern } = this;
    const dumps =
      sent && !this.byGroup
        ? hexDumpReader(sent.frames.frameBytes, (bytes) => this.dumped(bytes))
        : undefined;
    return {
      line: (text) => {
        dumps?.line(text);
        if (!pattern || text.search(pattern) < 0) return;
        if (!this.byGroup) return this.matched();
        for (const { groups } of text.matchAll(pattern)) this.matched(groups!.frame, groups!.frameHex);
      },
      end: () => dumps?.end(),
    };
  }

  /** Undefined if there was no way to count. Frames that end after `stoppedSample` were never fed. */
  reception(stoppedSample: number): Reception | undefined {
    const { sent, numbered, guessed, timed } = this;
    if (!sent || !numbered || !guessed) return this.pattern && this.unframedReception();
    if (!this.pattern && numbered.reports === 0 && this.spec.settings.maxLoss === undefined) return undefined;
    // Dumps stand for the matches only if there is one for each; the last may have been cut off.
    const dumpsAgree = numbered.reports >= Math.max(1, timed.total - 1) && numbered.good.size <= timed.total;
    const exact = this.byGroup || !this.pattern || dumpsAgree;
    const { good, stray } = exact ? numbered : guessed;
    const { grid } = sent;
    const firstUnfed = grid.frameFrom(stoppedSample);
    return {
      counts: {
        exact,
        sent: grid.end - grid.first,
        received: good.size,
        lost: grid.end - grid.first - good.size,
        unfed: grid.end - firstUnfed - good.count(firstUnfed, grid.end),
        duplicates: exact ? numbered.duplicates : 0,
        stray,
        corrupt: numbered.corrupt,
      },
      framed: { grid, good },
      between(fromSample, toSample) {
        const [from, to] = [grid.frameFrom(fromSample), grid.frameFrom(toSample)];
        const received = good.count(from, to);
        const fed = Math.max(0, Math.min(to, firstUnfed) - from);
        return { sent: fed + good.count(Math.max(from, firstUnfed), to), received };
      },
    };
  }

  private unframedReception(): Reception {
    const { total: received } = this.timed;
    const sent = this.spec.settings.expectFrames ?? null;
    const lost = sent === null ? null : Math.max(0, sent - received);
    const stray = Math.max(0, received - (sent ?? received));
    return {
      counts: { exact: false, sent, received, lost, unfed: 0, duplicates: 0, stray, corrupt: 0 },
      between: (from, to) => ({ sent: null, received: this.timed.between(from, to) }),
    };
  }

  private matched(decimal?: string, hex?: string): void {
    const fed = this.fedSample();
    this.timed.add(fed);
    if (!this.byGroup) this.guessed?.add(fed);
    else
      this.numbered?.add(
        Number(hex ? hex.replace(/^(0x)?/i, '0x').replaceAll(' ', '') : decimal || NaN),
        fed,
      );
  }

  private dumped(bytes: Buffer): void {
    const isIntact = (frame: number): boolean =>
      bytes.equals(this.sent!.frames.frame(frame).subarray(0, bytes.length));
    this.numbered!.add(bytes.readUIntBE(FRAME_ID.length, 3), this.fedSample(), isIntact);
  }
}
