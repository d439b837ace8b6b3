// CCSDS's Orbit Mean-elements Message, as CelesTrak and Space-Track serve it: JSON, XML, CSV or KEY = VALUE text.
import { isMap } from './fields.js';
import { quote } from './text.js';
import { parseUtc } from './tle.js';
import { DAY_S } from './units.js';

/** One satellite's message, by its upper-case keys. */
export type Omm = Record<string, string>;

/** The range of each number that SGP4 needs. */
const ELEMENTS: Record<string, [min: number, max: number]> = {
  MEAN_MOTION: [0.01, 20],
  ECCENTRICITY: [0, 0.9999999],
  INCLINATION: [0, 180],
  RA_OF_ASC_NODE: [-360, 360],
  ARG_OF_PERICENTER: [-360, 360],
  MEAN_ANOMALY: [-360, 360],
  BSTAR: [-10, 10],
};
/** Elements of another theory, frame or clock would give a wrong orbit without a word. */
const CONVENTIONS: Record<string, string[]> = {
  MEAN_ELEMENT_THEORY: ['SGP4', 'SGP/SGP4'],
  REF_FRAME: ['TEME'],
  TIME_SYSTEM: ['UTC'],
  EPHEMERIS_TYPE: ['0', '2', '3'],
};
const KEPT = ['OBJECT_NAME', 'OBJECT_ID', 'NORAD_CAT_ID', 'EPOCH', ...Object.keys(ELEMENTS)];
const KEYS = new Set([...KEPT, ...Object.keys(CONVENTIONS)]);

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const XML_LEAF = /<(?:\w{1,16}:)?([A-Z_]{1,32})(?:\s[^<>]*)?>([^<]*)</g;
const KEY_VALUE = /^[ \t]*([A-Z_]{1,32})[ \t]*=(.*)$/gim;

/** A key that comes again begins the next satellite. */
function grouped(pairs: Iterable<string[]>, decode: (value: string) => string): Omm[] {
  const messages: Omm[] = [];
  for (const [, typed, value] of pairs) {
    const key = typed.toUpperCase();
    if (!KEYS.has(key)) continue;
    if (messages.length === 0 || key in messages.at(-1)!) messages.push({});
    messages.at(-1)![key] = decode(value).trim();
  }
  return messages;
}

const ommOf = (entries: [string, unknown][]): Omm =>
  Object.fromEntries(
    entries
      .filter(([key, value]) => KEYS.has(key.toUpperCase()) && /^(string|number)$/.test(typeof value))
      .map(([key, value]) => [key.toUpperCase(), String(value).trim()]),
  );

function fromJson(text: string): Omm[] {
  try {
    return [JSON.parse(text) as unknown]
      .flat()
      .filter(isMap)
      .map((item) => ommOf(Object.entries(item)));
  } catch {
    return [];
  }
}

function fromCsv(lines: readonly string[], separator: string): Omm[] {
  const cell = new RegExp(`(?:"([^"]*)"|([^${separator}]*))${separator}`, 'g');
  const cellsOf = (line: string): string[] =>
    [...(line + separator).matchAll(cell)].map(([, quoted, bare]) => quoted ?? bare);
  const keys = cellsOf(lines[0]).map((key) => key.trim());
  return lines.slice(1).map((line) => ommOf(cellsOf(line).map((value, i) => [keys[i] ?? '', value])));
}

export const isOmm = (lines: readonly string[]): boolean => lines.some((line) => /MEAN_MOTION/i.test(line));

/** Every satellite in the text, which is given as its trimmed lines. None if it cannot be read. */
export function readOmms(lines: readonly string[]): Omm[] {
  const text = lines.join('\n');
  if (/^[[{]/.test(text)) return fromJson(text);
  if (text.startsWith('<')) {
    return grouped(text.matchAll(XML_LEAF), (value) =>
      value.replace(/&(\w+);/g, (whole, name: string) =>
        Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole,
      ),
    );
  }
  const separator = /MEAN_MOTION"?([,;\t])/i.exec(lines[0])?.[1];
  if (separator) return fromCsv(lines, separator);
  // A number may have its unit after it, in square brackets.
  return grouped(text.matchAll(KEY_VALUE), (value) => value.replace(/(?<=\d) ?\[[^[\]]*\]$/, ''));
}

/** In UTC, to the millisecond. The standard allows a day of the year in place of the month and day. */
export function ommEpoch({ EPOCH = '' }: Omm): string | undefined {
  const [, year, day, clock] = /^(\d{4})-([0-3]\d\d)(T.*)$/.exec(EPOCH) ?? [];
  if (!year) return parseUtc(EPOCH);
  const date = new Date(Date.UTC(Number(year)) + (Number(day) - 1) * DAY_S * 1000).toJSON().slice(0, 10);
  return date.startsWith(year) ? parseUtc(date + clock) : undefined;
}

export function ommProblem(omm: Omm): string | undefined {
  for (const [key, allowed] of Object.entries(CONVENTIONS)) {
    if (omm[key] && !allowed.includes(omm[key].toUpperCase()))
      return `the OMM's ${key} is ${quote(omm[key])}, and SGP4 needs ${allowed[0]}`;
  }
  const missing = ['EPOCH', ...Object.keys(ELEMENTS)].find((key) => !omm[key]);
  if (missing) return `the OMM has no ${missing}`;
  if (!ommEpoch(omm))
    return `the OMM's EPOCH, ${quote(omm.EPOCH)}, is not a time such as 2024-06-17T12:00:00`;
  for (const [key, [min, max]] of Object.entries(ELEMENTS)) {
    if (!(Number(omm[key]) >= min && Number(omm[key]) <= max))
      return `the OMM's ${key}, ${quote(omm[key])}, is not a number from ${min} to ${max}`;
  }
  return undefined;
}

/** The form in which a resolved scenario keeps it. */
export const ommLines = (omm: Omm): string[] =>
  KEPT.filter((key) => omm[key]).map((key) => `${key} = ${omm[key].replace(/\s+/g, ' ').slice(0, 80)}`);
