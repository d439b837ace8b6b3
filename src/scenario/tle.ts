// The fixed columns of a two-line element set. SGP4 libraries read nonsense from a damaged one without a word.

const LINE_LENGTH = 69;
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

/** The lines of a TLE as pasted, with or without a name above them. */
export function tleLines(tle: string | readonly string[]): string[] {
  return (typeof tle === 'string' ? tle : tle.join('\n'))
    .replaceAll('\u00a0', ' ')
    .replace(/^(\s*(?:.*\s)?)(1 [ \w]{5}[A-Z] .{60}) +(2 .{67}\s*)$/, '$1\n$2\n$3') // YAML folds plain text into one line.
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '');
}

function checksumOf(line: string): number {
  return [...line.slice(0, -1)].reduce((sum, char) => sum + (char === '-' ? 1 : Number(char) || 0), 0) % 10;
}

function lineProblem(line: string, number: 1 | 2): string | undefined {
  if (!line.startsWith(`${number} `)) return `does not begin with "${number} "`;
  if (line.length !== LINE_LENGTH)
    return `has ${line.length} characters, not ${LINE_LENGTH} (every space counts)`;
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
