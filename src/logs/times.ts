// The time column, in seconds: calendar dates, times of day, Unix times, spreadsheet days or elapsed time.
import { DAY_S } from '../scenario/units.js';
import { quote } from '../scenario/text.js';
import { dayStartS, stampOf, type DateOrder, type Stamp } from './dates.js';
import { namesDate, namesTime } from './headings.js';
import { looksNumeric, markOfRising, numberOf, type DecimalMark } from './numbers.js';
import { CsvProblem, type Cell, type Warn } from './problem.js';

export interface TimeHints {
  /** The column's name, in lower-case words. */
  heading: string;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
}

interface Times {
  timesS: number[];
  unit?: string;
}

const UNITS: [RegExp, number][] = [
  [/\b(ns|nsec|nanos|nanoseconds?)\b/, 1e-9],
  [/\b(us$|usec\b|micros\b|microseconds?\b)|μs/, 1e-6],
  [/\b(ms|msec|millis|milliseconds?)\b/, 1e-3],
  [/\b(s|secs?|seconds?|sekunden?)\b|秒/, 1],
  [/\b(m|mins?|minutes?|minuten)\b|分/, 60],
  [/\b(h|hrs?|hours?|stunden?)\b|小时/, 3600],
  [/\b(d|days?)\b/, DAY_S],
];
const UNIT_NAMES = new Map([
  [1e-9, 'nanoseconds'],
  [1e-6, 'microseconds'],
  [1e-3, 'milliseconds'],
  [1, 'seconds'],
  [60, 'minutes'],
  [3600, 'hours'],
  [DAY_S, 'days'],
]);
const WITH_UNIT = /^(.*\d) ?([a-z]+)$/i;
/** A number over the first of a pair is a Unix time since 1973, in the unit that follows. */
const UNIX_UNITS = [
  [1e17, 1e-9],
  [1e14, 1e-6],
  [1e11, 1e-3],
  [1e8, 1],
];
const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

export const unitS = (words: string): number | undefined => UNITS.find(([name]) => name.test(words))?.[1];

function elapsedParts(text: string): { digits: string; unitS?: number } | undefined {
  if (looksNumeric(text)) return { digits: text };
  const [, digits = '', unit = ''] = WITH_UNIT.exec(text) ?? [];
  const seconds = unitS(unit.toLowerCase());
  return seconds && looksNumeric(digits) ? { digits, unitS: seconds } : undefined;
}

export const looksLikeTime = (text: string): boolean => Boolean(elapsedParts(text) ?? stampOf(text));

function unreadable({ line, text }: Cell): CsvProblem {
  return new CsvProblem(
    line,
    `${text === '' ? 'the time is missing' : `${quote(text)} is not a time like those around it`}. ` +
      `Write times as seconds (90), times of day (14:05:00) or dates (2024-06-17 14:05).`,
  );
}

/** The unit of bare numbers under a heading that names none. */
function impliedUnitS(numbers: readonly number[], heading: string, line: number, warn: Warn): number {
  const unix = UNIX_UNITS.find(([least]) => numbers[0] > least);
  if (unix) return unix[1];
  const spreadsheetDays =
    numbers[0] > 25_569 &&
    numbers[0] < 73_051 &&
    (namesDate(heading) || Math.abs(numbers[1] - numbers[0]) < 0.1);
  if (!spreadsheetDays) {
    if (heading !== '' && !namesTime(heading))
      warn(
        line,
        `column ${quote(heading)} is taken as the time, in seconds. If it is that, head it "time (s)". If not, add a column of times.`,
      );
    return 1;
  }
  warn(
    line,
    `${numbers[0]} is read as a spreadsheet's date, in days. If it is seconds, head the column "time (s)".`,
  );
  return DAY_S;
}

