// How a patch changes a state. The models' descriptors say which keys each takes.
import type { Reporter } from '../errors.js';
import type { FadingModel, ModelSet } from '../fading/model.js';
import { BUILT_IN_MODELS, MODELS } from '../fading/models/index.js';
import { correlationTime, SCATTER_PACE } from '../fading/parameters.js';
import { gaussianDopplerHz } from '../fading/parts.js';
import { choice, parseAt } from './fields.js';
import { formatPath, type KeyPath, ScenarioProblem } from './problem.js';
import {
  type ModelName,
  readKeys,
  type StatePatch,
  type StateSettings,
  type TapSettings,
} from './state-schema.js';
import { didYouMean } from './suggest.js';
import { findName, foldName, quote } from './text.js';

export interface StateOptions {
  reporter?: Reporter;
  models?: ModelSet;
}

/** A state may hold these for its taps to inherit, though its own model has no use for them. */
export const INHERITED_PACE = { ...SCATTER_PACE, correlationTime };

const MODEL_KEYS = new Set(
  MODELS.flatMap((model) => Object.keys({ ...model.parameters, ...model.paper?.parameters })),
);

function pick(state: StatePatch, keys: readonly string[]): StatePatch {
  return Object.fromEntries(Object.entries(state).filter(([key]) => keys.includes(key)));
}

function omit(state: StatePatch, keys: readonly string[]): StatePatch {
  return Object.fromEntries(Object.entries(state).filter(([key]) => !keys.includes(key)));
}

/** The keys of a model that set how fast h changes, or those that do not. */
function keysOf({ parameters }: FadingModel, pace: boolean): string[] {
  return Object.keys(parameters).filter((key) => Boolean(parameters[key].pace) === pace);
}

function defaultsOf(parameters: FadingModel['parameters'] = {}): StatePatch {
  const defaults = Object.entries(parameters).map(([key, parameter]) => [key, parameter.default]);
  return Object.fromEntries(defaults.filter(([, value]) => value !== undefined));
}

function fresh(name: string, models = BUILT_IN_MODELS): StateSettings {
  return { model: name as ModelName, ...defaultsOf(models.get(name)!.parameters) };
}

/** The level of each built-in state is a stand-in for what its weather would cost. */
const STAND_INS: Record<string, { model: string; key: 'powerDb' | 'meanDb'; levelDb: number }> = {
  clear: { model: 'gauss', key: 'powerDb', levelDb: 0 },
  'cloudy.partial': { model: 'rice', key: 'powerDb', levelDb: -1 },
  'cloudy.full': { model: 'lognormal', key: 'meanDb', levelDb: -4 },
  rain: { model: 'rayleigh', key: 'powerDb', levelDb: -8 },
};

export const BUILT_IN_STATES: Readonly<Record<string, StateSettings>> = Object.fromEntries(
  Object.entries(STAND_INS).map(([name, { model, key, levelDb }]) => [
    name,
    { ...fresh(model), [key]: levelDb },
  ]),
);

/** A state takes one of these. */
const RAIN_TERMS = ['rainRateMmH', 'exceededPercent', 'rainSeries'] as const;

export const hasOwnRain = (state: StatePatch): boolean => RAIN_TERMS.some((key) => state[key] !== undefined);

/** Whether a state is given in weather's own terms, from which the link works out its loss. */
export function hasWeatherTerms(state: StatePatch): boolean {
  return hasOwnRain(state) || state.cloudWaterKgM2 !== undefined;
}

/** Whether this is a built-in state whose level nobody has chosen, whatever else of it has been changed. */
function hasStandInLevel(name: string, state: StateSettings): boolean {
  if (!Object.hasOwn(STAND_INS, name) || state.keepLevel || hasWeatherTerms(state)) return false;
  const { model, key, levelDb } = STAND_INS[name];
  return state.model === model && state[key] === levelDb;
}

