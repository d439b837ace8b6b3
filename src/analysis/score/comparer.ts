// Counts the differences between received and sent bits, under a guess of how they line up.
import { BIT_COUNTS, type Turn, turnsOf } from './ambiguity.js';
import { ReceivedBits } from './received.js';
import type { SentSymbols } from './sent.js';

/** Symbol s begins at received bit `origin + s·bitsPerSymbol`. */
export interface Alignment {
  readonly origin: number;
  readonly turn: Turn;
}

export const areAlike = (a: Alignment, b: Alignment): boolean => a.origin === b.origin && a.turn === b.turn;

/** An alignment, and its errors over the symbols from `first` to before `end`. */
export interface Match {
  readonly alignment: Alignment;
  readonly first: number;
  readonly end: number;
  readonly errors: number;
}

/** How far `nearest` looks to either side. */
export const NEAR_SYMBOLS = 4;
/** Unrelated bits agree this well once in 2⁴⁴ tries. That is 26 % errors in 256 bits, or 38 % in 1,024. */
const CONVINCING_LOG2 = 44;
/** An edge is cut off when it is 2²⁰ times likelier to be noise than signal. */
const NOISE_LOG2 = 20;
/** A whole number of symbols in every modulation. */
export const KEY_BITS = 24;

export class Comparer {
  readonly received: ReceivedBits;
  readonly turns: readonly Turn[];
  readonly bitsPerSymbol: number;
  private readonly pairCounts: Int32Array;
  private readonly turnErrors: Int32Array;
  /** The wrong bits for each pair of a received and a sent label, under each turn. */
  private readonly costs: Uint8Array;

  constructor(readonly sent: SentSymbols) {
    this.bitsPerSymbol = sent.bitsPerSymbol;
    this.received = new ReceivedBits(sent.bitsPerSymbol);
    this.turns = turnsOf(sent.points);
    this.pairCounts = new Int32Array(sent.points.length ** 2);
    this.turnErrors = new Int32Array(this.turns.length);
    const labels = [...sent.points.keys()];
    this.costs = Uint8Array.from(
      labels.flatMap((seen) =>
        labels.flatMap((label) => this.turns.map(({ meant }) => BIT_COUNTS[meant[seen] ^ label])),
      ),
    );
  }

  positionOf({ origin }: Alignment, symbol: number): number {
    return origin + symbol * this.bitsPerSymbol;
  }

  /** The first symbol that can be compared. */
  firstOf({ origin }: Alignment): number {
    return Math.max(this.sent.firstSymbol, Math.ceil((this.received.first - origin) / this.bitsPerSymbol));
  }

  /** One past the last. */
  endOf({ origin }: Alignment): number {
    return Math.min(this.sent.endSymbol, Math.floor((this.received.length - origin) / this.bitsPerSymbol));
  }

  /** For each symbol, the bits that are wrong. */
  wrongBits(alignment: Alignment, first: number, end: number): Uint8Array {
    const wrong = this.sent.labels(first, end - first).slice();
    const seen = this.received.from(this.positionOf(alignment, first));
    const [{ meant }, step] = [alignment.turn, this.bitsPerSymbol];
    for (let n = 0; n < wrong.length; n++) wrong[n] ^= meant[seen[n * step]];
    return wrong;
  }

  match(alignment: Alignment, first: number, end: number): Match {
    const sent = this.sent.labels(first, end - first);
    const seen = this.received.from(this.positionOf(alignment, first));
    const [{ meant }, step] = [alignment.turn, this.bitsPerSymbol];
    let errors = 0;
    for (let n = 0; n < sent.length; n++) errors += BIT_COUNTS[sent[n] ^ meant[seen[n * step]]];
    return { alignment, first, end, errors };
  }

  rateOf({ first, end, errors }: Match): number {
    return errors / (end - first) / this.bitsPerSymbol;
  }

