// The built-in states, each model's parameters, and how a patch changes a state.
import type { Reporter } from '../errors.js';
import { formatPath, type KeyPath, ScenarioProblem } from './problem.js';
import { type Model, type StatePatch, type StateSettings, type TapSettings } from './state-schema.js';
import { didYouMean } from './suggest.js';
import { findName, foldName, quote } from './text.js';
import { fromDb, toDb } from './units.js';

/** 20·lg r = DB_PER_NEPER·ln r */
export const DB_PER_NEPER = 20 / Math.LN10;
/** The most that stdDb may be, as a variance of ln r. */
const MAX_LOG_VARIANCE = 12;

const SCATTER = { dopplerHz: 2, spectrum: 'gaussian' } as const;
const SHADOW = { correlationTime: 2 };
const PACE_KEYS = ['dopplerHz', 'spectrum', 'correlationTime'] as const;

/** Each model's keys with their defaults: the engineers' form, and how fast it changes. */
const MODEL_DEFAULTS: Record<Model, { levels: StatePatch; pace: StatePatch }> = {
  gauss: { levels: { kFactorDb: 25, powerDb: 0 }, pace: SCATTER },
  rice: { levels: { kFactorDb: 10, powerDb: 0 }, pace: SCATTER },
  lognormal: { levels: { meanDb: 0, stdDb: 2 }, pace: SHADOW },
  rayleigh: { levels: { powerDb: 0 }, pace: SCATTER },
  loo: { levels: { meanDb: 0, stdDb: 2, scatterDb: -15 }, pace: { ...SCATTER, ...SHADOW } },
  nakagami: { levels: { m: 2, powerDb: 0 }, pace: SCATTER },
  suzuki: { levels: { stdDb: 4, powerDb: 0 }, pace: { ...SCATTER, ...SHADOW } },
  scintillation: { levels: { s4: 0.5, powerDb: 0 }, pace: { decorrelationTime: 1 } },
  none: { levels: {}, pace: {} },
};

const PAPER_KEYS = ['amplitude', 'sigma2', 'mu'] as const;
const MODEL_KEYS = new Set<string>([
  ...PAPER_KEYS,
  ...Object.values(MODEL_DEFAULTS).flatMap(({ levels, pace }) => Object.keys({ ...levels, ...pace })),
]);

function fresh(model: Model): StateSettings {
  return { model, ...MODEL_DEFAULTS[model].levels, ...MODEL_DEFAULTS[model].pace };
}

export const BUILT_IN_STATES: Readonly<Record<string, StateSettings>> = {
  clear: fresh('gauss'),
  'cloudy.partial': { ...fresh('rice'), powerDb: -1 },
  'cloudy.full': { ...fresh('lognormal'), meanDb: -4 },
  rain: { ...fresh('rayleigh'), powerDb: -8 },
};

/** A state's levels in the paper's form; empty for a model that has none. */
export function paperForm(state: StateSettings): StatePatch {
  const { model, amplitude, sigma2, mu, powerDb = 0, kFactorDb = 0, meanDb = 0, stdDb = 0 } = state;
  const power = fromDb(powerDb);
  const k = fromDb(kFactorDb);
  if (model === 'rayleigh') return { sigma2: sigma2 ?? power / 2 };
  if (model === 'lognormal') {
    return { mu: mu ?? meanDb / DB_PER_NEPER, sigma2: sigma2 ?? (stdDb / DB_PER_NEPER) ** 2 };
  }
  if (model !== 'rice' && model !== 'gauss') return {};
  return { amplitude: amplitude ?? Math.sqrt((power * k) / (k + 1)), sigma2: sigma2 ?? power / (k + 1) / 2 };
}

function engineersForm(state: StateSettings): StatePatch {
  const { model, amplitude = 0, sigma2, mu = 0 } = state;
  if (sigma2 === undefined) return pick(state, Object.keys(MODEL_DEFAULTS[model].levels));
  if (model === 'lognormal') return { meanDb: mu * DB_PER_NEPER, stdDb: Math.sqrt(sigma2) * DB_PER_NEPER };
  const decibels = (ratio: number): number => Math.max(-200, Math.min(200, toDb(ratio || 0)));
  const powerDb = decibels(amplitude ** 2 + 2 * sigma2);
  return model === 'rayleigh' ? { powerDb } : { kFactorDb: decibels(amplitude ** 2 / (2 * sigma2)), powerDb };
}

function pick(state: StatePatch, keys: readonly string[]): StatePatch {
  return Object.fromEntries(Object.entries(state).filter(([key]) => keys.includes(key)));
}

function omit(state: StatePatch, keys: readonly string[]): StatePatch {
  return Object.fromEntries(Object.entries(state).filter(([key]) => !keys.includes(key)));
}

/** A state takes one of these. */
const RAIN_TERMS = ['rainRateMmH', 'exceededPercent', 'rainSeries'] as const;

export const hasOwnRain = (state: StatePatch): boolean => RAIN_TERMS.some((key) => state[key] !== undefined);

/** Whether a state is given in weather's own terms, from which the link works out its loss. */
export function hasWeatherTerms(state: StatePatch): boolean {
  return hasOwnRain(state) || state.cloudWaterKgM2 !== undefined;
}

