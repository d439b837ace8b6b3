// Which column of the table holds the weather.
import type { GivenMeasured, MeasuredQuantity } from '../scenario/link-schema.js';
import { quote } from '../scenario/text.js';
import type { Heading } from './header.js';
import { type Meaning, meaningOf, wordsOf } from './headings.js';
import { plainText } from './numbers.js';
import { type Cell, CsvProblem } from './problem.js';
import type { Table } from './table.js';
import { unitIn } from './units.js';

export const KINDS: Record<MeasuredQuantity, Meaning['kind']> = {
  state: 'state',
  attenuationDb: 'attenuation',
  rainRateMmH: 'rate',
  rainRateInH: 'rate',
  rainMm: 'rain',
  rainIn: 'rain',
};

/** Everything that is said of a column, from the surest word to the least sure. */
export const textsOf = ({ title, below, note }: Heading): string[] => [...below, title, note];

/** The heading's words without its comment, unless that is all there is. */
export const headingWords = ({ title, below, note }: Heading): string =>
  wordsOf([title || note, ...below].join(' '));

export function meaningOfColumn(heading: Heading): Meaning | undefined {
  const meanings = [
    meaningOf(wordsOf([heading.name, ...heading.below].join(' '))),
    meaningOf(headingWords(heading)),
    meaningOf(wordsOf(`${heading.title} ${heading.note}`)),
  ];
  return meanings.find((meaning) => meaning?.sure) ?? meanings.find(Boolean);
}

/** For messages: `"Rain Rate"`, or a number from 1. */
export function labelOf({ headings }: Table, column: number): string {
  const { title, note } = headings[column];
  return title || note ? quote(title || note) : String(column + 1);
}

export const topLine = (table: Table): number => table.headerLine ?? table.rows[0].line;

export function listOf(table: Table): string {
  const labels = table.headings.slice(0, 40).map((_, i) => labelOf(table, i));
  return table.headings.some(({ title, note }) => title || note)
    ? `The columns are ${labels.join(', ')}${labels.length < table.headings.length ? ' and more' : ''}.`
    : 'The file has no header.';
}

export const cellsOf = ({ rows }: Table, column: number): Cell[] =>
  rows.map(({ line, cells }) => ({ line, text: plainText(cells[column] ?? '') }));

/** A column that the user named, or numbered from 1. */
export function chosen(table: Table, key: string, choice: string | number): number {
  const typed = String(choice);
  const spellings: ((heading: Heading) => boolean)[] = [
    ({ title }) => title === typed,
    ({ name }) => name === typed,
    ({ title }) => wordsOf(title) === wordsOf(typed),
    ({ name, note }) => wordsOf(name || note) === wordsOf(typed),
    ({ title, note }) => wordsOf((title || note).split(/[([]/)[0]) === wordsOf(typed),
  ];
  const matches =
    typeof choice === 'number'
      ? [choice - 1].filter((i) => i < table.headings.length)
      : (spellings
          .map((fits) => table.headings.flatMap((heading, i) => (fits(heading) ? i : [])))
          .find(({ length }) => length) ?? []);
  if (matches.length === 1) return matches[0];
  const problem = matches.length
    ? `columns ${matches.map((i) => i + 1).join(' and ')} are each called ${quote(typed)}. Set weather.measured.${key} to a number.`
    : `there is no column ${quote(typed)}, which weather.measured.${key} asks for. ${listOf(table)}`;
  throw new CsvProblem(table.headerLine, problem);
}

/** The columns that are not the time's, and are not blank. */
export function otherColumns(table: Table, time: readonly number[]): number[] {
  const isBlank = (i: number): boolean =>
    table.headerLine ? table.headings[i].name === '' : table.rows.every(({ cells }) => !cells[i]);
  return table.headings.flatMap((_, i) => (time.includes(i) || isBlank(i) ? [] : i));
}

export function valueColumn(table: Table, time: readonly number[], file: GivenMeasured): number {
  if (file.column !== undefined) return chosen(table, 'column', file.column);
  const others = otherColumns(table, time);
  const meanings = table.headings.map(meaningOfColumn);
  const known = others.filter((i) => meanings[i]);
  const isRain = (i: number): boolean => meanings[i]!.kind === 'rain';
  const hasUnit = (i: number): boolean => textsOf(table.headings[i]).some(unitIn);
  const wanted = file.quantity && KINDS[file.quantity];
  const candidates = [
    known.filter((i) => meanings[i]!.kind === wanted),
    known.filter((i) => meanings[i]!.sure),
    known.filter((i) => isRain(i) && hasUnit(i)),
    known.filter((i) => isRain(i) && wanted === 'rate'),
    known,
    others,
  ].find((columns) => columns.length > 0);
  if (candidates?.length === 1) return candidates[0];
  throw new CsvProblem(
    topLine(table),
    `${candidates ? 'more than one column could be the weather' : 'there is no column beside the time'}. ` +
      `${listOf(table)} Set weather.measured.column to the name or number of the state, rain rate or attenuation.`,
  );
}
