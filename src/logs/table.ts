// Finds the table in a text: its separator, its header and its rows, among titles, comments and other tables.
import { CsvError } from 'csv-parse/sync';
import { LIMITS } from '../scenario/limits.js';
import type { GivenMeasured } from '../scenario/link-schema.js';
import { quote } from '../scenario/text.js';
import { stampOf } from './dates.js';
import { continuesHeading, hasUnit, type Heading, headingsOf, namesOf } from './header.js';
import { meaningOf, namesTime, wordsOf } from './headings.js';
import { plainText } from './numbers.js';
import { CsvProblem, type Warn } from './problem.js';
import { filled, isTime, isWords, type Row, rowsOf } from './rows.js';

export interface Table {
  separator: string;
  /** Absent if no row names the columns. */
  headerLine?: number;
  headings: Heading[];
  /** The other lines above the data. */
  comments: string[];
  rows: Row[];
}

type Wanted = Pick<GivenMeasured, 'column' | 'timeColumn'>;

/** The header must be among this many lines. */
const HEADER_LINES = 200;
const MAX_TABLES = 8;
const MAX_COLUMNS = 1000;
/** In order of preference: a file with semicolons may well have commas in every row too. */
const SEPARATORS = ['\t', ';', '|', ','];
const SUMMARY = /^((sub)?totals?\b|sum|average|avg|mean|max|min(imum)?\b|end\b|合计|总计|平均)/i;

function meritOf({ cells }: Row): number {
  const names = cells.map(wordsOf);
  return 2 * Number(names.some(namesTime)) + Number(names.some(meaningOf));
}

/** Where the header and the first row of data are. Of several rows of words, the header names the most. */
function locateBy(
  rows: readonly Row[],
  startsData: (row: Row, names: string[]) => boolean,
): { header?: number; data: number } | undefined {
  let header: number | undefined;
  for (const [index, row] of rows.slice(0, HEADER_LINES).entries()) {
    if (isWords(row)) {
      const isUnits = header === index - 1 && filled(row).length <= filled(rows[header]).length;
      const followsProse = isUnits && rows[header!].isComment && !row.isComment && !hasUnit(row);
      const mustBeat = isUnits && (meritOf(row) < 3 || hasUnit(row));
      if (header === undefined || followsProse || meritOf(row) >= meritOf(rows[header]) + Number(mustBeat))
        header = index;
    } else if (
      !row.isComment &&
      startsData(row, header === undefined ? [] : rows[header].cells.map(wordsOf))
    ) {
      return { header, data: index };
    }
  }
  return undefined;
}

/** Data begins with a time under the heading of one. Failing that, a date or a time in any column will do. */
function locate(rows: readonly Row[], { timeColumn }: Wanted): ReturnType<typeof locateBy> {
  const [choice] = [timeColumn].flat();
  const underHeading = (row: Row, names: string[]): boolean => {
    const asked = typeof choice === 'string' ? names.indexOf(wordsOf(choice)) : -1;
    const column = asked >= 0 ? asked : names.findIndex(namesTime);
    return column < 0 ? filled(row).length > 1 && isTime(filled(row)[0]) : isTime(row.cells[column]);
  };
  const anywhere = (row: Row): boolean =>
    filled(row).length > 1 &&
    (isTime(row.cells[typeof choice === 'number' ? choice - 1 : 0]) ||
      row.cells.some((cell) => stampOf(plainText(cell))));
  return locateBy(rows, underHeading) ?? locateBy(rows, anywhere);
}

/** How well a separator fits the top of the file: a header that names things counts most, then rows of data. */
function fitOf(lines: string[], separator: string, wanted: Wanted): number {
  let rows: Row[];
  try {
    rows = rowsOf(lines.join('\n'), separator);
  } catch {
    // A quote that does not close, perhaps only because the excerpt ends.
    rows = rowsOf(lines.join('\n').replaceAll('"', ''), separator);
  }
  const found = locate(rows, wanted);
  if (!found) return 0;
  const names =
    namesOf({ lines, separator, header: rows[found.header ?? -1], firstData: rows[found.data] }) ?? [];
  const isFull = ({ cells }: Row): boolean => cells.length > 1 && cells.some(isTime);
  return (
    (names.map(wordsOf).some(namesTime) ? HEADER_LINES : 0) + rows.slice(found.data).filter(isFull).length
  );
}

function separatorOf(lines: string[], wanted: Wanted): string {
  const top = lines.slice(0, HEADER_LINES);
  const fits = SEPARATORS.map((separator) => fitOf(top, separator, wanted));
  const best = Math.max(...fits);
  // Spaces are in titles and dates too, so they separate only where nothing else finds a header.
  const spaced = fitOf(top, ' ', wanted);
  if (best === 0 ? spaced > 0 : best <= HEADER_LINES && spaced > HEADER_LINES) return ' ';
  return best === 0 ? ',' : SEPARATORS[fits.indexOf(best)];
}

function tooLong(): CsvProblem {
  return new CsvProblem(
    undefined,
    `has over ${LIMITS.measuredRows} rows, the limit. Cut it to the time you need.`,
  );
}

