// The figures of one state, or of a whole run.
import { STRAINS, WRONG } from './ideal.js';

/** With fewer errors than this, a loss would be uncertain by well over a decibel. */
export const MIN_LOSS_ERRORS = 10;
/** Past this, the errors are not those of noise. */
export const MAX_LOSS_DB = 20;

export interface Figures {
  /** The bits that were compared, which are those sent while the receiver had lock. */
  bits: number;
  errors: number;
  ber: number | null;
  /** The ideal receiver's, on the same bits. */
  idealErrors: number | null;
  idealBer: number | null;
  /** How much more noise it takes for the ideal receiver to make as many errors. */
  lossDb: number | null;
  outOfLockS: number;
}

export class Totals {
  bits = 0;
  errors = 0;
  outOfLockS = 0;
  /** How many bits had each strain in the ideal receiver. */
  readonly strains = new Float64Array(STRAINS);

  add(other: Totals): this {
    this.bits += other.bits;
    this.errors += other.errors;
    this.outOfLockS += other.outOfLockS;
    other.strains.forEach((count, strain) => (this.strains[strain] += count));
    return this;
  }

  figures(hasIdeal: boolean): Figures {
    const { bits, errors, outOfLockS } = this;
    const idealErrors = hasIdeal ? this.strains.subarray(WRONG).reduce((sum, count) => sum + count) : null;
    const rateOf = (count: number | null): number | null =>
      bits > 0 && count !== null ? count / bits : null;
    const lossDb = hasIdeal ? this.lossDb() : null;
    return {
      bits,
      errors,
      ber: rateOf(errors),
      idealErrors,
      idealBer: rateOf(idealErrors),
      lossDb,
      outOfLockS,
    };
  }

  /** The strain that exactly `errors` bits exceed is 1/g, and the loss is 20·log10 g. */
  private lossDb(): number | null {
    if (this.errors < MIN_LOSS_ERRORS) return null;
    let left = this.errors;
    for (let strain = STRAINS - 1; strain > 0; strain--) {
      const count = this.strains[strain];
      if (left <= count) {
        const lossDb = 20 * Math.log10(WRONG / (strain + 1 - left / count));
        return strain < STRAINS - 1 && lossDb <= MAX_LOSS_DB ? lossDb : null;
      }
      left -= count;
    }
    return null;
  }
}
