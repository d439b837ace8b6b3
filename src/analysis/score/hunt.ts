// The search for lock. It tries small shifts in every window, larger ones now and then, and ever larger ones at ever
// longer intervals, so its cost is in step with the bits that it is given. After a find it goes back over those bits.
import { type Alignment, type Comparer, type Match, NEAR_SYMBOLS } from './comparer.js';
import { MAX_PROBES, PROBE_BITS, search } from './search.js';

export const WINDOW_BITS = 256;
const LONG_WINDOWS = 4;
/** How far to either side the sent bits are searched: often; from the first; for each bit out of lock; at most. */
const REACH_BITS = { often: 2 ** 12, atFirst: 2 ** 21, perLostBit: 16, most: 2 ** 26 };
/** How many unplaced bits are kept, to be scored once their place is found. */
export const HISTORY_BITS = 2 ** 23;

export const MAX_DELAY_BITS = REACH_BITS.most;

export class Hunt {
  /** The received position of the next window. */
  private position: number;
  private windows = 0;
  private readonly startPosition: number;
  private searchedPosition: number;
  private farPosition: number;
  private hasSearchedAll = false;

  /** Lock was lost at `floor`, under `guess`. With `first` there never was any, and `floor` is only a hint. */
  constructor(
    private readonly bits: Comparer,
    public guess: Alignment,
    private readonly floor: number,
    private readonly first?: { maxRate: number },
  ) {
    this.position = this.searchedPosition = this.farPosition = bits.positionOf(guess, floor);
    this.startPosition = this.position;
  }

  /** The first match in the bits so far. `isOver` says that no more will come. */
  next(isOver: boolean): Match | undefined {
    const { received, bitsPerSymbol: step } = this.bits;
    const lookAheadBits = isOver ? WINDOW_BITS : PROBE_BITS + WINDOW_BITS + NEAR_SYMBOLS * step;
    for (;;) {
      while (this.position + lookAheadBits <= received.length) {
        const match = this.tryWindow();
        if (match) return match;
        if (!this.searchIfDue()) this.position += WINDOW_BITS;
      }
      if (!isOver || this.hasSearchedAll) return undefined;
      this.hasSearchedAll = true;
      this.searchAround(this.probes(this.startPosition, received.length - PROBE_BITS), REACH_BITS.most);
    }
  }

  private get lowestSymbol(): number {
    return this.first ? this.bits.sent.firstSymbol : this.floor;
  }

  private tryWindow(): Match | undefined {
    const { bits, guess } = this;
    const first = Math.ceil((this.position - guess.origin) / bits.bitsPerSymbol);
    const windowSymbols = Math.ceil(WINDOW_BITS / bits.bitsPerSymbol);
    const isLongDue = this.windows++ % LONG_WINDOWS === 0;
    if (first < this.lowestSymbol || first + windowSymbols > bits.sent.endSymbol) return undefined;
    const over = (windows: number): Match | undefined =>
      bits.nearest(guess, first, Math.min(bits.sent.endSymbol, first + windows * windowSymbols));
    // Frames' headers are the same whatever they carry, and can fill most of a short window.
    const match = (this.first ? undefined : over(1)) ?? (isLongDue ? over(LONG_WINDOWS) : undefined);
    return match && bits.rateOf(match) <= (this.first?.maxRate ?? 1) ? match : undefined;
  }

  private searchIfDue(): boolean {
    const { position } = this;
    if (position < this.searchedPosition || position + PROBE_BITS > this.bits.received.length) return false;
    this.searchedPosition = position + 2 * PROBE_BITS;
    if (this.searchAround([position], REACH_BITS.often)) return true;
    const lostBits = position - this.startPosition;
    const since = this.farPosition;
    if (position - since < Math.min(HISTORY_BITS / 2, Math.max(PROBE_BITS, lostBits / 2))) return false;
    this.farPosition = position;
    const reachBits = Math.max(this.first ? REACH_BITS.atFirst : 0, REACH_BITS.perLostBit * lostBits);
    return this.searchAround(this.probes(since, position), Math.min(REACH_BITS.most, reachBits));
  }

  /** Positions spread evenly from `earliest` to `latest`. */
  private probes(earliest: number, latest: number): number[] {
    const span = latest - Math.max(earliest, this.bits.received.first);
    const count = Math.min(MAX_PROBES, Math.floor(span / PROBE_BITS) + 1);
    return Array.from({ length: count }, (_, n) => latest - Math.floor((n * span) / Math.max(1, count - 1)));
  }

  private searchAround(probes: number[], reachBits: number): boolean {
    const { bits, guess } = this;
    if (probes.length === 0) return false;
    const symbolAt = (position: number): number => Math.round((position - guess.origin) / bits.bitsPerSymbol);
    const first = Math.max(this.lowestSymbol, symbolAt(probes.at(-1)! - reachBits));
    const end = Math.min(bits.sent.endSymbol, symbolAt(probes[0] + PROBE_BITS + reachBits));
    const match = first < end && search(bits, probes, { first, end }, guess.origin);
    if (!match || match.alignment.origin === guess.origin) return false;
    this.guess = match.alignment;
    this.windows = 0;
    this.position = Math.max(this.startPosition, bits.received.first);
    return true;
  }
}