/** The first table in `rows`, and the rows from the next one's header on. */
function firstTable(
  rows: Row[],
  lines: string[],
  separator: string,
  wanted: Wanted,
): [Table, Row[]] | undefined {
  const found = locate(rows, wanted);
  if (!found) return undefined;
  const { header = found.data, data } = found;
  const place = { lines, separator, header: rows[found.header ?? -1], firstData: rows[data] };
  const names = namesOf(place);
  const between = names ? rows.slice(header + 1, data) : [];
  // Any row there that is no part of the heading is data with a bad time, and is judged so.
  const headingEnd =
    between.findLastIndex((row) => !row.cells.some(isTime) && continuesHeading(row, rows[data])) + 1;
  const top = { ...place, above: rows.slice(0, header), between: between.slice(0, headingEnd) };
  const comments = lines
    .slice(rows[0].line - 1, rows[data].line - 1)
    .filter((_, i) => !names || rows[0].line + i !== rows[header].line)
    .map((line) =>
      line
        .slice(0, 300)
        .replace(/["\s]+/g, ' ')
        .replace(/[,; ]+$/, ''),
    );
  const headerText = place.header?.cells.join();
  const isOwn = (row: Row): boolean => !row.isComment && row.cells.join() !== headerText;
  const beginsTable = (row: Row, i: number): boolean =>
    i > data &&
    (i < HEADER_LINES || row.line > rows[i - 1].line + 1) &&
    isOwn(row) &&
    isWords(row) &&
    meritOf(row) > 1;
  const next = rows.findIndex(beginsTable);
  const own = [...between.slice(headingEnd), ...rows.slice(data, next < 0 ? undefined : next)].filter(isOwn);
  const headings = headingsOf(top, names, comments);
  return [
    { separator, headerLine: names && rows[header].line, headings, comments, rows: own },
    next < 0 ? [] : rows.slice(next),
  ];
}

/** The rows of data, without a spreadsheet's totals and notes. */
function dataRows({ rows, headerLine, headings, separator }: Table, warn: Warn): Row[] {
  // A note under the table has one cell, and begins with a word.
  const isNote = (row: Row): boolean => row.cells.length === 1 && /^\p{L}/u.test(row.cells[0]);
  const isSummary = (row: Row): boolean =>
    SUMMARY.test(filled(row)[0]) && filled(row)[0] !== filled(rows[0])[0];
  const end = rows.findLastIndex((row) => !isSummary(row) && !isNote(row)) + 1;
  if (end < rows.length)
    warn(rows[end].line, `${quote(filled(rows[end])[0])} is taken as the end of the data.`);
  if (end === 0) throw new CsvProblem(headerLine, 'there are no rows of data. Add some.');
  if (end > LIMITS.measuredRows) throw tooLong();
  const wide = headerLine && rows.slice(0, end).find(({ cells }) => cells.length > headings.length);
  if (!wide) return rows.slice(0, end);
  const mend = separator === ',' ? 'Put a number with a decimal comma in quotes.' : 'Name every column.';
  throw new CsvProblem(
    wide.line,
    `has ${wide.cells.length} cells, and the header has ${headings.length}. ${mend}`,
  );
}

function allRows(text: string, separator: string): Row[] {
  try {
    return rowsOf(text, separator);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = text.split('\n').findIndex((row) => row.split('"').length % 2 === 0) + 1;
    throw new CsvProblem(line || undefined, 'a quote is opened and never closed. Close it or remove it.');
  }
}

/** Of several tables, the first that has rows enough and a column of weather. */
export function tableOf(fileText: string, wanted: Wanted, warn: Warn): Table {
  const text = fileText.replace(/\r*\n|\r/g, '\n').replace(/[\ufeff\u200b]|\p{Cc}(?<![\t\n])/gu, '');
  const lines = text.split('\n');
  if (lines.filter((line) => /\d/.test(line)).length > LIMITS.measuredRows + HEADER_LINES) throw tooLong();
  const wide = lines.findIndex(
    (line) =>
      line.length > 100 * MAX_COLUMNS || line.split(/[,;|\t] *| +/, MAX_COLUMNS + 1).length > MAX_COLUMNS,
  );
  if (wide >= 0) throw new CsvProblem(wide + 1, `is too long a line. The limit is ${MAX_COLUMNS} columns.`);
  const separator = separatorOf(lines, wanted);
  const tables: Table[] = [];
  for (let rest = allRows(text, separator); tables.length < MAX_TABLES;) {
    const found = firstTable(rest, lines, separator, wanted);
    if (!found) {
      // What looked like another header was a bad row.
      if (tables.length > 0)
        tables.at(-1)!.rows = tables.at(-1)!.rows.concat(rest.filter((row) => !row.isComment));
      break;
    }
    tables.push(found[0]);
    rest = found[1];
  }
  if (tables.length === 0) {
    throw new CsvProblem(
      undefined,
      `no row in the first ${HEADER_LINES} lines has a time and a value. It should look like ` +
        `"time,rain rate (mm/h)" above rows such as "2024-06-17 14:05,12.5".`,
    );
  }
  const { column } = wanted;
  const isWeather = ({ title }: Heading): unknown =>
    typeof column === 'string' ? wordsOf(title) === wordsOf(column) : meaningOf(wordsOf(title));
  const merits = tables.map(
    ({ rows, headings }) => 2 * Number(rows.length > 1) + Number(headings.some(isWeather)),
  );
  const best = merits.indexOf(Math.max(...merits));
  for (const [i, other] of tables.entries()) {
    if (i !== best && other.rows.length > 0 && (i > best || merits[i] > 1))
      warn(other.headerLine ?? other.rows[0].line, 'another table begins here, and is not read.');
  }
  return { ...tables[best], rows: dataRows(tables[best], warn) };
}
