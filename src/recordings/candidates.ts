import type { Reporter } from '../errors.js';
import { formatSi } from '../scenario/units.js';

/** A sample rate or a carrier, and who says so. */
export interface Candidate {
  valueHz: number;
  /** It follows "from" in a message: `the file's name`, `--sample-rate`, `the scenario`. */
  origin: string;
}

export type Quantity = 'sample rate' | 'carrier';

/** Every digit is kept, so that two values that differ never read alike. */
export function formatQuantity(quantity: Quantity, valueHz: number): string {
  return formatSi(valueHz, quantity === 'carrier' ? 'Hz' : 'S/s', 12);
}

/** A WAV header rounds the rate to whole hertz, and recorders cut the carrier in a name to whole kHz. */
function agree(quantity: Quantity, chosenHz: number, otherHz: number): boolean {
  const cut = quantity === 'carrier' && chosenHz >= 1e6 && otherHz % 1000 === 0;
  return Math.abs(chosenHz - otherHz) < (cut ? 1000 : 1);
}

/** Takes the first candidate, says where it came from, and warns of each other one that disagrees. */
export function pickCandidate(
  quantity: Quantity,
  candidates: readonly Candidate[],
  reporter: Reporter,
): Candidate | undefined {
  if (candidates.length === 0) return undefined;
  const [chosen, ...others] = candidates;
  const say = ({ valueHz, origin }: Candidate): string =>
    `${formatQuantity(quantity, valueHz)} from ${origin}`;
  reporter.info(`${quantity}: ${say(chosen)}`);
  for (const other of others.filter(({ valueHz }) => !agree(quantity, chosen.valueHz, valueHz))) {
    reporter.warn(`Two values of the ${quantity} disagree: using ${say(chosen)}, not ${say(other)}.`);
  }
  return chosen;
}
