// Follows a receiver's bits along the sent ones, through cycle slips, symbol slips and losses of lock. Its verdicts
// come in the order sent, a little behind the bits, and do not depend on how the bits are cut into pieces.
import { leastWrongRate } from './ambiguity.js';
import { type Alignment, Comparer, type Match, NEAR_SYMBOLS } from './comparer.js';
import { HISTORY_BITS, Hunt, WINDOW_BITS } from './hunt.js';
import type { SentSymbols } from './sent.js';

export interface Verdicts {
  /** For each symbol from `firstSymbol` on, the bits that were wrong. No symbol comes twice. */
  compared(firstSymbol: number, wrongBits: Uint8Array): void;
  /** Lock is gained at `symbol`, or goes on there in another way. `before` is absent the first time. */
  aligned(symbol: number, alignment: Alignment, before?: Alignment): void;
  lost(symbol: number): void;
}

/** Lock is lost when the errors have run this many ahead of this rate. Noise takes about 400 bits to do that. */
const LOSS = { rate: 0.4, errors: 40 };
/** A slip must save this many errors in a window. */
const SLIP_ERRORS = 24;
/** Noise that is shorter than this counts as errors. */
export const MIN_OUTAGE_BITS = 128;
const MAX_UNSETTLED_WINDOWS = 256;

interface Lock {
  readonly alignment: Alignment;
  /** The end of the match that began it. */
  readonly anchor: number;
  /** Verdicts have been given before this symbol, can be given before `safe`, and are in doubt before `cursor`. */
  settled: number;
  safe: number;
  cursor: number;
  /** Page's cumulative sum of the errors over LOSS.rate. */
  excess: number;
  rate: number;
}

export class Tracker {
  private readonly bits: Comparer;
  private readonly windowSymbols: number;
  private readonly suspectRate: number;
  /** The present lock or, during a hunt, the last. */
  private lock?: Lock;
  private hunt?: Hunt;

  constructor(
    sent: SentSymbols,
    private readonly verdicts: Verdicts,
    { nearSymbol = sent.firstSymbol, maxFirstRate = 1 }: { nearSymbol?: number; maxFirstRate?: number },
  ) {
    const bits = (this.bits = new Comparer(sent));
    this.windowSymbols = Math.ceil(WINDOW_BITS / sent.bitsPerSymbol);
    this.suspectRate = 0.6 * leastWrongRate(bits.turns);
    const guess = { origin: -nearSymbol * sent.bitsPerSymbol, turn: bits.turns[0] };
    this.hunt = new Hunt(bits, guess, nearSymbol, { maxRate: maxFirstRate });
  }

  /** The symbol after the receiver's last bit, by the last alignment. It may lie past the end of the run. */
  get reachedSymbol(): number {
    const { origin } = this.lock?.alignment ?? this.hunt!.guess;
    return Math.floor((this.bits.received.length - origin) / this.bits.bitsPerSymbol);
  }

  /** Takes bytes of 0 or 1. */
  push(more: Uint8Array): void {
    const { bits } = this;
    bits.received.push(more);
    this.advance(false);
    const { lock, hunt } = this;
    const oldest = bits.received.length - HISTORY_BITS;
    if (lock && (hunt || lock.cursor + this.windowSymbols > bits.sent.endSymbol)) {
      if (bits.positionOf(lock.alignment, lock.settled) >= oldest) return;
      this.close(lock, hunt ? lock.cursor : bits.endOf(lock.alignment));
    } else if (lock) {
      this.settle(lock, lock.safe);
      return bits.received.forgetBefore(bits.positionOf(lock.alignment, lock.settled - NEAR_SYMBOLS));
    }
    bits.received.forgetBefore(oldest);
  }

  /** The last `paddingBits` may only be filling a byte, and count only if they are right. */
  finish(paddingBits = 0): void {
    const { bits } = this;
    this.advance(true);
    if (!this.lock) return;
    if (this.hunt) return this.close(this.lock, this.lock.cursor);
    const lastWindow = bits.endOf(this.lock.alignment) - this.windowSymbols;
    if (lastWindow >= this.lock.settled) this.slipWithin(this.lock, lastWindow);
    const { alignment, settled } = this.lock;
    const end = bits.endOf(alignment);
    const unpadded = Math.floor((bits.received.length - paddingBits - alignment.origin) / bits.bitsPerSymbol);
    const isPadded = unpadded >= settled && unpadded < end && bits.match(alignment, unpadded, end).errors > 0;
    this.close(this.lock, isPadded ? unpadded : end);
  }

