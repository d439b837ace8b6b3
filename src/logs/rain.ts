// A column of rain as a rate in mm/h, whether it holds rates, amounts for each row or a running total.
import type { GivenMeasured, MeasuredSeries } from '../scenario/link-schema.js';
import { quote } from '../scenario/text.js';
import { formatTime } from '../scenario/units.js';
import { labelOf, textsOf, topLine } from './columns.js';
import { gatheringS, wordsOf } from './headings.js';
import { CsvProblem, type Warn } from './problem.js';
import { rainUnitOf } from './rain-unit.js';
import { GAP_STEPS, median, type Reading } from './readings.js';
import type { Table } from './table.js';
import { HOUR_S, MM_PER_INCH, unitOf } from './units.js';
import { checkRange, numbersOf, partsOf } from './values.js';

/** Amounts fall about as often as they rise. A total that holds or rises this many times for each fall is running. */
const CLIMBS_PER_FALL = 5;

/** Drops the noise that a conversion leaves in the last digits. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** Too little rain to measure counts as none. A comment may give it a code: `-1 for <0.05 mm`. */
function withoutTraces(readings: readonly Reading[], note: string): Reading[] {
  const code = /(-\d+) ?(?:=|:|[a-z]+)? ?(?:<|(?:a )?trace)/i.exec(note)?.[1];
  const isTrace = (text: string): boolean => /^(t|ts|tr|trace|< ?0[.,]\d+)$/i.test(text) || text === code;
  return readings.map((reading) => (isTrace(reading.text) ? { ...reading, text: '0' } : reading));
}

/** Why the amounts might not each be the rain since the row before, if there is a reason. */
function doubtOf(amounts: readonly number[], words: string, stepS: number): string | undefined {
  const periodS = gatheringS(words);
  if (periodS !== undefined && Math.abs(stepS / periodS - 1) < 0.25) return undefined;
  if (periodS === Infinity) return 'is named like a running total';
  if (periodS)
    return `is named as the rain of ${formatTime(periodS)}, and its rows are ${formatTime(stepS)} apart`;
  const falls = amounts.filter((amount, i) => amount < amounts[i - 1]).length;
  const climbs = amounts.filter((amount, i) => amounts[i - 1] > 0 && amount >= amounts[i - 1]).length;
  return climbs > CLIMBS_PER_FALL * falls
    ? `${falls ? 'seldom' : 'never'} falls, like a running total`
    : undefined;
}

/** A total that falls has begun again from nothing. */
const increases = (totals: readonly number[]): number[] =>
  totals.map((total, i) => (total >= totals[i - 1] ? tidy(total - totals[i - 1]) : total));

/** When each row's amount began to gather. A logger that lost some rows still gives the next one a single step's rain. */
function startsS(readings: readonly Reading[], usualS: number, maxGapS = GAP_STEPS * usualS): number[] {
  const onBeat = readings.filter(({ timeS, beforeS }) => Math.abs((timeS - beforeS) / usualS - 1) < 0.02);
  const isRegular = 2 * onBeat.length >= readings.length - 1;
  return readings.map(({ timeS, beforeS }) =>
    isRegular && timeS - beforeS > maxGapS ? timeS - usualS : beforeS,
  );
}

/** Each rate belongs midway through the time in which its rain fell. The first row's rain fell before the run. */
function ratesOf(
  readings: readonly Reading[],
  fromS: number[],
  amountsMm: number[],
): Pick<MeasuredSeries, 'timesS' | 'values'> {
  const rates = readings.map(({ timeS }, i) => (amountsMm[i] * HOUR_S) / (timeS - fromS[i]));
  return {
    timesS: readings.map(({ timeS }, i) => (i ? (fromS[i] + timeS) / 2 : 0)),
    values: rates.with(0, rates[1]),
  };
}

/** `origin` says how the column was read. */
export function rainOf(
  table: Table,
  column: number,
  given: readonly Reading[],
  file: GivenMeasured,
  warn: Warn,
): MeasuredSeries {
  const heading = table.headings[column];
  const readings = withoutTraces(given, heading.note);
  const cellUnit = (suffix: string): ReturnType<typeof unitOf> =>
    /^[a-z]$/i.test(suffix) ? undefined : unitOf(suffix);
  const numbers = numbersOf(readings, (suffix) => Boolean(cellUnit(suffix)), file.decimal, warn);
  const peak = numbers.reduce((most, number) => Math.max(most, number));
  const unit = rainUnitOf(table, column, peak, file, warn);
  const scaled = readings.map(({ line, text }, i) => {
    const { mm, perS } = (file.unit === undefined && cellUnit(partsOf(text)[1])) || unit;
    if (perS && !unit.perS)
      throw new CsvProblem(line, `${quote(text)} is a rate, among amounts. Use one or the other.`);
    const scale = unit.perS ? mm * (HOUR_S / (perS ?? unit.perS)) : mm;
    return scale === 1 || scale === MM_PER_INCH ? numbers[i] * scale : tidy(numbers[i] * scale);
  });
  const label = labelOf(table, column);
  const checked = (
    rows: Pick<MeasuredSeries, 'timesS' | 'values'>,
    how: string,
    cells = readings,
  ): MeasuredSeries => {
    const series = {
      quantity: 'rainRateMmH' as const,
      ...rows,
      origin: `column ${label}, ${how} in ${unit.text}`,
    };
    checkRange(series, cells);
    return series;
  };
  if (unit.perS) return checked({ timesS: readings.map(({ timeS }) => timeS), values: scaled }, 'a rate');

  const usualS = median(readings.slice(1).map(({ timeS, beforeS }) => timeS - beforeS));
  const doubt =
    file.runningTotal === undefined && doubtOf(scaled, wordsOf(textsOf(heading).join(' ')), usualS);
  if (doubt) {
    const message =
      `column ${label} is an amount of rain that ${doubt}. Set weather.measured.runningTotal to true if it adds ` +
      'up from row to row, or to false if each row has only the rain since the row before.';
    if (!file.quantity) throw new CsvProblem(topLine(table), message);
    warn(topLine(table), `${message} It is read as the second.`);
  }
  const rows = file.runningTotal
    ? ratesOf(
        readings,
        readings.map((_, i) => readings[i - 1]?.timeS),
        increases(scaled),
      )
    : ratesOf(readings, startsS(readings, usualS, file.maxGap), scaled);
  if (unit.mm !== 1) rows.values = rows.values.map(tidy);
  return checked(
    rows,
    file.runningTotal ? 'a running total' : 'each row’s amount',
    readings.with(0, readings[1]),
  );
}
