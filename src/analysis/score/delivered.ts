// The symbols that reach the receiver: those sent, less those that a drop cuts out. They are numbered without gaps.
import type { Emulator } from '../../emulator/types.js';
import { DROP_NAMES } from '../../faults/drops.js';
import { faultSpans } from '../../faults/report.js';
import { type SentSymbols, symbolFrom } from './sent.js';

/** Cuts are looked up this many samples at a time, and this many symbols ahead of need. */
const WINDOW_SAMPLES = 2 ** 22;
const AHEAD_SYMBOLS = 2 ** 16;

export class DeliveredSymbols implements SentSymbols {
  readonly bitsPerSymbol: number;
  readonly points: SentSymbols['points'];
  readonly firstSymbol: number;
  /** From the delivered symbol `at` on, the sent ones are `skipped` further on. */
  private readonly cuts = [{ at: -Infinity, skipped: 0 }];
  private knownSample: number;
  private knownSymbol = -1;

  constructor(
    private readonly emulator: Emulator,
    private readonly sent: SentSymbols,
  ) {
    ({ bitsPerSymbol: this.bitsPerSymbol, points: this.points, firstSymbol: this.firstSymbol } = sent);
    this.knownSample = emulator.startSample;
    this.lookUpTo(sent.firstSymbol);
  }

  /** It falls as more cuts are found, and is exact before it is reached. */
  get endSymbol(): number {
    return this.sent.endSymbol - this.cuts.at(-1)!.skipped;
  }

  /** Which symbol of those sent a delivered one is, and the delivered one at which the next cut falls. */
  locate(symbol: number): { sentSymbol: number; nextCut: number } {
    const { cuts } = this;
    this.lookUpTo(symbol);
    let [low, high] = [0, cuts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (cuts[middle].at <= symbol) low = middle;
      else high = middle;
    }
    return { sentSymbol: symbol + cuts[low].skipped, nextCut: cuts[high]?.at ?? this.knownSymbol };
  }

  labels(first: number, count: number): Uint8Array {
    let whole: Uint8Array | undefined;
    for (let done = 0; done < count;) {
      const { sentSymbol, nextCut } = this.locate(first + done);
      const piece = this.sent.labels(sentSymbol, Math.min(count - done, nextCut - first - done));
      if (piece.length === count) return piece;
      (whole ??= new Uint8Array(count)).set(piece, done);
      done += piece.length;
    }
    return whole ?? new Uint8Array(0);
  }

  private lookUpTo(symbol: number): void {
    const { emulator, cuts } = this;
    while (this.knownSymbol <= symbol + AHEAD_SYMBOLS) {
      const to = Math.min(emulator.endSample, this.knownSample + WINDOW_SAMPLES);
      for (const span of faultSpans(emulator.scenario, this.knownSample, to)) {
        if (span.kind !== 'drop' || span.name !== DROP_NAMES.cut) continue;
        const [first, end, { skipped }] = [
          symbolFrom(emulator, span.from),
          symbolFrom(emulator, span.to),
          cuts.at(-1)!,
        ];
        if (end > first) cuts.push({ at: first - skipped, skipped: skipped + end - first });
      }
      this.knownSample = to;
      this.knownSymbol =
        to === emulator.endSample ? Infinity : symbolFrom(emulator, to) - cuts.at(-1)!.skipped;
    }
  }
}