/** The state without its stand-in level. Its fading goes too, unless some key of that has been set. */
function withoutStandIn(name: string, state: StateSettings, patch: StatePatch): StateSettings {
  const isSet = ([key, value]: [string, unknown]): boolean =>
    MODEL_KEYS.has(key) && value !== BUILT_IN_STATES[name][key as keyof StatePatch];
  return Object.entries(state).some(isSet) || Object.keys(patch).some((key) => MODEL_KEYS.has(key))
    ? { ...state, [STAND_INS[name].key]: 0 }
    : { ...omit(state, [...MODEL_KEYS]), model: 'none' };
}

/** The state `name`, which is `base` so far, changed by `patch`. A stand-in level gives way to real rain or cloud. */
export function changeState(
  name: string,
  base: StateSettings,
  patch: StatePatch,
  path: KeyPath,
  options: StateOptions = {},
): StateSettings {
  const givesWay = hasWeatherTerms(patch) && !patch.keepLevel && hasStandInLevel(name, base);
  const state = patchState(givesWay ? withoutStandIn(name, base, patch) : base, patch, path, options);
  if (!hasStandInLevel(name, state) || patch.keepLevel !== undefined) return state;
  // A level that was chosen, and happens to equal the stand-in, is marked as such. A saved state has every key.
  const { key, levelDb } = STAND_INS[name];
  const isSaved = Object.keys(state).every((own) => own in patch);
  return levelDb !== 0 && key in patch && !isSaved ? { ...state, keepLevel: true } : state;
}

/** The model that `keys` name, or else the one of `base`. */
function modelOf(
  keys: { model?: unknown },
  base: StateSettings,
  path: KeyPath,
  models: ModelSet,
): FadingModel {
  const name = keys.model === undefined ? base.model : keys.model;
  return (
    models.get(name as string) ?? models.get(parseAt(choice([...models.keys()]), name, [...path, 'model']))!
  );
}

/** The levels of `start` in the form that the state will have: the one that `patch` uses, or else its own. */
function levelsOf(model: FadingModel, start: StateSettings, patch: StatePatch, path: KeyPath): StatePatch {
  const { paper } = model;
  const [engineersKeys, paperKeys] = [keysOf(model, false), Object.keys(paper?.parameters ?? {})];
  const [paperKey] = Object.keys(pick(patch, paperKeys));
  const [engineersKey] = Object.keys(pick(patch, engineersKeys));
  if (paperKey && engineersKey) {
    const forms = `Give ${engineersKeys.join(' and ')}, or ${paperKeys.join(' and ')}.`;
    throw new ScenarioProblem([...path, paperKey], `cannot be mixed with ${engineersKey}. ${forms}`);
  }
  const wasPaper = paperKeys.some((key) => key in start);
  if (!paper || !(paperKey || wasPaper)) return pick(start, engineersKeys);
  if (engineersKey) return paper.engineers(paper.levels(start));
  return { ...paper.levels(start), ...(patch.model && defaultsOf(paper.parameters)) };
}

/** The keys of `patch` that belong to other models. Those that taps can inherit are let through. */
function unusedKeys(model: FadingModel, patch: StatePatch, path: KeyPath): string[] {
  const ownKeys = [
    ...keysOf(model, false),
    ...Object.keys(model.paper?.parameters ?? {}),
    ...keysOf(model, true),
  ];
  const unused = Object.keys(patch).filter((key) => MODEL_KEYS.has(key) && !ownKeys.includes(key));
  const refused = unused.find((key) => !(key in INHERITED_PACE));
  if (refused === undefined) return unused;
  const mend = ownKeys.length > 0 ? `It takes ${ownKeys.join(', ')}.` : 'Name another model.';
  throw new ScenarioProblem([...path, refused], `is not a parameter of the ${model.name} model. ${mend}`);
}

function checkWhole(model: FadingModel, state: StateSettings, path: KeyPath): void {
  for (const [key, parameter] of Object.entries(model.parameters)) {
    if (parameter.default === undefined && !parameter.optional && !(key in state))
      throw new ScenarioProblem(path, `the ${model.name} model needs ${key}. ${parameter.description}`);
  }
  const problem = model.problem?.(state);
  if (problem) throw new ScenarioProblem([...path, problem.key], problem.reason);
  if (state.taps?.length === 0)
    throw new ScenarioProblem([...path, 'taps'], 'is empty. Add a tap, or remove it.');
}