/** What `patch` builds on. A built-in state's loss stands in for real weather, so it gives way to it. */
function startOf(base: StateSettings, patch: StatePatch, path: KeyPath): StateSettings {
  const [rain, secondRain] = RAIN_TERMS.filter((key) => patch[key] !== undefined);
  if (secondRain) {
    throw new ScenarioProblem([...path, secondRain], `cannot be given with ${rain}. Keep one of them.`);
  }
  if (patch.model) return fresh(patch.model);
  const isBase = (state: StateSettings): boolean => JSON.stringify(state) === JSON.stringify(base);
  if (hasWeatherTerms(patch) && Object.values(BUILT_IN_STATES).some(isBase)) {
    return fresh(Object.keys(patch).some((key) => MODEL_KEYS.has(key)) ? base.model : 'none');
  }
  return rain ? (omit(base, RAIN_TERMS) as StateSettings) : base;
}

/** `base` changed by `patch`, which stands at `path`. A patch that names a model starts afresh. */
export function patchState(
  base: StateSettings,
  patch: StatePatch,
  path: KeyPath,
  reporter?: Reporter,
): StateSettings {
  const start = startOf(base, patch, path);
  const { model } = start;
  const engineersKeys = Object.keys(MODEL_DEFAULTS[model].levels);
  const paperKeys = Object.keys(paperForm(start));
  const ownKeys = [...engineersKeys, ...paperKeys, ...Object.keys(MODEL_DEFAULTS[model].pace)];

  // Taps inherit a pace that the state's own model has no use for.
  const hasTaps = Boolean(patch.taps ?? start.taps);
  const unused = Object.keys(patch).filter((key) => MODEL_KEYS.has(key) && !ownKeys.includes(key));
  for (const key of unused) {
    if (!(PACE_KEYS as readonly string[]).includes(key)) {
      const mend = ownKeys.length > 0 ? `It takes ${ownKeys.join(', ')}.` : 'Name another model.';
      throw new ScenarioProblem([...path, key], `is not a parameter of the ${model} model. ${mend}`);
    }
    if (!hasTaps) reporter?.warn(`${formatPath([...path, key])} has no effect on the ${model} model.`);
  }

  const [paperKey] = Object.keys(pick(patch, paperKeys));
  const [engineersKey] = Object.keys(pick(patch, engineersKeys));
  if (paperKey && engineersKey) {
    const forms = `Give ${engineersKeys.join(' and ')}, or ${paperKeys.join(' and ')}.`;
    throw new ScenarioProblem([...path, paperKey], `cannot be mixed with ${engineersKey}. ${forms}`);
  }
  if (model === 'lognormal' && (patch.sigma2 ?? 0) > MAX_LOG_VARIANCE) {
    throw new ScenarioProblem(
      [...path, 'sigma2'],
      `is the variance of ln r here. Use 0 to ${MAX_LOG_VARIANCE}.`,
    );
  }
  const inPaperForm = paperKey !== undefined || (!engineersKey && start.sigma2 !== undefined);
  const paperLevels = patch.model && 'amplitude' in paperForm(start) ? { amplitude: 1 } : {};
  const state: StateSettings = {
    model,
    ...(inPaperForm ? { ...paperForm(start), ...paperLevels } : engineersForm(start)),
    ...omit(start, [...engineersKeys, ...paperKeys]),
    ...omit(patch, hasTaps ? [] : unused),
  };
  if (state.taps?.length === 0)
    throw new ScenarioProblem([...path, 'taps'], 'is empty. Add a tap, or remove it.');
  state.taps?.forEach((tap, index) => tapState(state, tap, [...path, 'taps', index], reporter));
  return state;
}

/** A tap's fading, at no particular power: the state's, changed by the tap's keys. */
export function tapState(
  state: StateSettings,
  tap: TapSettings,
  path: KeyPath = [],
  reporter?: Reporter,
): StateSettings {
  const patch = omit(tap, ['delay', 'powerDb']);
  const inherited = patch.model ? pick(state, Object.keys(MODEL_DEFAULTS[patch.model].pace)) : {};
  return patchState(omit(state, ['taps']) as StateSettings, { ...inherited, ...patch }, path, reporter);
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
export function checkPace(state: StateSettings, sampleRateHz: number, path: KeyPath, inUse = true): void {
  const maxHz = sampleRateHz / 10;
  const minS = correlationTimeOf(maxHz);
  const isDefault = (key: keyof StatePatch): boolean => state[key] === MODEL_DEFAULTS[state.model].pace[key];
  if ((state.dopplerHz ?? 0) > maxHz && (inUse || !isDefault('dopplerHz'))) {
    const mend = `The most is a tenth of the sample rate, ${maxHz} Hz. Lower it, or raise sampleRate.`;
    throw new ScenarioProblem(
      [...path, 'dopplerHz'],
      `a Doppler of ${state.dopplerHz} Hz is too high. ${mend}`,
    );
  }
  for (const key of ['correlationTime', 'decorrelationTime'] as const) {
    if ((state[key] ?? Infinity) < minS && (inUse || !isDefault(key))) {
      const mend = `Use more than ${minS.toPrecision(3)} s, or raise sampleRate.`;
      throw new ScenarioProblem([...path, key], `${state[key]} s is too short for the sample rate. ${mend}`);
    }
  }
  state.taps?.forEach((tap, index) =>
    checkPace(tapState(state, tap), sampleRateHz, [...path, 'taps', index], inUse),
  );
}

/** exp(−2π²f²τ²) is 1/e at τ = 1/(√2·π·f). The same formula turns that time back into f. */
export function correlationTimeOf(dopplerHz: number): number {
  return 1 / (Math.SQRT2 * Math.PI * dopplerHz);
}
