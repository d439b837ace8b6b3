import type { Emulator } from '../../emulator/types.js';
import { countBits } from './ambiguity.js';
import { areAlike } from './comparer.js';
import { Follower } from './follower.js';
import type { BitFormatChoice } from './formats.js';
import { sentSymbols, symbolFrom } from './sent.js';

export interface LiveOptions {
  format?: BitFormatChoice;
  /** About where in the stream the receiver's first bit was sent. By default, the run's start. */
  nearSample?: number;
  onLock?(locked: boolean, sample: number): void;
}

export interface LiveTotals {
  locked: boolean;
  bits: number;
  errors: number;
  slips: number;
  /** Where the last bit that was counted was sent. */
  sample: number;
}

/** Counts a receiver's errors as its bits come in. It makes no samples, so it has no ideal receiver beside it. */
export class LiveScore {
  private readonly totals: LiveTotals;
  private readonly follower: Follower;

  constructor(emulator: Emulator, { format, nearSample = emulator.startSample, onLock }: LiveOptions = {}) {
    const sent = sentSymbols(emulator);
    const totals = (this.totals = { locked: false, bits: 0, errors: 0, slips: 0, sample: nearSample });
    const sampleOf = (symbol: number): number => Math.round(emulator.samplePosition(symbol)!);
    const setLock = (locked: boolean, symbol: number): void => {
      if (locked !== this.totals.locked) onLock?.((this.totals.locked = locked), sampleOf(symbol));
      this.totals.locked = locked;
    };
    this.follower = new Follower(
      // An event can still move a live run's end.
      { ...sent, endSymbol: Infinity },
      {
        compared(first, wrongBits) {
          totals.bits += wrongBits.length * sent.bitsPerSymbol;
          totals.errors += countBits(wrongBits);
          totals.sample = sampleOf(first + wrongBits.length);
        },
        aligned(symbol, alignment, before) {
          if (before && !areAlike(before, alignment)) totals.slips++;
          setLock(true, symbol);
        },
        lost: (symbol) => setLock(false, symbol),
      },
      format,
      symbolFrom(emulator, nearSample),
    );
  }

  push(bytes: Uint8Array): void {
    this.follower.push(bytes);
  }

  snapshot(): LiveTotals {
    return { ...this.totals };
  }
}
