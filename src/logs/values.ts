// The weather's column: names of states, rain rates, amounts of rain or attenuations.
import type { MeasuredQuantity, MeasuredSeries } from '../scenario/link-schema.js';
import { MEASURED_RANGES } from '../scenario/resolve-link.js';
import { stateNamed } from '../scenario/states.js';
import { quote } from '../scenario/text.js';
import { formatNumber } from '../scenario/units.js';
import { type DecimalMark, markShownBy, numberOf, smallNumberOf } from './numbers.js';
import { type Cell, CsvProblem } from './problem.js';
import { messageOf } from '../errors.js';

const MM_PER_INCH = 25.4;
const HOUR_S = 3600;

/** The unit that may follow a number in its cell. */
const UNITS: Record<Exclude<MeasuredQuantity, 'state'>, RegExp> = {
  rainRateMmH: / ?mm ?\/ ?hr?$/i,
  rainRateInH: / ?in ?\/ ?hr?$/i,
  rainMm: / ?mm$/i,
  rainIn: / ?in$/i,
  attenuationDb: / ?db$/i,
};

/** How loggers and spreadsheets write that there was no reading. */
export function isMissing(text: string): boolean {
  return /^(|-+|\?|#?n\/?a|#[a-z0-9/]+[!?]|nan|null|-999+([.,][09]+)?)$/i.test(text);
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

function numbersOf(cells: readonly Cell[], unit: RegExp, decimal: DecimalMark | undefined): number[] {
  const digits = cells.map(({ text }) => text.replace(unit, ''));
  const mark = decimal ?? digits.map(markShownBy).find(Boolean);
  return digits.map((text, i) => {
    const value = mark ? numberOf(text, mark) : smallNumberOf(text);
    if (Number.isFinite(value)) return value;
    const kind = mark ? ` with "${mark}" before its decimals` : '';
    throw new CsvProblem(
      cells[i].line,
      `${quote(cells[i].text)} is not a number${kind}. Mend it, or empty the cell.`,
    );
  });
}

/** The rain of each row fell since the row before, so its rate belongs midway between the two. */
function ratesOfAmounts(timesS: number[], amountsMm: number[]): { timesS: number[]; values: number[] } {
  const spans = timesS.slice(1).map((endS, i) => ({
    middleS: (timesS[i] + endS) / 2,
    rateMmH: (amountsMm[i + 1] * HOUR_S) / (endS - timesS[i]),
  }));
  const rates = spans.map(({ rateMmH }) => rateMmH);
  return { timesS: [0, ...spans.map(({ middleS }) => middleS)], values: [rates[0], ...rates] };
}

export function seriesOf(
  cells: readonly Cell[],
  timesS: number[],
  given: keyof typeof UNITS,
  decimal: DecimalMark | undefined,
): MeasuredSeries {
  const scale = given === 'rainRateInH' ? MM_PER_INCH : 1;
  const numbers = numbersOf(cells, UNITS[given], decimal).map((value) => value * scale);
  const rows = given === 'rainMm' ? ratesOfAmounts(timesS, numbers) : { timesS, values: numbers };
  const quantity = given === 'attenuationDb' ? given : 'rainRateMmH';
  const [min, max] = MEASURED_RANGES[quantity];
  const wild = rows.values.findIndex((value) => value < min || value > max);
  if (wild < 0) return { quantity, ...rows };
  const [unit, mend] =
    quantity === 'attenuationDb' ? ['dB', 'A loss is positive.'] : ['mm/h', 'Check the column.'];
  const reason = `${formatNumber(rows.values[wild])} ${unit} is outside ${min} to ${max} ${unit}. ${mend}`;
  throw new CsvProblem(cells[given === 'rainMm' ? Math.max(wild, 1) : wild].line, reason);
}
