// From text to rows of cells.
import { parse, type Info } from 'csv-parse/sync';
import { plainText } from './numbers.js';
import { looksLikeTime } from './times.js';

export interface Row {
  line: number;
  /** Trimmed, with no empty cells at the end, and without a comment's mark. */
  cells: string[];
  isComment: boolean;
}

/** `#N/A` and `#DIV/0!` are a spreadsheet's errors. */
const COMMENT = /^#+(?![A-Z0-9/]+[!?]$|N\/A$)\s*/;

export const isTime = (text = ''): boolean => looksLikeTime(plainText(text));
export const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');
export const isWords = (row: Row): boolean => filled(row).length > 1 && !row.cells.some(isTime);

export function rowsOf(text: string, separator: string): Row[] {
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
    const first = cells.findIndex((cell) => cell !== '');
    const isComment = first >= 0 && COMMENT.test(cells[first]);
    if (isComment) cells[first] = cells[first].replace(COMMENT, '');
    if (separator === ' ' && cells[0] === '') cells.shift();
    while (cells.at(-1) === '') cells.pop();
    return cells.length === 0 ? [] : [{ line: info.lines, cells, isComment }];
  });
}
