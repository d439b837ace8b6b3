// The zod pieces that the schema is built from. They forgive case and spaces, and explain what they refuse.
import { z } from 'zod';
import { messageOf } from '../errors.js';
import { LIMITS } from './limits.js';
import { ScenarioProblem, type KeyPath } from './problem.js';
import { didYouMean } from './suggest.js';
import { findName, foldName, quote } from './text.js';
import { parseAngle, parseCount, parseFrequency, parseNumber, parseRate, parseTime } from './units.js';

type Field<Value> = z.ZodType<Value, number | string>;

const wrongType = (wanted: string): { error(issue: { input?: unknown }): string } => ({
  error: ({ input }) =>
    input === undefined || input === null ? `needs ${wanted}.` : `must be ${wanted}, not ${quote(input)}.`,
});

export function complain(context: z.RefinementCtx, message: string, path: PropertyKey[] = []): never {
  context.addIssue({ code: 'custom', message, path });
  return z.NEVER;
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function readQuantity(
  typed: number | string,
  context: z.RefinementCtx,
  parse: (value: unknown) => number,
  [min, max]: [number, number],
  unit: string,
): number {
  try {
    const value = parse(typed);
    if (value >= min && value <= max) return value;
    return complain(context, `${quote(typed)} is out of range. Use ${min} to ${max}${unit && ` ${unit}`}.`);
  } catch (error) {
    return complain(context, messageOf(error));
  }
}

/** A number, or text that `parse` reads, between `min` and `max`. */
export function quantity(
  parse: (value: unknown) => number,
  min: number,
  max: number,
  unit = '',
): Field<number> {
  return z
    .union([z.number(), z.string()], wrongType('a finite number'))
    .transform((typed, context) => readQuantity(typed, context, parse, [min, max], unit));
}

export const number = (min: number, max: number, unit = ''): Field<number> =>
  quantity((value) => parseNumber(value, unit), min, max, unit);
export const decibels = (min: number = -LIMITS.decibels, max: number = LIMITS.decibels): Field<number> =>
  number(min, max, 'dB');
export const time = (minS = 0, maxS: number = LIMITS.timeS): Field<number> =>
  quantity(parseTime, minS, maxS, 's');
export const rate = (min = 1): Field<number> => quantity(parseRate, min, LIMITS.sampleRateHz, 'a second');
export const carrier = (): Field<number> => quantity(parseFrequency, 0, 1e12, 'Hz');
export const frequency = (minHz = -1e12): Field<number> =>
  quantity((value) => parseFrequency(value, { canBeSlow: true }), minHz, 1e12, 'Hz');
export const count = (min = 0, max: number = LIMITS.sampleIndex): Field<number> =>
  quantity(parseCount, min, max);
export const angle = (): Field<number> => quantity((value) => parseAngle(value) % (2 * Math.PI), -7, 7);

export const text = (maxCharacters = 4096): Field<string> =>
  z
    .union([z.string(), z.number()], wrongType('text'))
    .transform((value) => String(value).trim())
    .pipe(
      z.string().min(1, 'is empty.').max(maxCharacters, `is over ${maxCharacters} characters. Shorten it.`),
    );

/** How a file that a key names is read. */
export interface FileField {
  maxBytes: number;
  /** `samples` is any recording, in the `format` that a key beside this one may give. `path` is not read. */
  as: 'bytes' | 'samples' | 'picture' | 'path';
  /** Names that the key takes in place of a path. */
  orOneOf?: readonly string[];
}

export const FILE_FIELDS = new WeakMap<object, FileField>();

/** The path of a file, from the scenario's folder. Its content reaches the emulator in the option `files`. */
export function file({ maxBytes = Infinity, as = 'bytes', orOneOf }: Partial<FileField> = {}): Field<string> {
  const path = text().transform((typed) => findName(typed, orOneOf ?? []) ?? typed);
  FILE_FIELDS.set(path, { maxBytes, as, orOneOf });
  // `describe` copies the outermost schema, so the marked one lies inside.
  return path.pipe(z.string());
}

/** Seconds since sample 0, or text such as "+20" for so many seconds after the moment before. */
export type Moment = number | `+${number}`;

export const moment = (): Field<Moment> =>
  z.union([z.number(), z.string()], wrongType('a time')).transform((typed, context) => {
    const seconds = readQuantity(typed, context, parseTime, [0, LIMITS.timeS], 's');
    return typeof typed === 'string' && typed.trim().startsWith('+') ? (`+${seconds}` as const) : seconds;
  });

/** A sum is rounded to 15 digits, so that 0.1 and 0.2 make 0.3. */
export function secondsOf(at: Moment, beforeS: number): number {
  return typeof at === 'number' ? at : Number((beforeS + Number(at)).toPrecision(15));
}

export const flag = (): z.ZodType<boolean, boolean> =>
  z.preprocess(
    (value: boolean) => {
      const word = typeof value === 'string' ? foldName(value) : '';
      return /^(true|yes|on|false|no|off)$/.test(word) ? /^(true|yes|on)$/.test(word) : value;
    },
    z.boolean(wrongType('true or false')),
  );

/** One of `names`, in any case. */
export function choice<const Name extends string>(names: readonly Name[]): z.ZodType<Name, Name> {
  const error = ({ input }: { input?: unknown }): string =>
    typeof input === 'string'
      ? `${quote(input)} is not known. ${didYouMean(input, names)}`
      : `needs one of: ${names.join(', ')}.`;
  return z.preprocess(
    (value: Name) => (typeof value === 'string' && findName(value, names)) || value,
    z.enum(names, { error }),
  ) as z.ZodType<Name, Name>;
}

export const UNKNOWN_KEY = 'is not a key here.';

function unknownKey(key: string, value: unknown, keys: string[]): string {
  if (value === null && /^\d/.test(key)) {
    return 'a comma before this split a number in two, so it is ambiguous. Write 2400 or 2.4, with no comma.';
  }
  if (value === null && key.includes(':')) return 'is not a key. Put a space after the colon.';
  return `${UNKNOWN_KEY} ${didYouMean(key, keys)}`;
}

/** A map with fixed keys, in any case. An empty value is an empty map. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const spell = (value: unknown, context: z.RefinementCtx): unknown => {
    if (!isMap(value)) return value === null ? {} : value;
    const spelled: Record<string, unknown> = {};
    for (const [typed, entry] of Object.entries(value)) {
      const key = findName(typed, keys);
      if (key === undefined) return complain(context, unknownKey(typed, entry, keys), [typed]);
      if (Object.hasOwn(spelled, key)) return complain(context, 'is given twice. Remove one.', [typed]);
      if (entry !== undefined) spelled[key] = entry;
    }
    return spelled;
  };
  const example = `a map of keys such as ${keys.slice(0, 3).join(', ')}`;
  return z.preprocess(spell, z.strictObject(shape, wrongType(example))) as never;
}

/** A section that may be written as the text of its `key` alone. */
export function shorthand<Value, Input>(
  key: string,
  whole: z.ZodType<Value, Input>,
): z.ZodType<Value, Input | string> {
  const expand = (value: unknown): unknown => (typeof value === 'string' ? { [key]: value } : value);
  return z.preprocess(expand, whole).meta({ type: ['string', 'object'] }) as never;
}

/** A list whose length is checked before its entries are. */
export function list<Item extends z.ZodType>(
  item: Item,
  maxEntries: number,
): z.ZodType<z.output<Item>[], z.input<Item>[]> {
  const measure = (value: unknown, context: z.RefinementCtx): unknown =>
    Array.isArray(value) && value.length > maxEntries
      ? complain(context, `has ${value.length} entries, and the limit is ${maxEntries}. Use fewer.`)
      : value;
  return z.preprocess(measure, z.array(item, wrongType('a list')).max(maxEntries)) as never;
}

function nameProblem(name: string, noun: string): string | undefined {
  if (name.length > LIMITS.nameCharacters) return `is over ${LIMITS.nameCharacters} characters. Shorten it.`;
  if (noun !== 'time' && name.split('.').some((part) => part.trim() === ''))
    return noun === 'state'
      ? 'has an empty part. Write one such as cloudy.full.'
      : 'has an empty part. Rename it.';
  if (name === '__proto__' || /\p{Cc}/u.test(name)) return `cannot be the name of any ${noun}. Rename it.`;
  return undefined;
}

type ByName<Item extends z.ZodType> = z.ZodType<
  Record<string, z.output<Item>>,
  Record<string, z.input<Item>>
>;

/** A map from names of states to `item`. */
export const byState = <Item extends z.ZodType>(item: Item): ByName<Item> =>
  byName(item, 'state', LIMITS.states);

/** A map to `item` from names that the user chooses, each for a `noun`. */
export function byName<Item extends z.ZodType>(item: Item, noun: string, maxEntries: number): ByName<Item> {
  const checkNames = (value: unknown, context: z.RefinementCtx): unknown => {
    if (!isMap(value)) return value === null ? {} : value;
    const names = Object.keys(value);
    if (names.length > maxEntries) {
      return complain(context, `has ${names.length} ${noun}s, and the limit is ${maxEntries}. Use fewer.`);
    }
    const seen = new Set<string>();
    for (const name of names) {
      const problem = seen.has(foldName(name))
        ? 'is given twice. Remove one.'
        : nameProblem(name.trim(), noun);
      if (problem) return complain(context, problem, [name]);
      seen.add(foldName(name));
    }
    return Object.fromEntries(names.map((name) => [name.trim().normalize('NFC'), value[name]]));
  };
  return z.preprocess(
    checkNames,
    z.record(
      z.string(),
      item,
      wrongType(`a map by ${/^(state|interferer)$/.test(noun) ? `name of ${noun}` : noun}`),
    ),
  ) as never;
}

/** Parses `value`, which stands at `path`, and throws its first mistake. */
export function parseAt<Value>(schema: z.ZodType<Value>, value: unknown, path: KeyPath = []): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new ScenarioProblem([...path, ...issue.path], issue.message);
}
