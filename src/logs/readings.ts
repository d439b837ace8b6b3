// One column of a table against its time: oldest first, one for each time, and without the rows that have no value.
import { LIMITS } from '../scenario/limits.js';
import type { GivenMeasured } from '../scenario/link-schema.js';
import { formatTime } from '../scenario/units.js';
import { cellsOf, headingWords, labelOf } from './columns.js';
import { markShownBy } from './numbers.js';
import { type Cell, CsvProblem, type Warn, warnOfSome } from './problem.js';
import type { Table } from './table.js';
import { timeCells } from './time-columns.js';
import { timesOf } from './times.js';

export interface Reading extends Cell {
  /** Since the first reading. */
  timeS: number;
  /** The time of the row before, whether or not that has a value. */
  beforeS: number;
}

/** A step between rows of more than this many usual steps is a gap. */
export const GAP_STEPS = 1.75;

/** To the microsecond: the difference of two dates has noise below that. */
const since = (startS: number, timeS: number): number => Math.round((timeS - startS) * 1e6) / 1e6;

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

type Timed = Omit<Reading, 'beforeS'>;

function withoutRepeats(rows: Timed[], warn: Warn): Timed[] {
  const repeats: Cell[] = [];
  const kept = rows.filter(({ timeS, line, text }, i) => {
    const before = rows[i - 1];
    if (!before || timeS > before.timeS) return true;
    if (timeS < before.timeS) {
      const reason = `its time is ${formatTime(before.timeS - timeS)} before that of line ${before.line}.`;
      throw new CsvProblem(line, `${reason} Sort the rows; if the clocks went back, save the times in UTC.`);
    }
    if (text !== before.text) {
      throw new CsvProblem(
        line,
        `has the time of line ${before.line}, and another value. Keep one, or save the times more finely. ` +
          'If the time is in several columns, list them in weather.measured.timeColumn.',
      );
    }
    repeats.push({ line, text: `repeats line ${before.line}, and is left out.` });
    return false;
  });
  warnOfSome(repeats, warn);
  return kept;
}

/** Two or more readings of `cells`, each of which has a time on any one scale. */
export function inOrder(cells: Timed[], isMissing: (text: string) => boolean, warn: Warn): Reading[] {
  const timed = cells.map(({ line, text, timeS }) => ({ line, text, timeS: since(cells[0].timeS, timeS) }));
  const missing = timed.filter(({ text }) => isMissing(text));
  if (missing.length === timed.length)
    throw new CsvProblem(timed[0].line, 'no row has a value. Check the column.');
  warnOfSome(
    missing.map(({ line }) => ({ line, text: 'has no value, which leaves a gap. The row is left out.' })),
    warn,
  );
  const present = timed.filter(({ text }) => !isMissing(text));
  const falls = present.filter(({ timeS }, i) => timeS < present[i - 1]?.timeS).length;
  const isNewestFirst = falls > present.length / 2 || falls === present.length - 1;
  const rows = withoutRepeats(isNewestFirst ? present.toReversed() : present, warn);
  if (rows.length < 2) throw new CsvProblem(rows[0].line, 'is the only row with a value. Give two or more.');
  const allS = Float64Array.from(timed, ({ timeS }) => timeS).sort();
  const startS = rows[0].timeS;
  let before = 0;
  const readings = rows.map(({ line, text, timeS }) => {
    while (allS[before + 1] < timeS) before++;
    return { line, text, timeS: since(startS, timeS), beforeS: since(startS, allS[before]) };
  });
  const late = readings.find(({ timeS }) => !(timeS <= LIMITS.timeS));
  if (late) throw new CsvProblem(late.line, `is over ${LIMITS.timeS} s after the first row. Check its time.`);
  return readings;
}

/** `clock` says which columns gave the times. */
export function readingsOf(
  table: Table,
  { time, value }: { time: number[]; value: number },
  file: GivenMeasured,
  isMissing: (text: string) => boolean,
  warn: Warn,
): { readings: Reading[]; clock: string } {
  const values = cellsOf(table, value);
  const decimal = file.decimal ?? values.map(({ text }) => markShownBy(text)).find(Boolean);
  const heading = time.map((i) => headingWords(table.headings[i])).join(' ');
  const { timesS, unit } = timesOf(
    timeCells(table, time),
    { heading, dateOrder: file.dateOrder, decimal },
    warn,
  );
  const labels = time.map((i) => labelOf(table, i)).join(' + ');
  return {
    readings: inOrder(
      values.map(({ line, text }, i) => ({ line, text, timeS: timesS[i] })),
      isMissing,
      warn,
    ),
    clock: `time column${time.length > 1 ? 's' : ''} ${labels}${unit ? ` in ${unit}` : ''}`,
  };
}

/** Warns of gaps, and returns the usual step between rows. */
export function checkSteps(
  readings: readonly Reading[],
  maxGapS: number | undefined,
  bridge: string,
  warn: Warn,
): number {
  const stepsS = readings.slice(1).map(({ timeS }, i) => timeS - readings[i].timeS);
  const usualS = median(stepsS);
  const gaps = stepsS.flatMap((stepS, i) => {
    if (stepS <= (maxGapS ?? GAP_STEPS * usualS)) return [];
    const gap = `a gap of ${formatTime(stepS)} since line ${readings[i].line}, where rows are ${formatTime(usualS)} apart.`;
    return {
      line: readings[i + 1].line,
      text: `${gap} ${bridge} If that is meant, raise weather.measured.maxGap.`,
    };
  });
  warnOfSome(gaps, warn);
  return usualS;
}
