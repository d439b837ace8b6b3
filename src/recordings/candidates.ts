import type { Reporter } from '../errors.js';
import { formatSi } from '../scenario/units.js';

/** A sample rate or a carrier, and who says so. */
export interface Candidate {
  valueHz: number;
  /** It follows "from" in a message: `the file's name`, `--sample-rate`, `the scenario`. */
  origin: string;
  /** A carrier from a name that could as well be giving the rate. */
  mayBeRate?: boolean;
}

export const FILE_NAME = "the file's name";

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

/** A recording's carriers, less a figure in its name that has turned out to be the rate, as in `test-48000Hz.wav`. */
export function carriersBeside(
  rate: Candidate | undefined,
  carriers: Candidate[],
  reporter: Reporter,
): Candidate[] {
  const kept = carriers.filter(({ valueHz, origin }) => origin !== FILE_NAME || valueHz !== rate?.valueHz);
  if (kept[0]?.mayBeRate && !rate?.origin.startsWith('--')) {
    reporter.warn(
      `The ${formatQuantity('carrier', kept[0].valueHz)} in the file's name is taken as the carrier, but may be the ` +
        'sample rate. If so, give it with --sample-rate; if not, give it with --carrier.',
    );
  }
  return kept;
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
