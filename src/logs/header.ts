// What the lines above a table say of each column: its name over one row or several, its unit, and any comment.
import { stampOf } from './dates.js';
import { namesTime, wordsOf } from './headings.js';
import { looksNumeric, plainText } from './numbers.js';
import { filled, isTime, type Row } from './rows.js';
import { unitOf } from './units.js';

export interface Heading {
  /** Its cell of the header row. Empty if there is none. */
  name: string;
  /** The name with the rows of the heading above it. */
  title: string;
  /** Its cells between the header and the data, where units are. */
  below: string[];
  /** What a comment says of it, as in `RH = hourly rain` or `Col. 3: Rain rate`. */
  note: string;
}

/** The top of a table. `lines` is the whole file. */
export interface Top {
  lines: readonly string[];
  separator: string;
  above: readonly Row[];
  header?: Row;
  between: readonly Row[];
  firstData: Row;
}

const OTHER_UNIT = /^[([]?(dB|ms|s|min|h|UTC|.*hh:mm.*)[)\]]?$/i;
const RULE = /^[-=:_ ]*$/;
const MAX_ROWS_ABOVE = 2;
const MAX_LINE_CHARACTERS = 4000;

export const hasUnit = ({ cells }: Row): boolean =>
  cells.some((cell) => OTHER_UNIT.test(cell) || unitOf(cell));
const isRule = ({ cells }: Row): boolean => cells.every((cell) => RULE.test(cell));

/** Whether a row between the header and the data is more of the heading, and not data with a bad time. */
export function continuesHeading(row: Row, firstData: Row): boolean {
  if (row.isComment || hasUnit(row) || isRule(row)) return true;
  const isOverNumber = (cell: string, i: number): boolean =>
    i === 0 || cell === '' || looksNumeric(plainText(firstData.cells[i] ?? '0'));
  return row.cells.length > 1 && !row.cells.some(isTime) && row.cells.every(isOverNumber);
}

/** Names that spaces separate may have spaces of their own. The split that has one name for each column wins. */
function spacedNames(header: Row, line: string, { cells: data }: Row): string[] | undefined {
  const text = line.replace(/^\s*#+/, '').trim();
  const [first, ...rest] = header.cells;
  const namesOfTime = header.cells.filter((name) => namesTime(wordsOf(name))).length;
  // A date and its time of day may stand under one name.
  const clock = data.findIndex((cell, i) => i > 0 && stampOf(data[i - 1])?.date && /^\d\d?:\d\d/.test(cell));
  const widths =
    clock < 0
      ? [data.length]
      : namesOfTime > 1
        ? [data.length, data.length - 1]
        : [data.length - 1, data.length];
  const splits = [header.cells, text.split(/\s+(?![\s([])/), text.split(/\s\s+/)];
  if (namesTime(wordsOf(first)) && !header.isComment) splits.push([first, rest.join(' ')]);
  for (const width of widths) {
    const names = splits.find(({ length }) => length === width);
    if (names) return width === data.length ? names : names.toSpliced(clock, 0, '');
  }
  return undefined;
}

/** The header's names, or nothing if it is only a sentence of a comment. */
export function namesOf({
  lines,
  separator,
  header,
  firstData,
}: Omit<Top, 'above' | 'between'>): string[] | undefined {
  if (!header) return undefined;
  const line = lines[header.line - 1].slice(0, MAX_LINE_CHARACTERS);
  if (separator === ' ')
    return spacedNames(header, line, firstData) ?? (header.isComment ? undefined : header.cells);
  const width = lines[firstData.line - 1].split(separator).length;
  const fits = header.cells.length >= firstData.cells.length && header.cells.length <= width;
  return fits || !header.isComment ? header.cells : undefined;
}

function spansOf(words: readonly string[], line: string): [number, number][] {
  let end = 0;
  return words.map((word) => {
    const start = line.indexOf(word, end);
    return [start, (end = start + word.length)];
  });
}

/** A row's cells under each name. In a table of spaces, a word belongs to the name that it stands over or under. */
function aligned(row: Row, names: string[], { lines, separator, header }: Top): string[] | undefined {
  if (separator !== ' ') return row.cells;
  if (row.cells.length === names.length && row.line > header!.line) return row.cells;
  const columns = spansOf(names, lines[header!.line - 1]);
  const cells = names.map(() => '');
  for (const [i, [start, end]] of spansOf(row.cells, lines[row.line - 1]).entries()) {
    const overlaps = columns.map(([from, to]) => Math.min(end, to) - Math.max(start, from));
    const column = overlaps.indexOf(Math.max(...overlaps));
    if (overlaps[column] <= 0) return undefined;
    cells[column] = `${cells[column]} ${row.cells[i]}`.trim();
  }
  return cells;
}

/** Rows right above the header that begin some of its names. Unlike a title, they leave the first column empty. */
function rowsAbove(names: string[], top: Top): string[][] {
  const rows: string[][] = [];
  for (const row of top.above.slice(-MAX_ROWS_ABOVE).toReversed()) {
    const isNext = row.line === top.header!.line - rows.length - 1 && filled(row).length <= names.length;
    const cells = isNext && !row.cells.some(isTime) ? aligned(row, names, top) : undefined;
    if (cells?.[0] !== '') break;
    rows.unshift(cells);
  }
  return rows;
}

/** Comments of the form `NAME: words`, by the name's words, and `Column 3: words`, by `#3`. */
function notesOf(comments: readonly string[]): Map<string, string> {
  const notes = new Map<string, string>();
  for (const comment of comments) {
    const [, number, described] = /^\W*(?:col(?:umn)?\.?|field) ?(\d+) ?[-:=.)]? (.*)/i.exec(comment) ?? [];
    const [, name, said] = /^\W*(\w[^:=]{0,60}?) ?(?:[:=]| - |(?=[([]))(.*)/.exec(comment) ?? [];
    if (number) notes.set(`#${Number(number)}`, described.trim());
    else if (name) notes.set(wordsOf(name), said.trim());
  }
  return notes;
}

export function headingsOf(top: Top, names: string[] | undefined, comments: readonly string[]): Heading[] {
  const notes = notesOf(comments);
  const above = names ? rowsAbove(names, top) : [];
  const below = names
    ? top.between.filter((row) => !isRule(row)).map((row) => aligned(row, names, top) ?? [])
    : [];
  const width = top.separator === ' ' ? 0 : top.lines[top.firstData.line - 1].split(top.separator).length;
  const blanks = Array.from({ length: Math.max(top.firstData.cells.length, width) }, () => '');
  return (names ?? blanks).map((name, i) => ({
    name,
    title: [...above.map((cells) => cells[i] ?? ''), name].join(' ').trim(),
    below: below.map((cells) => cells[i] ?? '').filter(Boolean),
    note: notes.get(`#${i + 1}`) ?? (name && notes.get(wordsOf(name))) ?? '',
  }));
}