/** `base` changed by `given`, which stands at `path`. A patch that names a model starts afresh. */
function patchState(
  base: StateSettings,
  given: StatePatch,
  path: KeyPath,
  options: StateOptions = {},
): StateSettings {
  const { reporter, models = BUILT_IN_MODELS } = options;
  const model = modelOf(given, base, path, models);
  const patch = readKeys(given, 'state', model, path);
  const [rain, secondRain] = RAIN_TERMS.filter((key) => patch[key] !== undefined);
  if (secondRain) {
    throw new ScenarioProblem([...path, secondRain], `cannot be given with ${rain}. Keep one of them.`);
  }
  const start = patch.model
    ? fresh(model.name, models)
    : (omit(base, rain ? RAIN_TERMS : []) as StateSettings);
  const unused = unusedKeys(model, patch, path);
  const ignored = (patch.taps ?? start.taps) ? [] : unused;
  for (const key of ignored)
    reporter?.warn(`${formatPath([...path, key])} has no effect on the ${model.name} model.`);

  const state: StateSettings = {
    model: start.model,
    ...levelsOf(model, start, patch, path),
    ...omit(start, [...keysOf(model, false), ...Object.keys(model.paper?.parameters ?? {})]),
    ...omit(patch, ['model', ...ignored]),
  };
  checkWhole(model, state, path);
  state.taps &&= state.taps.map((written, index) => {
    const at = [...path, 'taps', index];
    const tapModel = modelOf(written, state, at, models);
    const tap = {
      ...readKeys(written, 'tap', tapModel, at),
      ...(written.model && { model: tapModel.name as ModelName }),
    };
    tapState(state, tap, at, options);
    return tap;
  });
  return state;
}

/** A tap's fading, at no particular power: the state's, changed by the tap's keys. */
export function tapState(
  state: StateSettings,
  tap: TapSettings,
  path: KeyPath = [],
  options: StateOptions = {},
): StateSettings {
  const { models = BUILT_IN_MODELS } = options;
  const inherited = tap.model ? pick(state, keysOf(models.get(tap.model)!, true)) : {};
  const patch = { ...inherited, ...omit(tap, ['delay', 'powerDb', 'phase']) };
  return patchState(omit(state, ['taps']) as StateSettings, patch, path, options);
}

/** The state that `typed` names. A parent such as `cloudy` means its first child, as in a statechart. */
export function stateNamed(typed: string, names: readonly string[], path: KeyPath): string {
  const name =
    findName(typed, names) ?? names.find((child) => foldName(child).startsWith(`${foldName(typed)}.`));
  if (name !== undefined) return name;
  throw new ScenarioProblem(
    path,
    `${quote(typed)} is not a state. ${didYouMean(typed, names)}`,
    'UNKNOWN_STATE',
  );
}

/** Refuses fading that the sample rate cannot carry. A default pace is only judged in a state in use. */
export function checkPace(
  state: StateSettings,
  sampleRateHz: number,
  path: KeyPath,
  inUse = true,
  models = BUILT_IN_MODELS,
): void {
  const maxHz = sampleRateHz / 10;
  const minS = gaussianDopplerHz(1) / maxHz;
  const { parameters } = models.get(state.model)!;
  for (const [key, { kind, pace }] of Object.entries({ ...INHERITED_PACE, ...parameters })) {
    const value = state[key as keyof StatePatch];
    if (!pace || typeof value !== 'number' || (!inUse && value === parameters[key]?.default)) continue;
    if (kind === 'frequency' && value > maxHz) {
      const mend = `The most is a tenth of the sample rate, ${maxHz} Hz. Lower it, or raise sampleRate.`;
      throw new ScenarioProblem([...path, key], `a Doppler of ${value} Hz is too high. ${mend}`);
    }
    if (kind === 'time' && value < minS) {
      const mend = `Use more than ${minS.toPrecision(3)} s, or raise sampleRate.`;
      throw new ScenarioProblem([...path, key], `${value} s is too short for the sample rate. ${mend}`);
    }
  }
  state.taps?.forEach((tap, index) =>
    checkPace(tapState(state, tap, [], { models }), sampleRateHz, [...path, 'taps', index], inUse, models),
  );
}
