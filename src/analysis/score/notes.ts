// What a reader must know to take a score rightly.
import type { Emulator } from '../../emulator/types.js';
import { formatNumber, formatTime } from '../../scenario/units.js';
import { MAX_DELAY_BITS } from './hunt.js';
import { whyNoIdeal } from './ideal.js';
import type { Score } from './score.js';
import { MAX_LOSS_DB, MIN_LOSS_ERRORS } from './totals.js';

/** A receiver's filters hold back about this many bits at the end. */
const HELD_BACK_BITS = 4096;
/** Patterns whose period is short beside the delays that receivers have. */
const SHORT_PERIODS = new Map([
  ['prbs9', 511],
  ['prbs15', 32_767],
]);

interface Seen {
  byteCount: number;
  /** The receiver's bits that lie past the end of the run. */
  surplusBits: number;
  wantsIdeal: boolean;
}

function whyNoLock({ scenario }: Emulator, byteCount: number): string[] {
  if (byteCount === 0) return ['The receiver gave no bits at all.'];
  const origin = scenario.source.framing
    ? 'They must be the demodulator’s bits, before any Viterbi, differential or frame decoding.'
    : 'They must be the demodulator’s bits, with no differential decoding.';
  return [
    `No stretch of 1,024 bits in the receiver’s ${byteCount} bytes is like those sent.`,
    `Use the scenario, seed (${scenario.seed} here) and --set flags that made the samples. For a live run, use the file from \`serve --save\`.`,
    `The bits must begin within ${formatNumber(MAX_DELAY_BITS / 1e6, 2)} million of the run’s start: move that with --start.`,
    origin,
  ];
}

export function notesOn(score: Omit<Score, 'notes'>, emulator: Emulator, seen: Seen): string[] {
  if (!score.locked) return whyNoLock(emulator, seen.byteCount);
  const { symbolRate, bits: pattern = '' } = emulator.scenario.source;
  const noIdeal = seen.wantsIdeal && whyNoIdeal(emulator);
  const period = SHORT_PERIODS.get(pattern);
  const hasNoLoss = score.idealErrors !== null && score.lossDb === null;
  return [
    score.unscoredS * symbolRate! > HELD_BACK_BITS &&
      `The receiver’s bits end ${formatTime(score.unscoredS)} before the run does. That time is not scored.`,
    seen.surplusBits > HELD_BACK_BITS &&
      `${seen.surplusBits} bits lie past the end of the run, and are not scored. Give a longer --duration.`,
    score.cutS > 0 &&
      `Drops cut ${formatTime(Number(score.cutS.toPrecision(3)))} out of the signal. That time is not held against the receiver, but finding its place again is.`,
    score.outages.at(-1)?.regained === false && 'The receiver ended out of lock.',
    period &&
      `${pattern} repeats every ${period} bits, so the smallest delay that fits was taken. If the true one is longer, the figures by state and the ideal receiver’s are shifted. prbs31 avoids this.`,
    noIdeal && `There is no ideal receiver here: ${noIdeal}.`,
    hasNoLoss &&
      (score.errors < MIN_LOSS_ERRORS
        ? `A loss in dB needs ${MIN_LOSS_ERRORS} errors or more. Add noise, or run for longer.`
        : `No loss in dB is given: noise from 6 dB weaker to ${MAX_LOSS_DB} dB stronger would not cause these errors. Check the receiver’s mapping of symbols to bits.`),
  ].filter((note) => typeof note === 'string');
}
