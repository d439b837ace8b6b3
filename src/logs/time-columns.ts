// Which columns hold the time, and how a date and a time of day are put together from several.
import type { GivenMeasured } from '../scenario/link-schema.js';
import { cellsOf, chosen, headingWords, meaningOfColumn } from './columns.js';
import { stampOf } from './dates.js';
import { namesTime, wordsOf } from './headings.js';
import { plainText } from './numbers.js';
import type { Cell } from './problem.js';
import { isTime } from './rows.js';
import type { Table } from './table.js';
import { unitS } from './times.js';

const part = (names: string): RegExp => new RegExp(`^((utc|lst|local) )?(${names})( utc| lst| local)?$`);
const YEAR = part('year|yr|yy|yyyy|jahr|annee|ano|年');
const MONTH = part('month|mon|mo|mm|monat|mois|mes|月');
const DAY = part('day|dy|dd|tag|jour|dia|日');
const DAY_OF_YEAR = part('doy|day of year|julian day|jday');
const CLOCK_PARTS = [
  part('hour|hr|hh|h|hhmm|hour minute|stunde|heure|hora|uur|时|時'),
  part('minute|min|mm|mi|mn|分'),
  part('second|sec|ss|秒'),
];
/** Enough rows to tell what a column is. */
const SAMPLE_ROWS = 200;

/** A table of floats has 22.0 for hour 22. */
const wholeCells = (table: Table, column: number): Cell[] =>
  cellsOf(table, column).map(({ line, text }) => ({ line, text: text.replace(/^(\d+)\.0+$/, '$1') }));

const isWhole = (text: string, most: number): boolean => /^\d{1,4}$/.test(text) && Number(text) <= most;
const isDay = (text: string): boolean =>
  stampOf(text)?.date !== undefined && !/:|\d{9}|\dt\d|[ap]m$/i.test(text);
const isClock = (text: string): boolean => stampOf(text) !== undefined && !stampOf(text)!.date;
const isHourMinute = (text: string): boolean => isWhole(text, 2400) && Number(text) % 100 < 60;

class Columns {
  readonly names: string[];
  /** Those whose headings speak of time. */
  readonly named: number[];
  private readonly sample: Table;

  constructor(table: Table) {
    const { headings, rows } = table;
    this.sample = { ...table, rows: rows.slice(0, SAMPLE_ROWS) };
    this.names = headings.map(({ name, note }) => wordsOf(name || note));
    this.named = headings.flatMap((heading, i) =>
      namesTime(headingWords(heading)) && !meaningOfColumn(heading) ? i : [],
    );
  }

  first = (column: number): string => plainText(this.sample.rows[0].cells[column] ?? '');
  every = (column: number, fits: (text: string) => boolean): boolean =>
    wholeCells(this.sample, column).every(({ text }) => fits(text));
  find = (name: RegExp, after = -1): number =>
    this.names.findIndex((words, i) => i > after && name.test(words));

  /** Whether two rows running have the same cells in all of `columns`, so that those cannot be the whole time. */
  repeat(columns: number[]): boolean {
    const keys = this.sample.rows.map(({ cells }) => columns.map((i) => cells[i]).join());
    return keys.some((key, i) => key === keys[i - 1]);
  }
}

/** A year, a month and a day, or a year and a day of it. With no header, they are the first three columns. */
function splitDate(columns: Columns): number[] | undefined {
  const [year, dayOfYear] = [columns.find(YEAR), columns.find(DAY_OF_YEAR)];
  const parts = [year, columns.find(MONTH), columns.find(DAY)];
  if (!parts.includes(-1)) return parts;
  if (year >= 0 && dayOfYear >= 0) return [year, dayOfYear];
  const isYear = (text: string): boolean => /^(19|20)\d\d$/.test(text);
  const isUnnamed =
    columns.names.every((name) => name === '') && columns.names.length > 3 && columns.repeat([0]);
  const fits =
    columns.every(0, isYear) &&
    [12, 31].every((most, i) => columns.every(i + 1, (text) => isWhole(text, most)));
  return isUnnamed && fits ? [0, 1, 2] : undefined;
}

