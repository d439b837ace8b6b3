// From the text of a log to a timeline or a series, whose first row is at time 0.
import { LIMITS } from '../scenario/limits.js';
import type { GivenMeasured, MeasuredSeries } from '../scenario/link-schema.js';
import { cellsOf, KINDS, labelOf, meaningOfColumn, textsOf, topLine, valueColumn } from './columns.js';
import type { Meaning } from './headings.js';
import { looksNumeric } from './numbers.js';
import { CsvProblem, type Warn } from './problem.js';
import { rainOf } from './rain.js';
import { checkSteps, type Reading, readingsOf } from './readings.js';
import { isReceiverLog, receiverSeries } from './receiver-log.js';
import { type Table, tableOf } from './table.js';
import { timeColumns } from './time-columns.js';
import { unitOf } from './units.js';
import { checkRange, isBlank, missingMarks, numbersOf, partsOf, statesOf } from './values.js';

export type WeatherLog = { durationS: number } & (
  { timeline: { at: number; state: string }[]; origin: string } | { measured: MeasuredSeries }
);

const isDecibels = (unit: string): boolean => /^db$/i.test(unit);

function kindOf(table: Table, column: number, file: GivenMeasured): Meaning['kind'] {
  if (file.quantity) return KINDS[file.quantity];
  if (file.unit !== undefined) return isDecibels(file.unit) ? 'attenuation' : 'rain';
  const meaning = meaningOfColumn(table.headings[column]);
  if (meaning) return meaning.kind;
  const parts = cellsOf(table, column).map(({ text }) => partsOf(text));
  if (parts.some(([, suffix]) => unitOf(suffix)?.perS)) return 'rate';
  if (!parts.some(([digits]) => looksNumeric(digits))) return 'state';
  // A column that the user picked, and whose unit is a depth, is rain.
  if (file.column !== undefined && textsOf(table.headings[column]).some((text) => /\b(mm|inch)/i.test(text)))
    return 'rain';
  throw new CsvProblem(
    topLine(table),
    `nothing says what column ${labelOf(table, column)} holds. Set weather.measured.quantity to rainRateMmH or ` +
      'rainRateInH for a rate of rain, to rainMm or rainIn for the amount in each row, or to attenuationDb or state.',
  );
}

function attenuationOf(
  table: Table,
  column: number,
  readings: Reading[],
  file: GivenMeasured,
  warn: Warn,
): MeasuredSeries {
  const label = labelOf(table, column);
  const said = [...textsOf(table.headings[column]), partsOf(readings[0].text)[1]].join(' ');
  if (!file.quantity && file.unit === undefined) {
    const mend = 'Set weather.measured.quantity to attenuationDb if it is the path’s loss in dB.';
    if (/%|percent|\b(np|nepers?|linear|ratio|packets?|frames?)\b|db ?(\/|per|km)|dbm/i.test(said))
      throw new CsvProblem(topLine(table), `column ${label} does not seem to be in dB. ${mend}`);
    if (!/db/i.test(said)) warn(topLine(table), `column ${label} has no unit, and is read in dB. ${mend}`);
  }
  const series: MeasuredSeries = {
    quantity: 'attenuationDb',
    timesS: readings.map(({ timeS }) => timeS),
    values: numbersOf(readings, isDecibels, file.decimal, warn),
    origin: `column ${label}, in dB`,
  };
  checkRange(series, readings);
  return series;
}

export function parseWeatherLog(
  text: string,
  file: GivenMeasured,
  stateNames: string[],
  warn: Warn,
): WeatherLog {
  if (isReceiverLog(text)) {
    const measured = receiverSeries(text, file, warn);
    return { measured, durationS: measured.timesS.at(-1)! };
  }
  const table = tableOf(text, file, warn);
  const time = timeColumns(table, file.timeColumn);
  const value = valueColumn(table, time, file);
  const kind = kindOf(table, value, file);
  const isMissing = kind === 'state' ? isBlank : missingMarks(table.headings[value].note);
  const { readings, clock } = readingsOf(table, { time, value }, file, isMissing, warn);
  const endS = readings.at(-1)!.timeS;
  const bridge = kind === 'state' ? 'The state holds across it.' : 'A straight line bridges it.';
  const stepS = checkSteps(readings, file.maxGap, bridge, warn);
  if (kind !== 'state') {
    const series = (kind === 'attenuation' ? attenuationOf : rainOf)(table, value, readings, file, warn);
    return {
      measured: { ...series, origin: `${series.origin}, against ${clock}`.slice(0, 400) },
      durationS: endS,
    };
  }
  const states = statesOf(readings, stateNames);
  const timeline = states.flatMap((state, i) =>
    state === states[i - 1] ? [] : [{ at: readings[i].timeS, state }],
  );
  if (timeline.length > LIMITS.timelineEntries) {
    throw new CsvProblem(
      undefined,
      `has over ${LIMITS.timelineEntries} changes of state. Cut it to the time you need.`,
    );
  }
  return { timeline, origin: `column ${labelOf(table, value)}, against ${clock}`, durationS: endS + stepS };
}
