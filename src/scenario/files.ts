// The files that a scenario names. A key says that it is one with `file()`, and the command line does the reading.
import type { z } from 'zod';
import { FadecastError } from '../errors.js';
import type { Picture } from '../sources/pictures/picture.js';
import { FILE_FIELDS, type FileField, isMap } from './fields.js';
import type { KeyPath } from './problem.js';

/** A whole recording, as interleaved I, Q, with the rate that it states. */
export interface FileSamples {
  iq: Float32Array;
  sampleRateHz?: number;
}

/** The content of each file, by its path as the scenario has it. */
export type ScenarioFiles = ReadonlyMap<string, FileContent>;
export type FileContent = Uint8Array | FileSamples | Picture;

function notGiven(path: string, content: string): never {
  const mend = `Read it, and pass ${content} under that path in the option \`files\`, a Map.`;
  throw new FadecastError('MISSING_INPUT', `The library does not open ${path}. ${mend}`);
}

export function bytesOf(files: ScenarioFiles | undefined, path: string): Uint8Array {
  const content = files?.get(path);
  return ArrayBuffer.isView(content) ? content : notGiven(path, 'its bytes');
}

export function samplesOf(files: ScenarioFiles | undefined, path: string): FileSamples {
  const content = files?.get(path);
  return content && 'iq' in content ? content : notGiven(path, '{ iq: Float32Array }');
}

export function pictureOf(files: ScenarioFiles | undefined, path: string): Picture {
  const content = files?.get(path);
  return content && 'pixels' in content ? content : notGiven(path, '{ width, height, pixels }');
}

/** A key that names a file: `section[key.at(-1)]` is its `path`. */
export interface NamedFile extends FileField {
  key: KeyPath;
  path: string;
  section: Record<PropertyKey, unknown>;
}

/** `*` stands for every entry of a list or a map. */
type Pattern = { keys: string[]; field: FileField };

function patternsIn(schema: z.core.$ZodType, keys: string[]): Pattern[] {
  const field = FILE_FIELDS.get(schema);
  if (field) return [{ keys, field }];
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === 'object') {
    return Object.entries(def.shape).flatMap(([key, inner]) => patternsIn(inner, [...keys, key]));
  }
  if (def.type === 'array') return patternsIn(def.element, [...keys, '*']);
  if (def.type === 'record') return patternsIn(def.valueType, [...keys, '*']);
  const parts = def.type === 'pipe' ? [def.in, def.out] : def.type === 'union' ? def.options : [];
  return ('innerType' in def ? [def.innerType] : parts).flatMap((inner) => patternsIn(inner, keys));
}

function matches(section: unknown, { keys, field }: Pattern, above: KeyPath): NamedFile[] {
  if (!isMap(section) && !Array.isArray(section)) return [];
  const wanted = keys[above.length];
  const own = section as NamedFile['section'];
  const names = wanted !== '*' ? [wanted] : Array.isArray(section) ? [...section.keys()] : Object.keys(own);
  return names.flatMap((name) => {
    const [key, value] = [[...above, name], own[name]];
    if (key.length < keys.length) return matches(value, { keys, field }, key);
    const isFile = typeof value === 'string' && !field.orOneOf?.includes(value);
    return isFile ? [{ ...field, key, path: value, section: own }] : [];
  });
}

/** Every file that `data`, which `schema` has parsed, names. */
export function filesNamedIn(schema: z.ZodType, data: object): NamedFile[] {
  const found = patternsIn(schema, []).flatMap((pattern) => matches(data, pattern, []));
  return [...new Map(found.map((file) => [JSON.stringify(file.key), file])).values()];
}
