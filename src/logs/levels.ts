// A log of a signal's level in dB, such as a beacon receiver keeps.
import type { GivenMeasured } from '../scenario/link-schema.js';
import { chosen, labelOf, listOf, meaningOfColumn, otherColumns, textsOf, topLine } from './columns.js';
import { CsvProblem, type Warn } from './problem.js';
import { checkSteps, readingsOf } from './readings.js';
import { isReceiverLog, receiverSeries } from './receiver-log.js';
import { tableOf } from './table.js';
import { timeColumns } from './time-columns.js';
import { missingMarks, numbersOf } from './values.js';

export interface LevelLog {
  /** From 0, and rising. */
  timesS: number[];
  /** An attenuation is given as a negative level. */
  levelsDb: number[];
  origin: string;
}

export function parseLevelLog(text: string, file: GivenMeasured, warn: Warn): LevelLog {
  if (isReceiverLog(text)) {
    const { timesS, values, origin } = receiverSeries(text, file, warn);
    return { timesS, levelsDb: values.map((lossDb) => -lossDb), origin: origin! };
  }
  const table = tableOf(text, file, warn);
  const time = timeColumns(table, file.timeColumn);
  const others = otherColumns(table, time);
  const saying = (words: RegExp): number[] =>
    others.filter((i) => words.test(textsOf(table.headings[i]).join(' ')));
  const candidates =
    file.column === undefined
      ? [saying(/level|power|signal|gain|rssi|snr|atten|fade|loss/i), saying(/db/i), others].find(
          ({ length }) => length === 1,
        )
      : [chosen(table, 'column', file.column)];
  if (!candidates)
    throw new CsvProblem(
      topLine(table),
      `it is not clear which column is the level. ${listOf(table)} Name one as the column.`,
    );
  const [value] = candidates;
  const label = labelOf(table, value);
  if (!saying(/db/i).includes(value))
    warn(topLine(table), `column ${label} does not say that it is in dB, and is read so.`);
  const { readings, clock } = readingsOf(
    table,
    { time, value },
    file,
    missingMarks(table.headings[value].note),
    warn,
  );
  checkSteps(readings, file.maxGap, 'A straight line bridges it.', warn);
  const isLoss = meaningOfColumn(table.headings[value])?.kind === 'attenuation';
  const numbers = numbersOf(readings, (unit) => /^db(m|w|fs)?$/i.test(unit), file.decimal, warn);
  return {
    timesS: readings.map(({ timeS }) => timeS),
    levelsDb: isLoss ? numbers.map((lossDb) => -lossDb) : numbers,
    origin: `column ${label}, a ${isLoss ? 'loss' : 'level'} in dB, against ${clock}`,
  };
}
