import { isScalar, parseDocument as parseYaml, visit } from 'yaml';
import { FadecastError, type Reporter } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { completeScenario } from './complete.js';
import { keepPlus, parseDocument, type ScenarioDocument } from './document.js';
import { isMap, parseAt } from './fields.js';
import { withRightPlace } from './misplaced.js';
import { type Overrides, warnOfUndone, withOverrides } from './overrides.js';
import { type KeyPath, ScenarioProblem } from './problem.js';
import { GEOMETRIES } from './resolve-link.js';
import { NOISE_LEVELS } from './resolve-signal.js';
import { WEATHER_KINDS } from './resolve-weather.js';
import { type GivenScenario, type Scenario, scenarioSchema } from './schema.js';
import { findName, foldName, quote } from './text.js';
import { parseFrequency, parseTime } from './units.js';

/** Keys of which a section takes one, so that setting one removes the others. */
const RIVALS = new Map<string, readonly string[]>([
  ['', ['duration', 'samples']],
  ['noise', NOISE_LEVELS],
  ['weather', WEATHER_KINDS],
  ['link', GEOMETRIES],
  ['bursts', ['every', 'meanInterval']],
]);

/** Maps whose keys are quantities. Such a key may hold a dot, and may be spelled in many ways. */
const QUANTITY_KEYS = new Map<string, (key: string) => number>([
  ['after', parseTime],
  ['mask', (key) => parseFrequency(key, { canBeSlow: true })],
]);

/** The key of a map under `parent` that `typed` means, such as 1000 for 1k in a mask. */
function keyMeant(typed: string, keys: string[], parent: string): string {
  const valueOf = (key: string): number => {
    try {
      return QUANTITY_KEYS.get(foldName(parent))?.(key) ?? NaN;
    } catch {
      // The schema explains what is wrong with it.
      return NaN;
    }
  };
  return findName(typed, keys) ?? keys.find((key) => valueOf(key) === valueOf(typed)) ?? typed;
}

/** Sections that may be written as the text of one key, which setting another key must not lose. */
const SHORTHANDS = new Map([
  ['station', 'site'],
  ['measured', 'path'],
  ['ground', 'type'],
]);

/** Keys that hold more keys, in a state and in a chart's node. */
const INNER_KEYS = {
  state: /^(taps|next|rainSeries)$/i,
  node: /^(states|on|after|always|interferers|drop)$/i,
};

/** Splits key.path at its dots, except those inside the name of a state or a node, or inside a quantity. */
function splitPath(dotted: string): string[] {
  const parts = dotted.replace(/\[(\d+)\]/g, '.$1').split('.');
  const keys: string[] = [];
  while (parts.length > 0) {
    const parent = foldName(keys.at(-1) ?? '');
    let length = parent === 'next' ? parts.length : 1;
    if (parent === 'after' && /^\d+\.\d+[a-zµμ]/i.test(parts.join('.'))) length = 2;
    if (parent === 'mask') length = parts.length;
    if (parent === 'states') {
      const innerKeys = INNER_KEYS[foldName(keys[1] ?? '') === 'chart' ? 'node' : 'state'];
      const inner = parts.findIndex((part, index) => index > 0 && innerKeys.test(part));
      const isWholeState = /^cloudy\.(full|partial)$/i.test(parts.join('.'));
      length = inner > 0 ? inner : Math.max(1, parts.length - (isWholeState ? 0 : 1));
    }
    keys.push(parts.splice(0, length).join('.').trim());
  }
  return keys;
}

/** A copy of `node` with `value` at `keys`. Null removes the key. */
function withValue(node: unknown, keys: string[], value: unknown, parent = ''): unknown {
  if (keys.length === 0) return value;
  const [typed, ...rest] = keys;
  if (Array.isArray(node)) {
    const index = Number(typed);
    if (!/^\d+$/.test(typed) || index > node.length) {
      throw new FadecastError(
        'BAD_USAGE',
        `${parent} is a list. Number its entries from 0 to ${node.length}.`,
      );
    }
    const entry = withValue(node[index], rest, value, typed);
    return node.toSpliced(index, 1, ...(entry === null ? [] : [entry]));
  }
  if (node === undefined && typed === '0') return [withValue(undefined, rest, value, typed)];
  const map = new Map(Object.entries(isMap(node) ? node : {}));
  const soleKey = SHORTHANDS.get(foldName(parent));
  if (soleKey && typeof node === 'string') map.set(soleKey, node);
  const key = keyMeant(typed, [...map.keys()], parent);
  const entry = withValue(map.get(key), rest, value, key);
  const rivals = RIVALS.get(foldName(parent)) ?? [];
  if (entry !== null && findName(key, rivals)) {
    const outdated = foldName(key) === 'timeline' ? rivals : [...rivals, 'loop'];
    for (const other of map.keys()) if (findName(other, outdated)) map.delete(other);
  }
  if (entry === null) map.delete(key);
  else map.set(key, entry);
  return Object.fromEntries(map);
}

