// The unit of a column of rain. It comes from the file or from the user, and is never assumed.
import { LIMITS } from '../scenario/limits.js';
import type { GivenMeasured } from '../scenario/link-schema.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { quote } from '../scenario/text.js';
import { cellsOf, labelOf, meaningOfColumn, textsOf, topLine } from './columns.js';
import { namesRain, wordsOf } from './headings.js';
import { CsvProblem, type Warn } from './problem.js';
import type { Table } from './table.js';
import { HOUR_S, MM_PER_INCH, type RainUnit, unitIn, unitOf, unitStatedIn } from './units.js';
import { partsOf } from './values.js';

const OF_QUANTITY: Partial<Record<string, string>> = {
  rainRateMmH: 'mm/h',
  rainRateInH: 'in/h',
  rainMm: 'mm',
  rainIn: 'in',
};
/** WeeWX gives each row's system of units as a number, in the column `usUnits`. */
const UNIT_SYSTEMS: Partial<Record<string, string>> = { 1: 'in', 16: 'cm', 17: 'mm' };

const perHour = (unit: RainUnit): RainUnit => ({ ...unit, perS: HOUR_S, text: `${unit.text} per hour` });

/** What a column of units says. */
function unitsColumn(table: Table, isRate: boolean): RainUnit[] {
  const column = table.headings.findIndex(({ name }) => /^(us )?units?$/.test(wordsOf(name)));
  if (column < 0) return [];
  const texts = [...new Set(cellsOf(table, column).map(({ text }) => text))];
  const coded = (text: string): string | undefined =>
    table.headings[column].name === 'usUnits' && UNIT_SYSTEMS[text]
      ? UNIT_SYSTEMS[text] + (isRate ? '/h' : '')
      : undefined;
  return texts.flatMap((text) => unitOf(coded(text) ?? text) ?? []);
}

/** Every statement of the column's unit, at the nearest place that has any. */
function statedUnits(table: Table, column: number, isRate: boolean): RainUnit[] {
  const places = [
    () => textsOf(table.headings[column]).flatMap((text) => unitIn(text) ?? []),
    () =>
      cellsOf(table, column)
        .flatMap(({ text }) => (partsOf(text)[1].length > 1 && unitOf(partsOf(text)[1])) || [])
        .slice(0, 1),
    () => unitsColumn(table, isRate),
    () =>
      table.comments
        .filter((comment) => namesRain(wordsOf(comment)) || /\bunits?\b/i.test(comment))
        .flatMap((comment) =>
          comment.split(/(?<=\w)[,;] (?=\w+ )/).filter((clause) => !/snow|press|baro/i.test(clause)),
        )
        .flatMap((clause) => unitStatedIn(clause) ?? []),
  ];
  for (const place of places) {
    const units = place();
    if (units.length > 0) return units;
  }
  return [];
}

/** @param peak the column's largest number. */
export function rainUnitOf(
  table: Table,
  column: number,
  peak: number,
  file: GivenMeasured,
  warn: Warn,
): RainUnit {
  const [line, label] = [topLine(table), labelOf(table, column)];
  const asked = unitOf(OF_QUANTITY[file.quantity ?? ''] ?? '');
  const isNamedRate = meaningOfColumn(table.headings[column])?.kind === 'rate';
  if (file.unit !== undefined) {
    const unit = unitOf(file.unit);
    if (unit?.mm) return asked?.perS && !unit.perS ? perHour(unit) : unit;
    const reason = `${quote(file.unit)} is not a unit of rain. Write one such as mm/h, in/h, mm/min, mm or 0.1 mm.`;
    throw new ScenarioProblem(['weather', 'measured', 'unit'], reason);
  }
  const stated = statedUnits(table, column, isNamedRate);
  const rates = stated.filter(({ perS }) => perS);
  const isClear =
    stated.every(({ mm }) => mm === stated[0].mm) && rates.every(({ perS }) => perS === rates[0].perS);
  const own = isClear ? (rates[0] ?? stated[0]) : undefined;

  if (own && asked) {
    // rainRateMmH and rainMm may mean no more than "a rate" and "an amount". Nobody asks for inches by default.
    const isOverruled = asked.mm === MM_PER_INCH && own.mm === 1;
    const unit = isOverruled ? asked : asked.perS && !own.perS ? perHour(own) : own;
    if (isOverruled || unit.mm !== asked.mm || unit.perS !== asked.perS) {
      const both = `the file gives column ${label} in ${own.text}, and weather.measured.quantity is ${file.quantity}.`;
      warn(line, `${both} It is read in ${unit.text}; weather.measured.unit changes that.`);
    }
    return unit;
  }
  if (own && isNamedRate && !own.perS) {
    warn(
      line,
      `column ${label} is a rate in ${own.text}, taken to be per hour. If it is not, set weather.measured.unit.`,
    );
    return perHour(own);
  }
  if (own ?? asked) return (own ?? asked)!;
  // Brackets or a slash hold a unit that is not known, such as tips/h, and its numbers prove nothing.
  const isBare = stated.length === 0 && !textsOf(table.headings[column]).some((text) => /[([/]/.test(text));
  if (isBare && isNamedRate && peak * MM_PER_INCH > LIMITS.rainRateMmH) {
    const reason = `column ${label} has no unit. It is read in mm/h, since no rain falls at ${peak} in/h.`;
    warn(line, `${reason} If it is in another unit, set weather.measured.unit.`);
    return unitOf('mm/h')!;
  }
  throw new CsvProblem(
    line,
    `${isBare ? 'nothing gives' : 'the file is not clear about'} the unit of column ${label}. Set ` +
      'weather.measured.quantity to rainRateMmH or rainRateInH for a rate, or to rainMm or rainIn for the amount in ' +
      'each row. For any other unit, such as mm/min or 0.1 mm, set weather.measured.unit.',
  );
}
