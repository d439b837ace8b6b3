// What a line that --match finds says about frames.
import { FadecastError, messageOf } from '../../errors.js';

/** Takes Python's `(?P<name>…)` and a leading `(?i)` too. */
export function compilePattern(source: string, flag = '--match'): RegExp {
  const anyCase = source.startsWith('(?i)');
  try {
    return new RegExp(source.slice(anyCase ? 4 : 0).replace(/(?<!\\)\(\?P</g, '(?<'), anyCase ? 'gi' : 'g');
  } catch (error) {
    throw new FadecastError(
      'BAD_MATCH',
      `${flag}: ${messageOf(error)}. Put \\ before a literal ( [ * + or ?.`,
    );
  }
}

/** A number of frames, as in `packets: 56`, `frames_ok=0` or `0 frames`. */
const NOUN = '(?:packet|pkt|frame|cadu|vcdu|message)s';
const TALLY = new RegExp(
  `${NOUN}(?:[ _]?(?:ok|good|received|decoded))? *[:=] *(\\d+)|(?<![\\w.])(\\d+) +(?:good +)?${NOUN}`,
  'gi',
);

export interface MatchSink {
  /** A frame by its counter, which is NaN if it cannot be read. */
  numbered(counter: number): void;
  counted(frames: number, line: string): void;
}

export class LineMatcher {
  /** Whether the pattern captures frames' counters. */
  readonly readsNumbers: boolean;
  /** Lines that gave a number of frames above 0 which the pattern does not capture, so that it is not known. */
  uncounted = 0;
  /** The first line that was passed over as a status line. */
  statusLine?: string;
  private readonly pattern: RegExp;
  private readonly readsCounts: boolean;
  private total = 0;

  constructor(
    source: string,
    private readonly sink: MatchSink,
  ) {
    this.pattern = compilePattern(source);
    this.readsNumbers = /\(\?<frame(Hex)?>/.test(this.pattern.source);
    this.readsCounts = /\(\?<(count|total)>/.test(this.pattern.source);
  }

  line(text: string): void {
    if (text.search(this.pattern) < 0) return;
    for (const match of text.matchAll(this.pattern)) {
      const { frame, frameHex, count, total } = match.groups ?? {};
      if (this.readsNumbers) {
        const hex = frameHex?.replace(/^(0x)?/i, '0x').replaceAll(' ', '');
        this.sink.numbered(Number(hex || frame || NaN));
      } else if (this.readsCounts) this.addCount(Number(count ?? total), count === undefined, text);
      else return this.addLine(text, match.index, match.index + match[0].length);
    }
  }

  private addCount(value: number, isTotal: boolean, text: string): void {
    if (!Number.isSafeInteger(value) || value < 0) return;
    // A total that falls has begun again.
    const frames = isTotal && value >= this.total ? value - this.total : value;
    this.total = value;
    if (frames > 0) this.sink.counted(frames, text);
  }

  /** A line with a tally stands for one frame only if the tally has risen by one. */
  private addLine(text: string, from: number, to: number): void {
    const tally = [...text.matchAll(TALLY)].find(
      ({ index, 0: words }) => index < to && index + words.length > from,
    );
    if (!tally) return this.sink.counted(1, text);
    const value = Number(tally[1] ?? tally[2]);
    if (value === this.total + 1) this.sink.counted(1, text);
    else {
      this.statusLine ??= text.slice(0, 200);
      if (value > 0) this.uncounted++;
    }
    this.total = value;
  }
}