/** The YAML that a flag gives for `key`; undefined if it is not YAML. */
function readValue(key: string, text: string): unknown {
  const document = parseYaml(text, { logLevel: 'error' });
  keepPlus(key, document.contents);
  visit(document, { Pair: (_, pair) => keepPlus(isScalar(pair.key) && pair.key.value, pair.value) });
  return document.errors.length > 0 ? undefined : document.toJS();
}

/** A scenario on its way in. It can still be changed, and knows where each of its keys came from. */
export class ScenarioDraft {
  private data: unknown;
  private readonly overrides: { keys: string[]; origin: string }[] = [];

  private constructor(
    private readonly document: ScenarioDocument,
    private readonly name?: string,
  ) {
    this.data = document.data ?? {};
  }

  static fromText(text: string, name = 'scenario'): ScenarioDraft {
    return new ScenarioDraft(parseDocument(text, name), name);
  }

  static fromData(data: unknown, name?: string): ScenarioDraft {
    return new ScenarioDraft({ data, lineOf: () => undefined }, name);
  }

  /** Whether its text holds no key. */
  get isEmpty(): boolean {
    return (this.document.data ?? undefined) === undefined;
  }

  /** Sets key.path. A mistake in the value is laid at `origin`'s door, if there is one. */
  set(dotted: string, value: unknown, origin?: string): void {
    if (!isMap(this.data)) this.given();
    const keys = splitPath(dotted);
    this.data = withValue(this.data, keys, value);
    if (origin) this.overrides.unshift({ keys: keys.map(foldName), origin });
  }

  /** Applies `key.path=VALUE`, where the value is YAML. */
  assign(assignment: string): void {
    const [, dotted, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    let value: unknown;
    try {
      if (text.trim() !== '') value = readValue(dotted.split('.').at(-1)!, text);
    } catch {
      // Refused below.
    }
    if (value === undefined) {
      const mend = 'Write key.path=VALUE, such as noise.snrDb=10; null removes a key.';
      throw new FadecastError('BAD_USAGE', `--set ${quote(assignment)} cannot be read. ${mend}`);
    }
    this.set(dotted, value, '--set');
  }

  /** The keys that were given, checked one by one. */
  given(): GivenScenario {
    try {
      return parseAt(scenarioSchema, this.data);
    } catch (error) {
      throw this.locate(withRightPlace(error));
    }
  }

  resolve(reporter: Reporter, given = this.given(), models?: ModelSet): Scenario {
    if (this.overrides.length === 0) return this.locating(() => completeScenario(given, reporter, models));
    const { data } = this.document;
    const isSaved = isMap(data) && ['version', 'states', 'weather', 'changes'].every((key) => key in data);
    const isSet = (path: KeyPath): boolean => this.flagFor(path) !== undefined;
    const overrides: Overrides = { isSet, saved: isSaved ? data : undefined, reporter, models };
    return this.locating(() => {
      const scenario = completeScenario(withOverrides(given, overrides), reporter, models);
      warnOfUndone(scenario, overrides);
      return scenario;
    });
  }

  /** Runs `work`, and puts the file and line, or the flag, in front of a ScenarioProblem. */
  locating<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.locate(error);
    }
  }

  locate(error: unknown): unknown {
    if (!(error instanceof ScenarioProblem)) return error;
    const origin = this.originOf(error.path);
    return new FadecastError(error.code, origin ? `${origin}: ${error.message}` : error.message);
  }

  /** The flag that set this key, if one did. */
  flagFor(path: KeyPath): string | undefined {
    const folded = path.map((key) => foldName(String(key)));
    return this.overrides.find(({ keys }) => keys.every((key, depth) => key === folded[depth]))?.origin;
  }

  private originOf(path: KeyPath): string | undefined {
    const override = this.flagFor(path);
    const line = override ? undefined : this.document.lineOf(path);
    return override ?? (line === undefined ? this.name : `${this.name}:${line}`);
  }
}
