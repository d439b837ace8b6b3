// Which columns of the table hold the time and the weather.
import { quote } from '../scenario/text.js';
import type { GivenMeasured, MeasuredQuantity } from '../scenario/link-schema.js';
import { stampOf } from './dates.js';
import { meaningOf, namesTime, wordsOf, type Meaning } from './headings.js';
import { looksNumeric, plainText } from './numbers.js';
import { CsvProblem } from './problem.js';
import type { Table } from './table.js';

export interface Columns {
  /** One column, or a date's and a time of day's. */
  time: number[];
  timeHeading: string;
  value: number;
  quantity: MeasuredQuantity;
}

const QUANTITIES = 'state, rainRateMmH, rainRateInH, rainMm or attenuationDb';

function listOf(table: Table): string {
  return table.header
    ? `The columns are ${table.header.cells.map(quote).join(', ')}.`
    : 'The file has no header.';
}

/** A column that the user named, or numbered from 1. */
function chosen(table: Table, key: string, choice: string | number): number {
  const names = table.header?.cells ?? [];
  const exact = names.indexOf(String(choice));
  const loose = names.map(wordsOf).indexOf(wordsOf(String(choice)));
  const index = typeof choice === 'number' ? choice - 1 : exact >= 0 ? exact : loose;
  if (index >= 0 && index < (table.header ?? table.rows[0]).cells.length) return index;
  const problem = `there is no column ${quote(String(choice))}, which weather.measured.${key} asks for.`;
  throw new CsvProblem(table.header?.line, `${problem} ${listOf(table)}`);
}

function timeColumns(table: Table, headings: string[], choice: GivenMeasured['timeColumn']): number[] {
  const cells = table.rows[0].cells.map(plainText);
  const named = headings.flatMap((words, i) => (namesTime(words) && !meaningOf(words) ? [i] : []));
  const first =
    choice === undefined
      ? (named[0] ?? cells.findIndex((cell) => cell !== ''))
      : chosen(table, 'timeColumn', [choice].flat()[0]);
  const stamps = cells.map(stampOf);
  const isDate = (i: number): boolean => stamps[i]?.date !== undefined && !cells[i].includes(':');
  const isClock = (i: number): boolean => stamps[i] !== undefined && !stamps[i].date;
  const partners = [...named, first + 1, first - 1];
  const clock = isDate(first) ? partners.find(isClock) : undefined;
  const date = isClock(first) ? partners.find(isDate) : undefined;
  return [date, first, clock].filter((column) => column !== undefined);
}

function valueColumn(
  table: Table,
  meanings: (Meaning | undefined)[],
  others: number[],
  file: GivenMeasured,
): number {
  if (file.column !== undefined) return chosen(table, 'column', file.column);
  const wanted = file.quantity === 'rainMm' ? 'amount' : file.quantity;
  const known = others.filter((i) => meanings[i]);
  const candidates = [
    known.filter((i) => meanings[i]!.quantity === wanted),
    known.filter((i) => meanings[i]!.sure),
    known,
    others,
  ].find((columns) => columns.length > 0);
  if (candidates?.length === 1) return candidates[0];
  throw new CsvProblem(
    (table.header ?? table.rows[0]).line,
    `${candidates ? 'more than one column could be the weather' : 'there is no column beside the time'}. ` +
      `${listOf(table)} Set weather.measured.column to the name or number of the state, rain rate or attenuation.`,
  );
}

export function columnsOf(table: Table, file: GivenMeasured): Columns {
  const names = (table.header ?? table.rows[0]).cells;
  const headings = names.map((name, i) => (table.header ? wordsOf(`${name} ${table.units[i] ?? ''}`) : ''));
  const meanings = headings.map(meaningOf);
  const time = timeColumns(table, headings, file.timeColumn);
  const others = names.flatMap((name, i) => (name === '' || time.includes(i) ? [] : [i]));
  const value = valueColumn(table, meanings, others, file);
  const holdsNumbers = table.rows.some(({ cells }) => looksNumeric(plainText(cells[value] ?? '')));
  const quantity = file.quantity ?? meanings[value]?.quantity ?? (holdsNumbers ? undefined : 'state');
  const name = table.header ? quote(names[value]) : String(value + 1);
  if (quantity === undefined || quantity === 'amount') {
    throw new CsvProblem(
      (table.header ?? table.rows[0]).line,
      quantity
        ? `column ${name} looks like an amount of rain, not a rate. Set weather.measured.quantity to rainMm ` +
            `if it is the millimetres since the row before, or to rainRateMmH if it is a rate.`
        : `nothing says what column ${name} holds. Set weather.measured.quantity to ${QUANTITIES}.`,
    );
  }
  return { time, timeHeading: time.map((i) => headings[i]).join(' '), value, quantity };
}
