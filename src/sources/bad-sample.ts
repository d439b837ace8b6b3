import { FadecastError } from '../errors.js';

/** The error for input that holds a NaN or an infinity. `iq` begins at `firstSample`. */
export function badSample(iq: Float32Array, firstSample: number): FadecastError {
  const at = iq.findIndex((value) => !Number.isFinite(value));
  const cause = `Input sample ${firstSample + (at >> 1)} is ${Number.isNaN(iq[at]) ? 'NaN' : 'infinite'}`;
  const mend = 'Check that its format is right (--input-format), or mend what wrote it.';
  return new FadecastError('BAD_SAMPLE', `${cause}. ${mend}`);
}
