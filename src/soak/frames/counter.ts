// Accounts for the frames of a framed source: by their bytes where the decoder shows them, else by its word.
import type { Framing } from '../../sources/framings/framing.js';
import type { LineReader } from '../decoder/output.js';
import type { RunSpec, SampleWindow } from '../types.js';
import { plural } from '../words.js';
import { FrameSet } from './frame-set.js';
import type { FrameGrid } from './grid.js';
import { hexDumpReader } from './hex-dump.js';
import { LineMatcher } from './match.js';
import { lineDoubts } from './line-counter.js';
import { framedReception, type Counter, type Reception } from './reception.js';
import { FrameScanner, isOneFrame } from './scanner.js';
import { ComparedTally, GuessedTally, NumberedTally, TimedTally } from './tallies.js';

/** The frames that the two ends of a run cut may be decoded too. */
const EDGE_FRAMES = 2;

export class FrameCounter implements Counter {
  private readonly matcher?: LineMatcher;
  private readonly file: FrameScanner;
  private readonly compared: ComparedTally;
  private readonly numbered: NumberedTally;
  private readonly guessed: GuessedTally;
  private readonly timed: TimedTally;

  /** `grid` holds every frame that will be fed. `isBinary` says that frames come through `push`. */
  constructor(
    private readonly spec: RunSpec,
    private readonly framing: Framing,
    private readonly grid: FrameGrid,
    fedSample: () => number,
    private readonly isBinary: boolean,
  ) {
    const { match } = spec.settings;
    this.compared = new ComparedTally(grid, framing, fedSample);
    this.numbered = new NumberedTally(grid, framing.counterModulus, fedSample);
    this.guessed = new GuessedTally(grid);
    this.timed = new TimedTally(spec.window);
    this.file = new FrameScanner(framing, this.compared, true);
    if (match === undefined) return;
    this.matcher = new LineMatcher(match, {
      numbered: (counter) => this.numbered.add(counter),
      counted: (frames) => [this.guessed, this.timed].forEach((tally) => tally.add(fedSample(), frames)),
    });
  }

  get progress(): Counter['progress'] {
    return {
      identified: this.compared.good.size + this.numbered.good.size,
      unnumbered: this.guessed.good.size,
    };
  }

  push(bytes: Buffer): void {
    this.file.push(bytes);
  }

  finish(): void {
    this.file.end();
  }

  reader(): LineReader {
    const { framing, matcher } = this;
    // Dumps would show the same frames again.
    if (this.isBinary) return { line: (text) => matcher?.line(text), end() {} };
    const dumps = hexDumpReader(
      () => new FrameScanner(framing, this.compared, false),
      (bytes) =>
        isOneFrame(framing, bytes.length) ||
        this.compared.beginsAt(bytes, bytes.indexOf(framing.marker) === 0 ? framing.marker.length : 0),
    );
    return {
      line: (text) => [dumps, matcher].forEach((reader) => reader?.line(text)),
      end: () => dumps.end(),
    };
  }

  reception(counted: SampleWindow, stoppedSample: number): Reception {
    const { compared, numbered, guessed, matcher } = this;
    const { maxLoss, framesFile, adapted } = this.spec.settings;
    const grid = this.grid.within(counted);
    const byBytes = this.goesByBytes();
    const byLines = !byBytes && !matcher!.readsNumbers;
    const good = byBytes ? compared.good : this.vouchedFor(byLines ? guessed.good : numbered.good);
    const verified = Math.max(0, compared.good.count(grid.first, grid.end) - compared.cutShort);
    const spoilt = FrameSet.combine(compared.spoilt, good, (wasSpoilt, isGood) => wasSpoilt & ~isGood);
    const reception = framedReception(grid, good, stoppedSample, {
      exact: !byLines,
      duplicates: Math.max(compared.duplicates, numbered.duplicates),
      stray: byLines ? guessed.stray : Math.max(compared.stray, numbered.stray),
      corrupt: compared.corrupt,
      lostToCorruption: spoilt.count(grid.first, grid.end),
      verified,
    });
    const wrong = compared.firstWrong ?? numbered.firstWrong;
    const doubts = byLines ? lineDoubts(matcher!, this.timed) : { notes: [] };
    const surplus = `--match counted ${this.timed.total} frames, and only ${this.grid.end - this.grid.first} were sent.`;
    return {
      ...reception,
      isSilent:
        grid.end === grid.first ||
        (compared.reports === 0 && (matcher ?? maxLoss ?? framesFile ?? adapted) === undefined),
      miscount: doubts.miscount ?? (byLines && guessed.stray > EDGE_FRAMES ? surplus : undefined),
      wrongSample: wrong === undefined ? undefined : this.grid.startOf(wrong),
      notes: [...doubts.notes, ...this.notes(reception.counts.received, verified, byBytes)],
    };
  }

  /** Bytes outrank a decoder's word, unless it has dumped only a few frames, and those rightly. */
  private goesByBytes(): boolean {
    const { compared, matcher } = this;
    if (!matcher || this.isBinary) return true;
    if (compared.reports === 0) return false;
    const isFaulty = compared.corrupt + compared.duplicates + compared.stray > 0;
    return (isFaulty && !matcher.readsNumbers) || 2 * compared.reports >= this.claims();
  }

  private claims(): number {
    return this.numbered.reports + this.timed.total;
  }

  /** The few frames that were dumped are judged by their bytes, whatever a line says of them. */
  private vouchedFor(claimed: FrameSet): FrameSet {
    if (!this.matcher!.readsNumbers) return claimed;
    const unspoilt = FrameSet.combine(claimed, this.compared.spoilt, (named, spoilt) => named & ~spoilt);
    return FrameSet.combine(unspoilt, this.compared.good, (named, dumped) => named | dumped);
  }

  private notes(received: number, verified: number, byBytes: boolean): string[] {
    const { reports, cutShort } = this.compared;
    const unshown = this.claims() - reports;
    return [
      byBytes &&
        unshown > 0 &&
        `${plural(unshown, 'frame')} that --match reported came with no bytes, and counted as lost.`,
      cutShort > 0 &&
        `The dumps of ${plural(cutShort, 'frame')} were cut short, and compared as far as they went.`,
      !byBytes &&
        received > verified &&
        `The bytes of ${plural(received - verified, 'good frame')} were not compared. Dump them in hex, or use --frames-file.`,
    ].filter((note) => note !== false);
  }
}
