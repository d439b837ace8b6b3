// Puts the rows of `weather.measured`'s file into the scenario, which then needs the file no more.
import { FadecastError, type Reporter } from '../errors.js';
import type { GivenMeasured } from '../scenario/link-schema.js';
import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';
import { WEATHER_KINDS } from '../scenario/resolve-weather.js';
import type { GivenScenario } from '../scenario/schema.js';
import { BUILT_IN_STATES } from '../scenario/states.js';
import { decodeText, quote } from '../scenario/text.js';
import { type LevelLog, parseLevelLog } from './levels.js';
import { parseWeatherLog } from './log.js';
import { CsvProblem, type Warn } from './problem.js';
import { isReceiverLog } from './receiver-log.js';
import { bytesAt } from './text-file.js';

const KEY = ['weather', 'measured'];

function decodeAs(encoding: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    const mend = 'Use one such as utf-8, windows-1252, windows-1251, gbk or shift_jis.';
    throw new ScenarioProblem([...KEY, 'encoding'], `${quote(encoding)} is not known. ${mend}`);
  }
}

const WORKBOOK_MAGIC = /^(PK\p{Cc}\p{Cc}|ÐÏ\p{Cc}à)/u;
const FALLBACK_ENCODING = 'windows-1252';

/** Bytes that are not Unicode are read as Western. Digits are the same in every code page; names are not. */
function textOf(bytes: Uint8Array, encoding: string | undefined): { text: string; isGuess: boolean } {
  if (WORKBOOK_MAGIC.test(String.fromCharCode(...bytes.subarray(0, 4)))) {
    throw new CsvProblem(undefined, 'is a workbook or an archive, not text. Save the sheet as CSV.');
  }
  if (encoding) return { text: decodeAs(encoding, bytes), isGuess: false };
  const text = decodeText(bytes);
  const isGuess = text.includes('\ufffd');
  return { text: isGuess ? decodeAs(FALLBACK_ENCODING, bytes) : text, isGuess };
}

/** Gives `parse` the file's text, and puts the file's name and the line in front of what it says. */
async function readLog<Log>(
  file: GivenMeasured & { path: string },
  key: KeyPath,
  reporter: Reporter,
  parse: (text: string, warn: Warn) => Log,
): Promise<Log> {
  const place = (line: number | undefined): string => `${file.path}${line === undefined ? '' : `:${line}`}`;
  let hint = '';
  try {
    const { text, isGuess } = textOf(await bytesAt(file.path, key), file.encoding);
    if (isGuess)
      hint = ` The file is not Unicode, and was read as ${FALLBACK_ENCODING}; weather.measured.encoding changes that.`;
    return parse(text, (line, message) => reporter.warn(`${place(line)}: ${message}`));
  } catch (error) {
    if (!(error instanceof CsvProblem)) throw error;
    throw new FadecastError(error.code, `${place(error.line)}: ${error.message}${hint}`);
  }
}

/** A CSV file of level or attenuation in dB against time, or a receiver's log. */
export function readLevels(path: string, options: GivenMeasured, reporter: Reporter): Promise<LevelLog> {
  return readLog({ ...options, path }, [], reporter, (text, warn) => parseLevelLog(text, options, warn));
}

function warnOfDoubleCounting({ link = {} }: GivenScenario, reporter: Reporter): void {
  const isPass = link.tle !== undefined || link.maxElevationDeg !== undefined;
  const twice = [
    ...(isPass && link.rangeLoss !== false ? ['link.rangeLoss'] : []),
    ...(link.station && link.skyNoise !== false ? ['link.skyNoise'] : []),
  ];
  if (twice.length === 0) return;
  reporter.warn(
    `A receiver's SNR has range and the sky's noise in it already. Set ${twice.join(' and ')} to false, or they count twice.`,
  );
}

/** `given` with a timeline or a series in place of its CSV file, and that file's path if it names one. */
export async function inlineMeasuredWeather(
  given: GivenScenario,
  reporter: Reporter,
): Promise<{ given: GivenScenario; file?: string }> {
  const { measured, ...script } = given.weather ?? {};
  if (!measured?.path) return { given };
  const file = measured.path;
  const stateNames = Object.keys({ ...BUILT_IN_STATES, ...given.states });
  const log = await readLog({ ...measured, path: file }, KEY, reporter, (text, warn) => {
    if (isReceiverLog(text)) warnOfDoubleCounting(given, reporter);
    return parseWeatherLog(text, measured, stateNames, warn);
  });
  if ('timeline' in log) reporter.info(`weather: states from ${log.origin}`);
  const rows = 'timeline' in log ? { timeline: log.timeline } : { measured: log.measured };
  const rival = WEATHER_KINDS.find((kind) => script[kind] !== undefined);
  if ('timeline' in rows && rival) {
    throw new ScenarioProblem(
      ['weather', rival],
      `cannot be given with the states of ${measured.path}. Remove it.`,
    );
  }
  const end = script.loop === undefined && { duration: log.durationS };
  return { given: { ...end, ...given, weather: { ...script, ...rows } }, file };
}