function elapsed(cells: readonly Cell[], hints: TimeHints, warn: Warn): Times {
  const parts = cells.map((cell) => {
    const part = elapsedParts(cell.text);
    if (!part) throw unreadable(cell);
    return { line: cell.line, text: part.digits, unitS: part.unitS };
  });
  const mark = markOfRising(parts, hints.decimal);
  const numbers = parts.map(({ text }) => numberOf(text, mark));
  const bad = numbers.findIndex((number) => !Number.isFinite(number));
  if (bad >= 0) throw unreadable(cells[bad]);
  const columnUnitS = unitS(hints.heading) ?? impliedUnitS(numbers, hints.heading, cells[0].line, warn);
  const seconds = numbers.map((number, i) => number * (parts[i].unitS ?? columnUnitS));
  // Spreadsheets save a date to about a millisecond.
  const rounded = columnUnitS === DAY_S && seconds.every((s) => Math.abs(s - Math.round(s)) < 0.05);
  return {
    timesS: rounded ? seconds.map(Math.round) : seconds,
    unit: UNIT_NAMES.get(parts[0].unitS ?? columnUnitS),
  };
}

/** Times of day with no date. A step back of more than half a day is midnight. */
function clocksS(stamps: readonly Stamp[], heading: string): number[] {
  const scale = /^(?!.*\bhh?\b).*\bmm ss\b/.test(heading) ? 1 / 60 : 1;
  let days = 0;
  return stamps.map(({ clockS }, i) => {
    if (i > 0 && stamps[i - 1].clockS - clockS > DAY_S / 2) days++;
    return (days * DAY_S + clockS) * scale;
  });
}

function datesS(cells: readonly Cell[], stamps: readonly Stamp[], hints: TimeHints, warn: Warn): number[] {
  const open = stamps.findIndex(({ date }) => date!.orders.length > 1);
  const spelled = /\b(dd) mm yy|\b(mm) dd yy/.exec(hints.heading);
  const given = hints.dateOrder ?? (spelled ? (spelled[1] ? 'dmy' : 'mdy') : undefined);
  const read = (order: DateOrder): number[] =>
    stamps.map(({ date, clockS }) => {
      const { numbers, orders } = date!;
      return dayStartS(numbers, orders.length === 1 ? orders[0] : order) + clockS;
    });
  const orders = given ? [given] : stamps[Math.max(open, 0)].date!.orders;
  const readings = orders.map((order) => ({ order, timesS: read(order) }));
  const possible = readings.filter(({ timesS }) => !timesS.some(Number.isNaN));
  if (possible.length === 0) {
    const { line, text } = cells[Math.max(...readings.map(({ timesS }) => timesS.findIndex(Number.isNaN)))];
    throw new CsvProblem(line, `${quote(text)} is not a day of the calendar, read like the other dates.`);
  }
  const [{ timesS }, ...others] = possible;
  if (others.length === 0) return timesS;
  const doubt = `the date in ${quote(cells[open].text)} is ambiguous: it could be ${possible
    .map(({ order }) => ORDER_NAMES[order])
    .join(' or ')}`;
  const mend = `Set weather.measured.dateOrder to ${possible.map(({ order }) => order).join(' or ')}.`;
  const sameRun = (other: number[]): boolean =>
    other.every((timeS, i) => Math.abs(timeS - other[0] - (timesS[i] - timesS[0])) < 1e-3);
  if (!others.every((other) => sameRun(other.timesS)))
    throw new CsvProblem(cells[open].line, `${doubt}. ${mend}`);
  warn(cells[open].line, `${doubt}. The run is the same either way. ${mend}`);
  return timesS;
}

/** Seconds on any one scale, and for bare numbers, the unit that they were taken in. */
export function timesOf(cells: readonly Cell[], hints: TimeHints, warn: Warn): Times {
  const first = stampOf(cells[0].text);
  // 2024061712 and 01.03.2024 are dates, and 20000000 and 1.200.000 are numbers.
  const isDay = ({ text }: Cell): boolean => {
    const date = stampOf(text)?.date;
    return date?.orders.some((order) => dayStartS(date.numbers, order) > 0) ?? false;
  };
  if (!first || (elapsedParts(cells[0].text) && !cells.slice(0, 10).every(isDay)))
    return elapsed(cells, hints, warn);
  const stamps = cells.map((cell) => {
    const stamp = stampOf(cell.text);
    if (!stamp || !stamp.date !== !first.date) throw unreadable(cell);
    return stamp;
  });
  return { timesS: first.date ? datesS(cells, stamps, hints, warn) : clocksS(stamps, hints.heading) };
}
