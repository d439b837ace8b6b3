// A log of a signal's level in dB, such as a beacon receiver keeps.
import type { GivenMeasured } from '../scenario/link-schema.js';
import { chosen, labelOf, listOf, meaningOfColumn, otherColumns, textsOf, topLine } from './columns.js';
import { wordsOf } from './headings.js';
import { CsvProblem, type Warn } from './problem.js';
import { checkSteps, readingsOf } from './readings.js';
import { isReceiverLog, receiverSeries } from './receiver-log.js';
import { tableOf } from './table.js';
import { timeColumns } from './time-columns.js';
import { missingMarks, numbersOf, partsOf } from './values.js';

export interface LevelLog {
  /** From 0, and rising. */
  timesS: number[];
  /** An attenuation is given as a negative level. */
  levelsDb: number[];
  origin: string;
}

/** Units, and names, of a level that is not a logarithm. */
const LINEAR_UNIT = /\b([munpk]?[wv]|watts?|volts?|lin|linear|ratio|percent|counts|np|nepers?)\b|μ[wv]/;
const LINEAR_NAME = /\b(amplitude|magnitude|mag|envelope|abs)\b/;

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
      `it is not clear which column is the level. ${listOf(table)} Name one with --column.`,
    );
  const [value] = candidates;
  const label = labelOf(table, value);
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
  const said = [...textsOf(table.headings[value]), partsOf(readings[0].text)[1]].join(' ');
  if (!/db/i.test(said)) {
    const words = `${said.toLowerCase()} ${wordsOf(said)}`;
    if (
      said.includes('%') ||
      LINEAR_UNIT.test(words) ||
      (LINEAR_NAME.test(words) && numbers.every((number) => number >= 0))
    )
      throw new CsvProblem(
        topLine(table),
        `column ${label} does not seem to be in dB. Convert it, by 10·log10 of a power or 20·log10 of an amplitude, and put "dB" in its heading.`,
      );
    warn(topLine(table), `column ${label} does not say that it is in dB, and is read so.`);
  }
  return {
    timesS: readings.map(({ timeS }) => timeS),
    levelsDb: isLoss ? numbers.map((lossDb) => -lossDb) : numbers,
    origin: `column ${label}, a ${isLoss ? 'loss' : 'level'} in dB, against ${clock}`,
  };
}