  /** By Chernoff's bound, n unrelated bits have so low an error rate p with a chance of 2^(−n·(1 − H(p))) at most. */
  isConvincing(match: Match): boolean {
    const { alignment, first, end } = match;
    const rate = Math.min(0.5, this.rateOf(match));
    const entropy = rate && -rate * Math.log2(rate) - (1 - rate) * Math.log2(1 - rate);
    if ((end - first) * this.bitsPerSymbol * (1 - entropy) < CONVINCING_LOG2) return false;
    // A run of zeros, or another short pattern, would fit in many places.
    const repeats = this.match(alignment, first, end - KEY_BITS / this.bitsPerSymbol);
    const later = this.match({ ...alignment, origin: alignment.origin + KEY_BITS }, first, repeats.end);
    return this.rateOf(later) > this.rateOf(repeats) + (0.5 - rate) / 4;
  }

  /** The best of every turn and every small shift, if it is convincing. */
  nearest(guess: Alignment, first: number, end: number): Match | undefined {
    const { pairCounts, turnErrors, costs, bitsPerSymbol: step } = this;
    const sent = this.sent.labels(first, end - first);
    let best: Match | undefined;
    for (let tried = 0; tried <= 2 * NEAR_SYMBOLS * step; tried++) {
      // 0, −1, 1, −2 …, so that the smaller shift wins a tie.
      const shifted = { ...guess, origin: guess.origin + (tried & 1 ? -(tried + 1) / 2 : tried / 2) };
      if (first < this.firstOf(shifted) || end > this.endOf(shifted)) continue;
      const seen = this.received.from(this.positionOf(shifted, first));
      pairCounts.fill(0);
      for (let n = 0; n < sent.length; n++) pairCounts[(seen[n * step] << step) | sent[n]]++;
      turnErrors.fill(0);
      for (let pair = 0; pair < pairCounts.length; pair++) {
        const count = pairCounts[pair];
        if (count === 0) continue;
        for (let turn = 0; turn < turnErrors.length; turn++)
          turnErrors[turn] += count * costs[pair * turnErrors.length + turn];
      }
      for (let turn = 0; turn < turnErrors.length; turn++) {
        const errors = turnErrors[turn];
        if (!best || errors < best.errors)
          best = { alignment: { ...shifted, turn: this.turns[turn] }, first, end, errors };
      }
    }
    return best && this.isConvincing(best) ? best : undefined;
  }

  /**
   * Walks from `inside` towards `limit`, either way, and returns where bits with about `rate` errors give way to
   * noise: the peak of the log-likelihood ratio.
   */
  edge(alignment: Alignment, inside: number, limit: number, rate: number): number {
    const likely = Math.max(0.002, Math.min(0.38, rate));
    const [right, wrong] = [Math.log2(2 * (1 - likely)), Math.log2(2 * likely)];
    const direction = limit < inside ? -1 : 1;
    let [sum, peak, peakAt] = [0, 0, inside];
    for (let at = inside; at !== limit;) {
      const count = Math.min(4096, Math.abs(limit - at));
      const first = direction > 0 ? at : at - count;
      const masks = this.wrongBits(alignment, first, first + count);
      for (const mask of direction > 0 ? masks : masks.reverse()) {
        at += direction;
        sum += right * this.bitsPerSymbol + (wrong - right) * BIT_COUNTS[mask];
        if (sum >= peak) [peak, peakAt] = [sum, at];
      }
      if (peak - sum > 100 * NOISE_LOG2) break;
    }
    return peak - sum > NOISE_LOG2 ? peakAt : limit;
  }

  /** Where `before` gives way to `after` with the fewest errors. `after` takes over `skip` symbols later. */
  boundary(before: Alignment, after: Alignment, first: number, end: number, skip: number): number {
    if (end <= first) return first;
    const [early, late] = [
      this.wrongBits(before, first, end),
      this.wrongBits(after, first + skip, end + skip),
    ];
    let [sum, least, leastAt] = [0, 0, 0];
    for (let n = 0; n < early.length; n++) {
      sum += BIT_COUNTS[early[n]] - BIT_COUNTS[late[n]];
      if (sum < least) [least, leastAt] = [sum, n + 1];
    }
    return first + leastAt;
  }
}