/** The columns of the time of day that goes with `date`. */
function clockFor(date: number[], columns: Columns): number[] {
  const next = Math.max(...date) + 1;
  const free = (i: number): boolean => i >= 0 && !date.includes(i);
  const clock = [...columns.named, next, date[0] - 1].find((i) => free(i) && isClock(columns.first(i)));
  if (clock !== undefined) return [clock];
  const hour = [
    columns.find(CLOCK_PARTS[0]),
    ...columns.named.filter((i) => unitS(columns.names[i]) === undefined),
    ...(columns.names[next] === '' && columns.repeat(date) ? [next] : []),
  ].find((i) => free(i) && columns.every(i, isHourMinute));
  if (hour === undefined) return [];
  const parts = [hour];
  for (const name of CLOCK_PARTS.slice(1)) {
    const last = parts.at(-1)!;
    const isNeeded = columns.names[last + 1] === '' && columns.repeat([...date, ...parts]);
    const isNamed = name.test(columns.names[last + 1] ?? '');
    if (!(isNeeded || isNamed) || !columns.every(last + 1, (text) => isWhole(text, 60))) break;
    parts.push(last + 1);
  }
  return parts;
}

/** From the year down. */
export function timeColumns(table: Table, choice: GivenMeasured['timeColumn']): number[] {
  const asked = [choice ?? []].flat().map((one) => chosen(table, 'timeColumn', one));
  if (asked.length > 1) return asked;
  const columns = new Columns(table);
  const { named, first } = columns;
  const all = table.headings.map((_, i) => i);
  const split = splitDate(columns);
  const hasWholeDate = named.some((i) => stampOf(first(i))?.date);
  if (split && (asked.length > 0 ? split.includes(asked[0]) : !hasWholeDate))
    return [...split, ...clockFor(split, columns)];
  const column =
    asked[0] ??
    named.find((i) => !split?.includes(i) && isTime(first(i))) ??
    named[0] ??
    all.find((i) => stampOf(first(i))) ??
    all.find((i) => first(i) !== '')!;
  if (isDay(first(column))) return [column, ...clockFor([column], columns)];
  const isHour = CLOCK_PARTS[0].test(columns.names[column]) && isHourMinute(first(column));
  const date =
    isClock(first(column)) || isHour
      ? [...named, column + 1, column - 1].find((i) => isDay(first(i)))
      : undefined;
  return date === undefined ? [column] : [date, column];
}

const twoDigits = (text: string): string => text.padStart(2, '0');

function dayText([year, ...rest]: string[]): string {
  if (rest.length === 0) return year;
  const century = year.length > 2 ? '' : Number(year) < 70 ? '20' : '19';
  if (rest.length === 2) return [century + twoDigits(year), ...rest.map(twoDigits)].join('-');
  const day = new Date(Date.UTC(Number(century + twoDigits(year)), 0, Number(rest[0])));
  return isWhole(rest[0], 366) && day.toJSON() ? day.toJSON().slice(0, 10) : `${year} ${rest[0]}`;
}

/** One text for each row, which `timesOf` reads. */
export function timeCells(table: Table, time: readonly number[]): Cell[] {
  if (time.length === 1) return cellsOf(table, time[0]);
  const parts = time.map((column) => wholeCells(table, column));
  const isDayOfYear = DAY_OF_YEAR.test(wordsOf(table.headings[time[1]].name));
  const dateParts = stampOf(parts[0][0].text) ? 1 : isDayOfYear ? 2 : 3;
  // 1405 is five past two, and in a column that has it, 5 is five past midnight.
  const isPacked =
    parts.length === dateParts + 1 &&
    parts[dateParts].some(({ text }) => /^\d{3,4}$/.test(text) || Number(text) > 24);
  return parts[0].map(({ line }, row) => {
    const texts = parts.map((cells) => cells[row].text);
    const [hour, minute = '00', second = '00'] = texts.slice(dateParts);
    let clock = hour ?? '';
    if (/^\d+$/.test(clock))
      clock = isPacked
        ? hour.padStart(4, '0').replace(/\d\d$/, ':$&')
        : [hour, minute, second].map(twoDigits).join(':');
    return { line, text: `${dayText(texts.slice(0, dateParts))} ${clock}`.trim() };
  });
}
