// From the text of a CSV file to a timeline or a series, whose first row is at time 0.
import { LIMITS } from '../scenario/limits.js';
import type { GivenMeasured, MeasuredSeries } from '../scenario/link-schema.js';
import { quote } from '../scenario/text.js';
import { formatTime } from '../scenario/units.js';
import { type Columns, columnsOf } from './columns.js';
import { markShownBy, plainText } from './numbers.js';
import { type Cell, CsvProblem, type Warn } from './problem.js';
import { type Row, type Table, tableOf, tooLong } from './table.js';
import { timesOf } from './times.js';
import { isMissing, seriesOf, statesOf } from './values.js';

export type WeatherLog = { durationS: number } & (
  { timeline: { at: number; state: string }[] } | { measured: MeasuredSeries }
);

interface Reading extends Cell {
  timeS: number;
}

/** A step between rows of more than this many usual steps is a gap. */
const GAP_STEPS = 1.75;
const MAX_WARNINGS = 5;
const SUMMARY = /^((sub)?totals?\b|sum|average|avg|mean|max|min(imum)?\b|end\b|合计|总计|平均)/i;

/** To the microsecond: the difference of two dates has noise below that. */
const since = (startS: number, timeS: number): number => Math.round((timeS - startS) * 1e6) / 1e6;

/** Warns of the first few of `faults`, and counts the rest. */
function warnOfSome(faults: readonly Cell[], warn: Warn): void {
  for (const { line, text } of faults.slice(0, MAX_WARNINGS)) warn(line, text);
  const more = faults.length - MAX_WARNINGS;
  if (more > 0) warn(faults[MAX_WARNINGS].line, `${more} more like that, from this line on.`);
}

/** The rows of data, without a spreadsheet's totals and notes. */
function dataRows(table: Table, warn: Warn): Row[] {
  const labelOf = ({ cells }: Row): string => cells.find((cell) => cell !== '')!;
  const { rows } = table;
  // A note under the table has one cell, and begins with a word.
  const isNote = (row: Row): boolean => row.cells.length === 1 && /^\p{L}/u.test(row.cells[0]);
  const end = rows.findLastIndex((row) => !SUMMARY.test(labelOf(row)) && !isNote(row)) + 1;
  if (end < rows.length)
    warn(rows[end].line, `${quote(labelOf(rows[end]))} is taken as the end of the data.`);
  const width = table.header?.cells.length ?? Infinity;
  const wide = rows.slice(0, end).find(({ cells }) => cells.length > width);
  if (!wide) return rows.slice(0, end);
  const mend =
    table.separator === ',' ? 'Put a number with a decimal comma in quotes.' : 'Name every column.';
  throw new CsvProblem(wide.line, `has ${wide.cells.length} cells, and the header has ${width}. ${mend}`);
}

/** Oldest first, and one for each time. */
function inOrder(readings: Reading[], warn: Warn): Reading[] {
  const falls = readings.filter(({ timeS }, i) => timeS < readings[i - 1]?.timeS).length;
  const rows =
    falls > readings.length / 2 || falls === readings.length - 1 ? readings.toReversed() : readings;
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
        `has the time of line ${before.line}, and another value. Keep one, or save the times more finely.`,
      );
    }
    repeats.push({ line, text: `repeats line ${before.line}, and is left out.` });
    return false;
  });
  warnOfSome(repeats, warn);
  return kept;
}

function readingsOf(table: Table, columns: Columns, file: GivenMeasured, warn: Warn): Reading[] {
  const cellsOf = (indices: number[]): Cell[] =>
    table.rows.map(({ line, cells }) => ({
      line,
      text: plainText(indices.map((i) => plainText(cells[i] ?? '')).join(' ')),
    }));
  const values = cellsOf([columns.value]);
  const decimal = file.decimal ?? values.map(({ text }) => markShownBy(text)).find(Boolean);
  const hints = { heading: columns.timeHeading, dateOrder: file.dateOrder, decimal };
  const timesS = timesOf(cellsOf(columns.time), hints, warn);
  const readings = values.map((cell, i) => ({ ...cell, timeS: since(timesS[0], timesS[i]) }));
  const missing = readings.filter(({ text }) => isMissing(text));
  if (missing.length === readings.length)
    throw new CsvProblem(readings[0].line, 'no row has a value. Check the column.');
  warnOfSome(
    missing.map(({ line }) => ({ line, text: 'has no value, which leaves a gap. The row is left out.' })),
    warn,
  );
  return inOrder(
    readings.filter(({ text }) => !isMissing(text)),
    warn,
  );
}

/** Warns of gaps, and returns the usual step between rows. */
function checkSteps(
  readings: readonly Reading[],
  maxGapS: number | undefined,
  bridge: string,
  warn: Warn,
): number {
  const stepsS = readings.slice(1).map(({ timeS }, i) => timeS - readings[i].timeS);
  const usualS = stepsS.toSorted((a, b) => a - b)[(stepsS.length - 1) >> 1];
  const gaps = stepsS.flatMap((stepS, i) => {
    if (stepS <= (maxGapS ?? GAP_STEPS * usualS)) return [];
    const gap = `a gap of ${formatTime(stepS)} since line ${readings[i].line}, where rows are ${formatTime(usualS)} apart.`;
    return [
      {
        line: readings[i + 1].line,
        text: `${gap} ${bridge} If that is meant, raise weather.measured.maxGap.`,
      },
    ];
  });
  warnOfSome(gaps, warn);
  return usualS;
}

export function parseWeatherLog(
  text: string,
  file: GivenMeasured,
  stateNames: string[],
  warn: Warn,
): WeatherLog {
  const whole = tableOf(text);
  const table = { ...whole, rows: dataRows(whole, warn) };
  if (table.rows.length === 0)
    throw new CsvProblem(table.header?.line, 'there are no rows of data. Add some.');
  if (table.rows.length > LIMITS.measuredRows) throw tooLong();
  const columns = columnsOf(table, file);
  const { quantity } = columns;
  const readings = readingsOf(table, columns, file, warn);
  if (readings.length < 2)
    throw new CsvProblem(readings[0].line, 'is the only row with a value. Give two or more.');
  const timesS = readings.map(({ timeS }) => since(readings[0].timeS, timeS));
  const late = timesS.findIndex((timeS) => timeS > LIMITS.timeS);
  if (late >= 0)
    throw new CsvProblem(
      readings[late].line,
      `is over ${LIMITS.timeS} s after the first row. Check its time.`,
    );

  const bridge = quantity === 'state' ? 'The state holds across it.' : 'A straight line bridges it.';
  const stepS = checkSteps(readings, file.maxGap, bridge, warn);
  if (quantity !== 'state') {
    return { measured: seriesOf(readings, timesS, quantity, file.decimal), durationS: timesS.at(-1)! };
  }
  const states = statesOf(readings, stateNames);
  const timeline = states.flatMap((state, i) => (state === states[i - 1] ? [] : [{ at: timesS[i], state }]));
  if (timeline.length > LIMITS.timelineEntries) {
    throw new CsvProblem(
      undefined,
      `has over ${LIMITS.timelineEntries} changes of state. Cut it to the time you need.`,
    );
  }
  return { timeline, durationS: timesS.at(-1)! + stepS };
}
