// From a receiver's bytes to verdicts. With no format named, every format is followed until one locks.
import { FadecastError } from '../../errors.js';
import { BIT_FORMATS, type BitFormatChoice, type BitFormatName, BitReader } from './formats.js';
import type { SentSymbols } from './sent.js';
import { Tracker, type Verdicts } from './tracker.js';

/** Until a format locks, each gets this many bytes in turn, so that the wrong ones search little. */
const RACE_BYTES = 4096;
const PIECE_BYTES = 2 ** 17;

interface Candidate {
  readonly name: BitFormatName;
  readonly reader: BitReader;
  readonly tracker: Tracker;
}

export class Follower {
  byteCount = 0;
  /** Set by the first lock. */
  private winner?: Candidate;
  private candidates: Candidate[];

  constructor(sent: SentSymbols, verdicts: Verdicts, format: BitFormatChoice = 'auto', nearSymbol?: number) {
    const names = format === 'auto' ? (Object.keys(BIT_FORMATS) as BitFormatName[]) : [format];
    this.candidates = names.map((name) => {
      const aligned: Verdicts['aligned'] = (...where) => {
        this.candidates = [(this.winner = candidate)];
        verdicts.aligned(...where);
      };
      const reader = new BitReader(name, sent.points);
      const tracker = new Tracker(
        sent,
        { ...verdicts, aligned },
        { nearSymbol, maxFirstRate: reader.maxFirstRate },
      );
      const candidate: Candidate = { name, reader, tracker };
      return candidate;
    });
  }

  get format(): BitFormatName | undefined {
    return this.winner?.name;
  }

  get reachedSymbol(): number | undefined {
    return this.winner?.tracker.reachedSymbol;
  }

  push(bytes: Uint8Array): void {
    for (let first = 0; first < bytes.length;) {
      const piece = bytes.subarray(first, (first += this.winner ? PIECE_BYTES : RACE_BYTES));
      this.eachCandidate((candidate) => {
        const bits = candidate.reader.read(piece);
        if (bits && this.candidates.length > 1 && candidate.reader.isEvidentFrom(piece))
          this.candidates = [candidate];
        if (bits) return candidate.tracker.push(bits);
        this.candidates = this.candidates.filter((other) => other !== candidate);
        if (this.candidates.length === 0) throw this.misfit(candidate.name, piece.length);
      });
      this.byteCount += piece.length;
    }
  }

  finish(): void {
    this.eachCandidate(({ reader, tracker }) => {
      tracker.push(reader.end());
      tracker.finish(reader.paddingBits);
    });
  }

  private eachCandidate(act: (candidate: Candidate) => void): void {
    for (const candidate of this.candidates) if (this.candidates.includes(candidate)) act(candidate);
  }

  private misfit(name: BitFormatName, pieceBytes: number): FadecastError {
    const where = `Somewhere in bytes ${this.byteCount} to ${this.byteCount + pieceBytes}`;
    const mend = 'Name the right format, and keep the receiver’s messages out of its bits.';
    return new FadecastError(
      'BAD_BITS',
      `${where}, the receiver’s output is not ${BIT_FORMATS[name].words}. ${mend}`,
    );
  }
}
