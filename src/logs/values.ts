// The cells of the weather's column: names of states, or numbers with their units, flags and marks of a trace.
import { messageOf } from '../errors.js';
import type { MeasuredSeries } from '../scenario/link-schema.js';
import { MEASURED_RANGES } from '../scenario/resolve-link.js';
import { stateNamed } from '../scenario/states.js';
import { quote } from '../scenario/text.js';
import { formatNumber } from '../scenario/units.js';
import { type DecimalMark, looksNumeric, markShownBy, numberOf, smallNumberOf } from './numbers.js';
import { type Cell, CsvProblem, type Warn } from './problem.js';

/** How loggers and spreadsheets write that there was no reading. */
export const isBlank = (text: string): boolean =>
  /^(|-+|\?|#?n\/?a|#[a-z0-9/]+[!?]|nan|null|-999+([.,][09]+)?)$/i.test(text);

/** The same for a column of numbers, whose comment may name a code of its own: `-99 = missing`. */
export function missingMarks(note = ''): (text: string) => boolean {
  const code = /(-?[\d.]+) ?(?:=|:|for|is|means) ?(?:missing|no data)/i.exec(note)?.[1];
  return (text) =>
    isBlank(text) || /^(m|mm|missing|none|\*+|\/+|999[.,]9+|9999+([.,][09]+)?)$/i.test(text) || text === code;
}

export function statesOf(cells: readonly Cell[], names: readonly string[]): string[] {
  const known = new Map<string, string>();
  return cells.map(({ line, text }) => {
    try {
      if (!known.has(text)) known.set(text, stateNamed(text, names, []));
      return known.get(text)!;
    } catch (error) {
      throw new CsvProblem(line, `${messageOf(error)} Or add it under states.`);
    }
  });
}

/** A cell's digits, and the unit or flag after them. */
export function partsOf(text: string): [digits: string, suffix: string] {
  if (looksNumeric(text)) return [text, ''];
  const [, digits, suffix] = /^([-+]?[\d.,]+(?:e[-+]?\d+)?) ?(\D.*)$/i.exec(text) ?? [];
  return digits ? [digits, suffix] : [text, ''];
}

/** Each cell's number. A suffix that is not a unit must be a quality flag, such as the s of `0.87s`. */
export function numbersOf(
  cells: readonly Cell[],
  isUnit: (suffix: string) => boolean,
  decimal: DecimalMark | undefined,
  warn: Warn,
): number[] {
  const parts = cells.map(({ text }) => partsOf(text));
  const mark = decimal ?? parts.map(([digits]) => markShownBy(digits)).find(Boolean);
  const flagged: Cell[] = [];
  const numbers = parts.map(([digits, suffix], i) => {
    const value = mark ? numberOf(digits, mark) : smallNumberOf(digits);
    const isPlain = suffix === '' || isUnit(suffix);
    if (!isPlain) flagged.push(cells[i]);
    if (Number.isFinite(value) && (isPlain || /^[a-z*]$/i.test(suffix))) return value;
    const kind = mark && !Number.isFinite(value) ? ` with "${mark}" before its decimals` : '';
    throw new CsvProblem(
      cells[i].line,
      `${quote(cells[i].text)} is not a number${kind}. Mend it, or empty the cell.`,
    );
  });
  if (flagged.length > 0) {
    const count = flagged.length > 1 ? `, here and in ${flagged.length - 1} more rows` : '';
    warn(
      flagged[0].line,
      `the mark after the number in ${quote(flagged[0].text)} is taken as a quality flag, and ignored${count}.`,
    );
  }
  return numbers;
}

/** `cells` has the cell that each value came from. */
export function checkRange({ quantity, values }: MeasuredSeries, cells: readonly Cell[]): void {
  const [min, max] = MEASURED_RANGES[quantity];
  const wild = values.findIndex((value) => !(value >= min && value <= max));
  if (wild < 0) return;
  const [unit, mend] =
    quantity === 'attenuationDb' ? ['dB', 'A loss is positive.'] : ['mm/h', 'Check the column and its unit.'];
  throw new CsvProblem(
    cells[wild].line,
    `${formatNumber(values[wild])} ${unit} is outside ${min} to ${max} ${unit}. ${mend}`,
  );
}
