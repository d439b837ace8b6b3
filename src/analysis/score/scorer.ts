// Scores a receiver's bits against a run: every symbol that reached it is compared, out of lock, slipped over, or unscored.
import type { Emulator } from '../../emulator/types.js';
import { countBits } from './ambiguity.js';
import { type Alignment, areAlike } from './comparer.js';
import { DeliveredSymbols } from './delivered.js';
import { Follower } from './follower.js';
import type { BitFormatChoice } from './formats.js';
import { IdealReceiver, whyNoIdeal } from './ideal.js';
import { notesOn } from './notes.js';
import type { Outage, Score, Stretch } from './score.js';
import { sentSymbols } from './sent.js';
import { type Spell, spellsOf } from './spells.js';
import { Totals } from './totals.js';
import { MIN_OUTAGE_BITS } from './tracker.js';

const STRETCH_SYMBOLS = 8192;
const PIECE_BYTES = 2 ** 17;
const MAX_LISTED_OUTAGES = 1000;

export interface ScorerOptions {
  format?: BitFormatChoice;
  /** False leaves out the ideal receiver, and with it the making of samples. */
  ideal?: boolean;
  onStretch?(stretch: Stretch): void;
}

export class Scorer {
  private readonly sent: DeliveredSymbols;
  private readonly follower: Follower;
  private readonly ideal?: IdealReceiver;
  private readonly spells: Generator<Spell, never>;
  private readonly byState = new Map<string, { spell: Spell; totals: Totals }>();
  private readonly verdicts: { first: number; wrongBits: Uint8Array }[] = [];
  private readonly slips = { slips: 0, cycleSlips: 0, symbolSlips: 0 };
  private readonly outages: Outage[] = [];
  private readonly regained = { count: 0, totalS: 0, longestS: 0 };
  private spell: Spell;
  /** Everything before this symbol has been counted. */
  private symbol: number;
  private firstLock?: { symbol: number; alignment: Alignment };

  /** `emulator` must not have been started: the ideal receiver runs it. */
  constructor(
    private readonly emulator: Emulator,
    private readonly options: ScorerOptions = {},
  ) {
    const uncut = sentSymbols(emulator);
    const sent = (this.sent = new DeliveredSymbols(emulator, uncut));
    this.symbol = sent.firstSymbol;
    this.spells = spellsOf(emulator);
    this.spell = this.spells.next().value;
    if (options.ideal !== false && !whyNoIdeal(emulator)) this.ideal = new IdealReceiver(emulator, uncut);
    this.follower = new Follower(
      sent,
      {
        compared: (first, wrongBits) => this.verdicts.push({ first, wrongBits }),
        aligned: (symbol, alignment, before) => this.aligned(symbol, alignment, before),
        lost() {},
      },
      options.format,
    );
  }

  async push(bytes: Uint8Array): Promise<void> {
    for (let first = 0; first < bytes.length; first += PIECE_BYTES) {
      this.follower.push(bytes.subarray(first, first + PIECE_BYTES));
      await this.count();
    }
  }

  async finish(): Promise<Score> {
    this.follower.finish();
    const { sent, follower, firstLock, regained, emulator } = this;
    await this.count();
    await this.ideal?.close();
    const reached = follower.reachedSymbol ?? sent.firstSymbol;
    this.passOver(Math.min(reached, sent.endSymbol), false);
    const rows = [...this.byState.values()];
    const hasIdeal = Boolean(this.ideal && firstLock);
    const score: Omit<Score, 'notes'> = {
      locked: firstLock !== undefined,
      ...rows.reduce((sum, { totals }) => sum.add(totals), new Totals()).figures(hasIdeal),
      ...this.slips,
      sentBits: sent.endSymbol === Infinity ? null : (sent.endSymbol - sent.firstSymbol) * sent.bitsPerSymbol,
      format: follower.format ?? null,
      delayBits: firstLock ? firstLock.alignment.origin + sent.firstSymbol * sent.bitsPerSymbol : null,
      phaseDeg: firstLock?.alignment.turn.phaseDeg ?? null,
      mirrored: firstLock?.alignment.turn.mirrored ?? null,
      firstLockS: firstLock ? this.secondsOf(sent.firstSymbol, firstLock.symbol) : null,
      regainS:
        regained.count > 0 ? { mean: regained.totalS / regained.count, longest: regained.longestS } : null,
      relocks: regained.count,
      unscoredS: sent.endSymbol === Infinity ? 0 : this.secondsOf(this.symbol, sent.endSymbol),
      cutS: this.secondsOf(this.symbol, sent.locate(this.symbol).sentSymbol),
      outages: this.outages,
      byState: rows.map(({ spell: { state, ramp }, totals }) => ({
        state,
        ramp,
        ...totals.figures(hasIdeal),
      })),
    };
    const surplusBits = Math.max(0, reached - sent.endSymbol) * sent.bitsPerSymbol;
    const seen = { byteCount: follower.byteCount, surplusBits, wantsIdeal: this.options.ideal !== false };
    return { ...score, notes: notesOn(score, emulator, seen) };
  }