  private advance(isOver: boolean): void {
    const { bits, windowSymbols } = this;
    for (;;) {
      if (this.hunt) {
        const match = this.hunt.next(isOver);
        if (!match) return;
        this.join(match);
      }
      const lock = this.lock!;
      const end = lock.cursor + windowSymbols;
      if (end > bits.sent.endSymbol || end + (isOver ? 0 : NEAR_SYMBOLS) > this.reachedSymbol) return;
      this.follow(lock);
    }
  }

  private follow(lock: Lock): void {
    const { bits, windowSymbols } = this;
    const match = this.slipWithin(lock, lock.cursor);
    if (!match) return;
    const rate = bits.rateOf(match);
    lock.excess = Math.max(0, lock.excess + (rate - LOSS.rate) * WINDOW_BITS);
    if (lock.excess === 0) lock.rate += (rate - lock.rate) / 4;
    const doubtfulWindows = lock.excess === 0 ? 2 : MAX_UNSETTLED_WINDOWS;
    lock.safe = Math.max(lock.safe, lock.cursor - doubtfulWindows * windowSymbols);
    if (lock.excess <= LOSS.errors) return;
    this.settle(lock, lock.safe);
    const end = bits.edge(lock.alignment, lock.settled, lock.cursor, lock.rate);
    // The hunt begins past this lock's own match, or it could find that again for ever.
    this.hunt = new Hunt(bits, lock.alignment, Math.max(end, lock.anchor));
    this.verdicts.lost(end);
  }

  /** Moves on over the window at `first`. Returns how it matched, unless another alignment took over in it. */
  private slipWithin(lock: Lock, first: number): Match | undefined {
    const { bits } = this;
    const match = bits.match(lock.alignment, first, (lock.cursor = first + this.windowSymbols));
    const rival = bits.rateOf(match) > this.suspectRate && bits.nearest(lock.alignment, first, match.end);
    if (!rival || rival.errors + SLIP_ERRORS > match.errors) return match;
    this.join(rival);
    return undefined;
  }

  /** Ends the last lock, and begins one that reaches back from `match` as far as it holds. */
  private join(match: Match): void {
    const { bits, lock: last } = this;
    const { alignment } = match;
    const rate = bits.rateOf(match);
    if (last) this.settle(last, last.safe);
    // Symbols that the receiver left out.
    const skip = last
      ? Math.max(0, Math.ceil((last.alignment.origin - alignment.origin) / bits.bitsPerSymbol))
      : 0;
    const lowest = Math.max(bits.firstOf(alignment), last ? last.settled + skip : 0);
    let start = bits.edge(alignment, Math.max(lowest, match.end), lowest, rate);
    if (last) {
      let end = bits.edge(last.alignment, last.settled, last.cursor, last.rate);
      if ((start - skip - end) * bits.bitsPerSymbol < MIN_OUTAGE_BITS && lowest === last.settled + skip) {
        end = bits.boundary(
          last.alignment,
          alignment,
          last.settled,
          Math.min(last.cursor, match.end - skip),
          skip,
        );
        start = end + skip;
      }
      this.settle(last, Math.min(end, start));
    }
    this.hunt = undefined;
    this.lock = {
      alignment,
      anchor: match.end,
      settled: start,
      safe: start,
      cursor: Math.max(start, match.end),
      excess: 0,
      rate,
    };
    this.verdicts.aligned(start, alignment, last?.alignment);
  }

  private close(lock: Lock, limit: number): void {
    this.settle(lock, lock.safe);
    if (limit > lock.settled)
      this.settle(lock, this.bits.edge(lock.alignment, lock.settled, limit, lock.rate));
    lock.cursor = lock.settled;
  }

  private settle(lock: Lock, end: number): void {
    if (end <= lock.settled) return;
    this.verdicts.compared(lock.settled, this.bits.wrongBits(lock.alignment, lock.settled, end));
    lock.settled = end;
  }
}
