// Numbers as spreadsheets in any country write them.
import { quote } from '../scenario/text.js';
import { CsvProblem, type Cell } from './problem.js';

export type DecimalMark = '.' | ',';

const NUMBER = /^[-+]?(?:\d+(?:[.,'’ ]\d+)*[.,]?|[.,]\d+)(?:e[-+]?\d+)?$/i;
const PLAIN = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
/** 1,200 or 1.200: either a thousand and more, or one and a bit. */
const TWO_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Undoes full-width digits, typographic minus signs and a spreadsheet's ways of marking a cell as text. */
export function plainText(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/^="(.*)"$|^'(.*)$/, '$1$2')
    .replace(/\s+/g, ' ')
    .trim();
}

export const looksNumeric = (text: string): boolean => NUMBER.test(text);

/** The decimal mark that this spelling gives away, if it does. */
export function markShownBy(text: string): DecimalMark | undefined {
  const marks = text.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks || !looksNumeric(text) || TWO_WAY.test(text)) return undefined;
  const last = marks.at(-1)!;
  const groupsThousands = marks.length > 1 && marks[0] === last;
  return groupsThousands ? (last === '.' ? ',' : '.') : last;
}

/** NaN unless the text is a number whose other marks, if any, stand between groups of three digits. */
export function numberOf(text: string, mark: DecimalMark): number {
  const groups = mark === '.' ? /(?<=\d)[,'’ ](?=\d{3}(?!\d))/g : /(?<=\d)[.'’ ](?=\d{3}(?!\d))/g;
  const bare = text.replace(groups, '');
  if (mark === ',' && bare.includes('.')) return NaN;
  const dotted = bare.replace(mark, '.');
  return PLAIN.test(dotted) ? Number(dotted) : NaN;
}

/** For a quantity that stays under 1,000, where a lone point or comma can only be the decimal mark. */
export function smallNumberOf(text: string): number {
  return numberOf(text, markShownBy(text) ?? (text.includes(',') ? ',' : '.'));
}

/** The mark in a column of rising numbers. `shown` is what the user, or else the file's other numbers, say. */
export function markOfRising(cells: readonly Cell[], shown: DecimalMark | undefined): DecimalMark {
  const own = cells.find(({ text }) => markShownBy(text));
  if (own) return markShownBy(own.text)!;
  const doubtful = cells.find(({ text }) => TWO_WAY.test(text));
  if (!doubtful) return '.';
  const rises = (mark: DecimalMark): boolean =>
    cells.every(({ text }, i) => i === 0 || numberOf(text, mark) >= numberOf(cells[i - 1].text, mark));
  if (rises('.') !== rises(',')) return rises('.') ? '.' : ',';
  if (shown) return shown;
  throw new CsvProblem(
    doubtful.line,
    `${quote(doubtful.text)} could be ${numberOf(doubtful.text, '.')} or ${numberOf(doubtful.text, ',')}. ` +
      `Set weather.measured.decimal to "." or ",".`,
  );
}
