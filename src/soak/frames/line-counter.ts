// Counts the frames of a signal that we did not frame, by the lines that --match finds.
import { createHash } from 'node:crypto';
import type { LineReader } from '../decoder/output.js';
import type { RunSpec, SampleWindow } from '../types.js';
import { FrameSet } from './frame-set.js';
import { ListedGrid } from './grid.js';
import { LineMatcher } from './match.js';
import { framedReception, type Counter, type Reception } from './reception.js';
import { GuessedTally, TimedTally } from './tallies.js';

export const MAX_REFERENCE_FRAMES = 1_000_000;
/** Lines name their frames when those of the reference run all differ, and this share of ours is among them. */
const NAMING_SHARE = 0.9;

/** The frames that a decoder reported: how far it had been fed at each, and a digest of each line. */
export interface Sightings {
  samples: number[];
  lines: string[];
}

/** What makes a count of lines doubtful. */
export function lineDoubts(matcher: LineMatcher, timed: TimedTally): Pick<Reception, 'miscount' | 'notes'> {
  const status = `"${matcher.statusLine}" is a status line, not a frame. Capture its number as (?<count>\\d+), or a running total as (?<total>\\d+).`;
  return {
    miscount: matcher.uncounted > 0 ? status : undefined,
    notes: [
      matcher.statusLine !== undefined && matcher.uncounted === 0 && status,
      timed.cameAtOnce &&
        'Most frames were reported at one moment, so their weather is not known. Run the decoder with unbuffered output (stdbuf -oL, python3 -u).',
    ].filter((note) => note !== false),
  };
}

export class LineCounter implements Counter {
  readonly sightings: Sightings = { samples: [], lines: [] };
  private readonly matcher: LineMatcher;
  private readonly timed: TimedTally;

  /** `reference` is what the same decoder saw in the unfaded signal. */
  constructor(
    private readonly spec: RunSpec,
    fedSample: () => number,
    private readonly reference?: Sightings,
  ) {
    const { samples, lines } = this.sightings;
    const isKept = spec.scenario.source.type === 'file';
    const counted = (frames: number, line: string): void => {
      this.timed.add(fedSample(), frames);
      for (let left = frames; isKept && left > 0 && samples.length < MAX_REFERENCE_FRAMES; left--) {
        samples.push(fedSample());
        lines.push(createHash('sha256').update(line).digest().toString('latin1', 0, 8));
      }
    };
    this.timed = new TimedTally(spec.window);
    this.matcher = new LineMatcher(spec.settings.match!, {
      counted,
      numbered: (counter) => counted(1, `${counter}`),
    });
  }

  get progress(): Counter['progress'] {
    const most = this.reference?.samples.length ?? this.spec.settings.expectFrames ?? 0;
    return { identified: 0, unnumbered: Math.min(most, this.timed.total) };
  }

  reader(): LineReader {
    return { line: (text) => this.matcher.line(text), end() {} };
  }

  reception(counted: SampleWindow, stoppedSample: number): Reception {
    const doubts = lineDoubts(this.matcher, this.timed);
    const expected = this.reference?.samples.length ?? this.spec.settings.expectFrames ?? Infinity;
    if (this.timed.total > 2 * expected + 2 && expected < MAX_REFERENCE_FRAMES)
      doubts.miscount ??= `--match counted ${this.timed.total} frames, where ${expected} were expected. Make it find one line for each frame.`;
    if (this.reference) return { ...this.against(this.reference, counted, stoppedSample), ...doubts };
    const { total: received } = this.timed;
    const sent = this.spec.settings.expectFrames ?? null;
    const lost = sent === null ? null : Math.max(0, sent - received);
    const stray = Math.max(0, received - (sent ?? received));
    return {
      counts: { exact: false, sent, received, lost, unfed: 0, duplicates: 0, stray, corrupt: 0 },
      between: (from, to) => ({ sent: null, received: this.timed.between(from, to) }),
      ...doubts,
    };
  }

  /** Pairs each frame with one of the reference run: by its line where lines differ, and otherwise by its time. */
  private against(
    reference: Sightings,
    counted: SampleWindow,
    stoppedSample: number,
  ): Omit<Reception, 'notes'> {
    const { samples, lines } = this.sightings;
    const whole = new ListedGrid(reference.samples, this.spec.window);
    const named = new Map(reference.lines.map((line, frame) => [line, frame]));
    const frames = lines.map((line) => named.get(line)).filter((frame) => frame !== undefined);
    const byName = named.size === whole.end && frames.length >= NAMING_SHARE * lines.length;
    const guessed = new GuessedTally(whole);
    const good = byName ? new FrameSet(0, whole.end) : guessed.good;
    if (byName) frames.forEach((frame) => good.add(frame));
    else for (const sample of samples) guessed.add(whole.nearest(sample));
    return framedReception(new ListedGrid(reference.samples, counted), good, stoppedSample, {
      exact: false,
      duplicates: byName ? frames.length - good.size : 0,
      stray: byName ? lines.length - frames.length : guessed.stray,
      corrupt: 0,
    });
  }
}
