// Puts the rows of `weather.measured`'s file into the scenario, which then needs the file no more.
import { FadecastError, type Reporter } from '../errors.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { WEATHER_KINDS } from '../scenario/resolve-weather.js';
import type { GivenScenario } from '../scenario/schema.js';
import { BUILT_IN_STATES } from '../scenario/states.js';
import { decodeText, quote } from '../scenario/text.js';
import { parseWeatherLog, type WeatherLog } from './log.js';
import { CsvProblem } from './problem.js';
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

async function readLog(given: GivenScenario, reporter: Reporter): Promise<WeatherLog> {
  const file = given.weather!.measured!;
  const stateNames = Object.keys({ ...BUILT_IN_STATES, ...given.states });
  const place = (line: number | undefined): string => `${file.path}${line === undefined ? '' : `:${line}`}`;
  let hint = '';
  try {
    const { text, isGuess } = textOf(await bytesAt(file.path!, KEY), file.encoding);
    if (isGuess)
      hint = ` The file is not Unicode, and was read as ${FALLBACK_ENCODING}; weather.measured.encoding changes that.`;
    return parseWeatherLog(text, file, stateNames, (line, message) =>
      reporter.warn(`${place(line)}: ${message}`),
    );
  } catch (error) {
    if (!(error instanceof CsvProblem)) throw error;
    throw new FadecastError(error.code, `${place(error.line)}: ${error.message}${hint}`);
  }
}

/** `given` with a timeline or a series in place of its CSV file, and that file's path if it names one. */
export async function inlineMeasuredWeather(
  given: GivenScenario,
  reporter: Reporter,
): Promise<{ given: GivenScenario; file?: string }> {
  const { measured, ...script } = given.weather ?? {};
  if (!measured?.path) return { given };
  const file = measured.path;
  const { durationS, ...rows } = await readLog(given, reporter);
  const rival = WEATHER_KINDS.find((kind) => script[kind] !== undefined);
  if ('timeline' in rows && rival) {
    throw new ScenarioProblem(
      ['weather', rival],
      `cannot be given with the states of ${measured.path}. Remove it.`,
    );
  }
  const end = script.loop === undefined && { duration: durationS };
  return { given: { ...end, ...given, weather: { ...script, ...rows } }, file };
}
