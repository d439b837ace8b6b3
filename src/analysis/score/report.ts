// A score in words and in a table.
import { formatNumber, formatTime } from '../../scenario/units.js';
import { rateText } from '../ber/report.js';
import { BIT_FORMATS } from './formats.js';
import type { Score } from './score.js';
import type { Figures } from './totals.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const timeText = (seconds: number): string =>
  seconds === 0 ? '0' : formatTime(Number(seconds.toPrecision(3)));
const lossText = (lossDb: number): string => (Math.round(100 * lossDb) / 100).toFixed(2);

function lockLine({ outOfLockS, firstLockS, relocks, regainS }: Score): string {
  if (outOfLockS === 0) return 'In lock throughout.';
  const regained = regainS
    ? ` Regained ${counted(relocks, 'time')}, after ${timeText(regainS.mean)} on average and ${timeText(regainS.longest)} at most.`
    : '';
  const first = firstLockS ? `, and first in lock after ${timeText(firstLockS)}` : '';
  return `Out of lock for ${timeText(outOfLockS)}${first}.${regained}`;
}

/** The verdict first, and the notes last. */
export function scoreLines(score: Score): string[] {
  if (!score.locked) return ['No lock: these bits give no error rate.', ...score.notes];
  const { errors, bits, ber, idealBer, lossDb, delayBits, slips } = score;
  const ideal = idealBer === null ? '' : ` An ideal receiver’s is ${rateText(idealBer)} on the same samples.`;
  const kinds = `${score.cycleSlips} of the carrier’s phase, ${score.symbolSlips} of the symbol clock`;
  const place =
    delayBits! < 0
      ? `beginning ${counted(-delayBits!, 'bit')} into the run`
      : `${counted(delayBits!, 'bit')} late`;
  const turn = `turned by ${formatNumber(score.phaseDeg!)}°${score.mirrored ? ' and mirrored' : ''}`;
  return [
    `Bit error rate ${rateText(ber!)}: ${counted(errors, 'error')} in ${bits} bits.${ideal}`,
    ...(lossDb === null ? [] : [`Implementation loss ${lossText(lossDb)} dB.`]),
    `${lockLine(score)} ${slips === 0 ? 'No slips' : `${counted(slips, 'slip')}: ${kinds}`}.`,
    `Read as ${BIT_FORMATS[score.format!].words}, ${place}, ${turn}.`,
    ...score.notes,
  ];
}

export function scoreRows({ byState }: Score): string[][] {
  const cellsOf = ({ bits, errors, ber, idealBer, lossDb, outOfLockS }: Figures): string[] => [
    String(bits),
    String(errors),
    rateText(ber ?? undefined),
    rateText(idealBer ?? undefined),
    lossDb === null ? '–' : lossText(lossDb),
    timeText(outOfLockS),
  ];
  return [
    ['state', 'bits', 'errors', 'BER', 'ideal BER', 'loss, dB', 'out of lock'],
    ...byState.map((row) => [row.state, ...cellsOf(row)]),
  ];
}
