// Puts what a scenario takes from text files into the scenario itself, which then needs those files no more.
import type { Reporter } from '../errors.js';
import type { KeyPath } from '../scenario/problem.js';
import type { GivenScenario } from '../scenario/schema.js';
import { decodeText } from '../scenario/text.js';
import { namesFile, tleLines } from '../scenario/tle.js';
import { pickElements } from '../scenario/tle-sets.js';
import { inlineMeasuredWeather } from './read.js';
import { bytesAt } from './text-file.js';

/** `given` with its weather log and its orbit read, and those files. `locate` says where a key's path leads. */
export async function inlineFiles(
  given: GivenScenario,
  locate: (path: string, key: KeyPath) => string,
  reporter: Reporter,
): Promise<{ given: GivenScenario; files: string[] }> {
  const { link, weather } = given;
  const files: string[] = [];
  if (link?.tle && namesFile(link.tle)) {
    const key = ['link', 'tle'];
    const path = locate(link.tle[0], key);
    const lines = tleLines(decodeText(await bytesAt(path, key)));
    given = {
      ...given,
      link: { ...link, tle: pickElements(lines, link, (text) => reporter.warn(text), path) },
    };
    files.push(path);
  }
  if (weather?.measured?.path) {
    const path = locate(weather.measured.path, ['weather', 'measured', 'path']);
    const located = { ...given, weather: { ...weather, measured: { ...weather.measured, path } } };
    given = (await inlineMeasuredWeather(located, reporter)).given;
    files.push(path);
  }
  return { given, files };
}