  private aligned(symbol: number, alignment: Alignment, before?: Alignment): void {
    this.firstLock ??= { symbol, alignment };
    if (!before || areAlike(before, alignment)) return;
    const isTurned = before.turn !== alignment.turn;
    const shiftBits = Math.abs(before.origin - alignment.origin);
    this.slips.slips++;
    if (isTurned) this.slips.cycleSlips++;
    // A quarter turn of OQPSK moves the bits by one as well.
    if (shiftBits >= (isTurned ? this.sent.bitsPerSymbol : 1)) this.slips.symbolSlips++;
  }

  private sampleOf(symbol: number): number {
    return this.emulator.samplePosition(symbol)!;
  }

  private secondsOf(first: number, end: number): number {
    return (end - first) / this.emulator.scenario.source.symbolRate!;
  }

  /** Moves on to `end`, in pieces that each lie within one spell and between two cuts. Their ends are as sent. */
  private *piecesTo(
    end: number,
    mostSymbols: number,
  ): Generator<{ first: number; end: number; totals: Totals }> {
    while (this.symbol < end) {
      const { sentSymbol: first, nextCut } = this.sent.locate(this.symbol);
      while (this.spell.endSymbol <= first) this.spell = this.spells.next().value;
      const { spell, symbol, byState } = this;
      const key = `${spell.ramp}${spell.state}`;
      if (!byState.has(key)) byState.set(key, { spell, totals: new Totals() });
      const count = Math.min(Math.min(end, nextCut) - symbol, spell.endSymbol - first, mostSymbols);
      this.symbol += count;
      yield { first, end: first + count, totals: byState.get(key)!.totals };
    }
  }

  private report(first: number, end: number, bits: number, errors: number): void {
    const [fromSample, toSample] = [Math.round(this.sampleOf(first)), Math.round(this.sampleOf(end))];
    this.options.onStretch?.({ fromSample, toSample, bits, errors, locked: bits > 0 });
  }

  private async count(): Promise<void> {
    for (const { first: verdictFirst, wrongBits } of this.verdicts.splice(0)) {
      this.passOver(verdictFirst, true);
      for (const { first, end, totals } of this.piecesTo(verdictFirst + wrongBits.length, STRETCH_SYMBOLS)) {
        const bits = (end - first) * this.sent.bitsPerSymbol;
        const done = this.symbol - verdictFirst;
        const errors = countBits(wrongBits.subarray(done - (end - first), done));
        totals.bits += bits;
        totals.errors += errors;
        await this.ideal?.addStrains(first, end, totals.strains);
        this.report(first, end, bits, errors);
      }
    }
  }

  /** The symbols up to `end` were not compared. A few are a slip's or a filter's, and more are time out of lock. */
  private passOver(end: number, isRegained: boolean): void {
    const { symbol, sent, regained } = this;
    if ((end - symbol) * sent.bitsPerSymbol < MIN_OUTAGE_BITS)
      return void (this.symbol = Math.max(symbol, end));
    for (const piece of this.piecesTo(end, Infinity)) {
      piece.totals.outOfLockS += this.secondsOf(piece.first, piece.end);
      this.report(piece.first, piece.end, 0, 0);
    }
    if (symbol === sent.firstSymbol) return;
    const seconds = this.secondsOf(symbol, end);
    const timeOf = (at: number): number =>
      this.sampleOf(sent.locate(at).sentSymbol) / this.emulator.scenario.sampleRate;
    const fromS = timeOf(symbol);
    if (this.outages.length < MAX_LISTED_OUTAGES)
      this.outages.push({ fromS, toS: timeOf(end), regained: isRegained });
    if (!isRegained) return;
    regained.count++;
    regained.totalS += seconds;
    regained.longestS = Math.max(regained.longestS, seconds);
  }
}
