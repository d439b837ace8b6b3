// From text to a header and rows: finds the separator, and steps over titles, unit rows, comments and blanks.
import { CsvError, parse, type Info } from 'csv-parse/sync';
import { LIMITS } from '../scenario/limits.js';
import { meaningOf, namesTime, wordsOf } from './headings.js';
import { plainText } from './numbers.js';
import { CsvProblem } from './problem.js';
import { looksLikeTime } from './times.js';

export interface Row {
  line: number;
  /** Trimmed, and with no empty cells at the end. */
  cells: string[];
}

export interface Table {
  separator: string;
  header?: Row;
  /** What stands under each name, in a row of units. */
  units: string[];
  rows: Row[];
}

/** The header must be among this many lines. */
const HEADER_LINES = 200;
/** In order of preference: a file with semicolons may well have commas in every row too. */
const SEPARATORS = ['\t', ';', '|', ','];
const UNIT = /^[([]?((mm|in|dB)(\/hr?)?|ms|s|min|h|UTC|.*hh:mm.*)[)\]]?$/i;
const RULE = /^[-=:_ ]*$/;
/** `#N/A` and `#DIV/0!` are a spreadsheet's errors. */
const COMMENT = /^#(?![A-Z0-9/]+[!?]$|N\/A$)/;

const isTime = (text = ''): boolean => looksLikeTime(plainText(text));
const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');
const hasUnit = ({ cells }: Row): boolean => cells.some((cell) => UNIT.test(cell));
const isComment = (row: Row): boolean => COMMENT.test(filled(row)[0]);

function rowsOf(text: string, separator: string): Row[] {
  const records = parse(separator === ' ' ? text.replace(/^[ \t]+/gm, '').replace(/[ \t]+/g, ' ') : text, {
    delimiter: separator,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    info: true,
  }) as unknown as { record: string[]; info: Info }[];
  return records.flatMap(({ record, info }) => {
    // A quote that follows a space is left in place by the parser.
    const cells = record.map((cell) =>
      (/^\s/.test(cell) ? cell.trim().replace(/^"(.*)"$/, '$1') : cell).trim(),
    );
    while (cells.at(-1) === '') cells.pop();
    return cells.length === 0 ? [] : [{ line: info.lines, cells }];
  });
}

/** Where the header and the first row of data are. Of several rows of words, the header names the most. */
function locate(rows: readonly Row[]): { header?: number; data: number } | undefined {
  const isWords = (row: Row): boolean => filled(row).length > 1 && !row.cells.some(isTime);
  const merit = ({ cells }: Row): number => {
    const names = cells.map(wordsOf);
    return 2 * Number(names.some(namesTime)) + Number(names.some(meaningOf));
  };
  let header: number | undefined;
  for (const [index, row] of rows.slice(0, HEADER_LINES).entries()) {
    if (isWords(row)) {
      const isUnits = header === index - 1 && filled(row).length <= filled(rows[header]).length;
      const mustBeat = isUnits && (merit(row) < 3 || hasUnit(row));
      if (header === undefined || merit(row) >= merit(rows[header]) + Number(mustBeat)) {
        header = index;
      }
      continue;
    }
    const timeColumn = header === undefined ? -1 : rows[header].cells.map(wordsOf).findIndex(namesTime);
    const startsData = isTime(timeColumn < 0 ? filled(row)[0] : row.cells[timeColumn]);
    if (startsData && (timeColumn >= 0 || filled(row).length > 1)) return { header, data: index };
  }
  return undefined;
}

/** How well a separator fits the top of the file: a header that names things counts most, then rows of data. */
function fitOf(top: string, separator: string): number {
  let rows: Row[];
  try {
    rows = rowsOf(top, separator);
  } catch {
    // A quote that does not close, perhaps only because the excerpt ends.
    rows = rowsOf(top.replaceAll('"', ''), separator);
  }
  const found = locate(rows);
  if (!found) return 0;
  const names = found.header === undefined ? [] : rows[found.header].cells.map(wordsOf);
  const isFull = ({ cells }: Row): boolean => cells.length > 1 && cells.some(isTime);
  return (names.some(namesTime) ? HEADER_LINES : 0) + rows.slice(found.data).filter(isFull).length;
}

function separatorOf(text: string): string {
  const top = text.split('\n', HEADER_LINES).join('\n');
  const fits = SEPARATORS.map((separator) => fitOf(top, separator));
  const best = Math.max(...fits);
  // Spaces are in titles and dates too, so they separate only where nothing else finds a header.
  const spaced = fitOf(top, ' ');
  if (best === 0 ? spaced > 0 : best <= HEADER_LINES && spaced > HEADER_LINES) return ' ';
  return best === 0 ? ',' : SEPARATORS[fits.indexOf(best)];
}

export function tooLong(): CsvProblem {
  return new CsvProblem(
    undefined,
    `has over ${LIMITS.measuredRows} rows, the limit. Cut it to the time you need.`,
  );
}

export function tableOf(fileText: string): Table {
  const text = fileText.replace(/\r*\n|\r/g, '\n').replace(/[\ufeff\u200b]|\p{Cc}(?<![\t\n])/gu, '');
  if ((text.match(/^.*\d/gm)?.length ?? 0) > LIMITS.measuredRows + HEADER_LINES) throw tooLong();
  const separator = separatorOf(text);
  let rows: Row[];
  try {
    rows = rowsOf(text, separator);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = text.split('\n').findIndex((row) => row.split('"').length % 2 === 0) + 1;
    throw new CsvProblem(line || undefined, 'a quote is opened and never closed. Close it or remove it.');
  }
  const found = locate(rows);
  if (!found) {
    throw new CsvProblem(
      undefined,
      `no row in the first ${HEADER_LINES} lines has a time and a value. It should look like ` +
        `"time,rain rate (mm/h)" above rows such as "2024-06-17 14:05,12.5".`,
    );
  }
  const rest = rows.slice(found.data).filter((row) => !isComment(row));
  if (found.header === undefined) return { separator, units: [], rows: rest };
  const header = rows[found.header];
  // Between header and data come units and rules. Any other row there is data with a bad time, and is judged so.
  const between = rows.slice(found.header + 1, found.data).filter((row) => !isComment(row));
  const unitsRow = between.find((row) => hasUnit(row) || row.cells.every((cell) => RULE.test(cell)));
  const isData = (row: Row): boolean => !unitsRow || row.line < unitsRow.line || row.cells.some(isTime);
  const units = unitsRow?.cells ?? [];
  const data = [...between.filter(isData), ...rest];
  const headerText = header.cells.join();
  return { separator, header, units, rows: data.filter(({ cells }) => cells.join() !== headerText) };
}
