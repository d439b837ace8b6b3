import { toDb } from '../../scenario/units.js';
import { READINGS_PER_S, type Reading, type Spell } from '../messages.js';

/** In wall time. */
export const HISTORY_S = 120;
const CAPACITY = HISTORY_S * READINGS_PER_S;
const FLOOR_DB = -200;

/** The latest readings of the gain, and the weather they were taken in. */
export class History {
  readonly timesS: number[] = [];
  /** Null breaks the trace where readings were missed. */
  readonly gainsDb: (number | null)[] = [];
  spells: Spell[] = [];

  /** @param maxStepS Readings further apart than this have a hole between them. */
  add(readings: readonly Reading[], maxStepS: number): void {
    for (const { timeS, gain, state } of readings) {
      const lastS = this.timesS.at(-1) ?? timeS;
      if (timeS - lastS > maxStepS) {
        this.timesS.push((lastS + timeS) / 2);
        this.gainsDb.push(null);
      }
      this.timesS.push(timeS);
      this.gainsDb.push(Math.max(FLOOR_DB, toDb(gain ** 2)));
      if (this.spells.at(-1)?.state !== state) this.spells.push({ fromS: timeS, state });
    }
    const excess = this.timesS.length - CAPACITY;
    if (excess < CAPACITY / 10) return;
    this.timesS.splice(0, excess);
    this.gainsDb.splice(0, excess);
    this.spells = this.spellsFrom(this.timesS[0]);
  }

  /** The spell at `timeS`, and those after it. */
  spellsFrom(timeS: number): Spell[] {
    return this.spells.slice(
      Math.max(
        0,
        this.spells.findLastIndex(({ fromS }) => fromS <= timeS),
      ),
    );
  }
}
