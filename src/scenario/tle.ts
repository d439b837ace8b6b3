// The fixed columns of a two-line element set. SGP4 libraries read nonsense from a damaged one without a word.
import { DAY_S } from './units.js';

const LINE_LENGTH = 69;
const FOLDS = / (?=1 {1,5}\w{1,5}[UCS] .{0,10}[ \d]{5}\.\d{8}|2 {1,5}\w{1,5} {1,3}\d{1,3}\.\d{4} )/g;
/** The fields of each line, with single spaces and no checksum. */
const LOOSE = [
  /^1 ([A-Z]?\d{1,5})([A-Z]?) (?:(\d{5}[A-Z]{1,3}) )?(\d{5}\.\d{8}) ([+0-]?\.\d{8}) ([+-]?\d{5}[+-]\d) ([+-]?\d{5}[+-]\d) (\d) (\d{0,4})$/,
  /^2 (\w{1,5}) ([\d.]{6,8}) ([\d.]{6,8}) (\d{7}) ([\d.]{6,8}) ([\d.]{6,8}) (\d\d?\.\d{8}) ?(\d{0,5})$/,
];
const ANGLE = /^ *\d+\.\d{4}$/;
const PACKED = /^[ +-][ \d]{5}[ +-]\d$/;

/** Name, first and last column (from 1), and form. */
type Field = [string, number, number, RegExp];

const FIELDS: Field[][] = [
  [
    ['epoch', 19, 32, /^\d\d[ 0-3][ \d]\d\.\d{8}$/],
    ['first derivative of the mean motion', 34, 43, /^[ +0-]\.\d{8}$/],
    ['second derivative of the mean motion', 45, 52, PACKED],
    ['drag term', 54, 61, PACKED],
  ],
  [
    ['inclination', 9, 16, ANGLE],
    ['right ascension', 18, 25, ANGLE],
    ['eccentricity', 27, 33, /^ *\d+$/],
    ['argument of perigee', 35, 42, ANGLE],
    ['mean anomaly', 44, 51, ANGLE],
    ['mean motion', 53, 63, /^ ?\d+\.\d{8}$/],
  ],
];

/** The trimmed lines of TLEs or OMMs as pasted. */
export function tleLines(tle: string | readonly string[]): string[] {
  const text = (typeof tle === 'string' ? tle : tle.join('\n')).replaceAll('\u00a0', ' ').trim();
  // YAML folds plain text into one line.
  const unfolded = /[\r\n]/.test(text) ? text : text.replace(FOLDS, '\n');
  return unfolded
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '');
}

/** One line that is not the beginning of any form of elements. */
export const namesFile = (lines: readonly string[]): boolean =>
  lines.length === 1 && !/^[12] .*\d\.\d{4}|MEAN_MOTION/i.test(lines[0]);

export function tleEpochMs(firstLine: string): number {
  const [, year, day] = / (\d\d)([ \d]{3}\.\d{8})/.exec(firstLine) ?? [];
  return Date.UTC(Number(year) + (Number(year) < 57 ? 2000 : 1900)) + (Number(day) - 1) * DAY_S * 1000;
}

/** A line whose runs of spaces were lost, in its columns again. */
function respaced(line: string, hasChecksum: boolean): string | undefined {
  const body = (hasChecksum ? line.slice(0, -1) : line).replace(/\s+/g, ' ');
  const [first, second] = LOOSE.map((form) => form.exec(body)?.slice(1));
  const right = (fields: string[], widths: number[]): string =>
    fields.map((field, i) => field.padStart(widths[i])).join('');
  const end = hasChecksum ? line.at(-1) : '';
  if (second) return `2${right(second, [6, 9, 9, 8, 9, 9, 12, 5])}${end}`;
  if (!first) return undefined;
  const [number, secrecy, designator = '', ...rest] = first;
  return `1 ${number.padStart(5)}${secrecy || 'U'} ${designator.padEnd(8)}${right(rest, [15, 11, 9, 9, 2, 5])}${end}`;
}

/** Puts back the spaces and checksums that a web page or a message took out of the last two lines. */
export function tidyTle(lines: readonly string[]): { lines: string[]; isUnchecked: boolean } {
  const pair = lines.slice(-2);
  // A line ends in a counter and then its checksum. Published sets have 999 as the first line's counter.
  const isUnchecked =
    pair.every((line) => line.length < LINE_LENGTH) &&
    !/ 999\d$/.test(pair[0]) &&
    (/ 999$/.test(pair[0]) ||
      pair.every((line) => line.length === LINE_LENGTH - 1 || !line.endsWith(`${checksumOf(line)}`)));
  const tidy = pair.map((line) => {
    const spaced = line.length === LINE_LENGTH ? line : respaced(line, !isUnchecked);
    return spaced && isUnchecked ? `${spaced}${checksumOf(`${spaced}0`)}` : (spaced ?? line);
  });
  return { lines: [...lines.slice(0, -2), ...tidy], isUnchecked };
}

function checksumOf(line: string): number {
  return [...line.slice(0, -1)].reduce((sum, char) => sum + (char === '-' ? 1 : Number(char) || 0), 0) % 10;
}

function lineProblem(line: string, number: 1 | 2): string | undefined {
  if (!line.startsWith(`${number} `)) return `does not begin with "${number} "`;
  if (line.length !== LINE_LENGTH)
    return `has ${line.length} characters, not ${LINE_LENGTH}, and some of its fields are cut short`;
  for (const [name, first, last, form] of FIELDS[number - 1]) {
    const text = line.slice(first - 1, last);
    if (!form.test(text)) return `has "${text}" in columns ${first} to ${last}, where the ${name} belongs`;
  }
  const checksum = String(checksumOf(line));
  return line.endsWith(checksum)
    ? undefined
    : `ends in the checksum ${line.at(-1)}, but its digits give ${checksum}`;
}

/** What is wrong with a TLE, if anything. */
export function tleProblem(lines: readonly string[]): string | undefined {
  if (lines.length < 2 || lines.length > 3) {
    return `a TLE is two lines, or three with the satellite's name, and this has ${lines.length}`;
  }
  const [first, second] = lines.slice(-2);
  for (const [line, number] of [[first, 1] as const, [second, 2] as const]) {
    const problem = lineProblem(line, number);
    if (problem) return `line ${number} of the TLE ${problem}`;
  }
  const [one, other] = [first, second].map((line) => line.slice(2, 7).trim());
  return one === other ? undefined : `the TLE's lines are of different satellites, ${one} and ${other}`;
}

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[t ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))? ?(?:z|utc|([+-]\d\d):?(\d\d))?$/i;

/** An ISO 8601 time, respelled in UTC. One with no zone is UTC already, wherever the program runs. */
export function parseUtc(text: string): string | undefined {
  const [, day, clock = '00:00', zoneHours = '+00', zoneMinutes = '00'] = ISO_TIME.exec(text) ?? [];
  const time = new Date(`${day}T${clock}${zoneHours}:${zoneMinutes}`);
  // Date would read 30 February as a day in March.
  return time.toJSON() && new Date(day).toJSON().startsWith(day) ? time.toJSON() : undefined;
}
