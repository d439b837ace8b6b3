// A fit as a scenario that renders the like.
import { decibelsOf } from '../fading/parameters.js';
import { gaussianDopplerHz } from '../fading/parts.js';
import { LIMITS } from '../scenario/limits.js';
import type { ScenarioInput, StateSettings } from '../scenario/schema.js';
import type { Fit, Kind } from './fit.js';
import type { LawName } from './laws.js';

/** The paper's weather for each law. */
const STATE_NAMES: Record<LawName, string> = {
  gauss: 'clear',
  rice: 'cloudy.partial',
  lognormal: 'cloudy.full',
  rayleigh: 'rain',
};
/** A scenario's rate must be ten times its Doppler, and this leaves room for rounding. */
const SAMPLES_PER_PERIOD = 10.1;
const MAX_STD_DB = 30;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
const inDb = (decibels: number): number =>
  Number(Math.max(-LIMITS.decibels, Math.min(LIMITS.decibels, decibels)).toFixed(2)) + 0;

export interface FittedState {
  name: string;
  settings: StateSettings;
  kind: Kind;
  spells: number;
  totalS: number;
}

function settingsOf(kind: Kind, model: LawName, rateHz: number): StateSettings {
  // Fading that was too fast to see is made as fast as the record's own rate allows.
  const fastestHz = kind.pace === 'too fast' ? rateHz / SAMPLES_PER_PERIOD : Infinity;
  if (model === 'lognormal') {
    const correlationTime = rounded(Math.max(kind.correlationTimeS, gaussianDopplerHz(1) / fastestHz), 3);
    return {
      model,
      meanDb: inDb(kind.meanDb),
      stdDb: inDb(Math.min(MAX_STD_DB, kind.stdDb)),
      correlationTime,
    };
  }
  return {
    model,
    ...(model !== 'rayleigh' && { kFactorDb: inDb(decibelsOf(kind.k)) }),
    powerDb: inDb(decibelsOf(kind.power)),
    dopplerHz: rounded(Math.min(fastestHz, kind.motion.dopplerHz), 3),
    spectrum: kind.motion.spectrum,
  };
}

/** The record holds nothing here: no signal, and no noise either. */
export const isSilent = ({ power }: Kind): boolean => decibelsOf(power) <= -LIMITS.decibels;

/** Each kind under the name of the paper's weather for its law. A second of one law is `rain-2`. */
export function statesOf({ kinds, spells, measurement }: Fit): FittedState[] {
  // Gauss is Rice, so of two such kinds the one with more scatter is the partly cloudy one.
  const gaussians = kinds
    .filter(({ law }) => law === 'gauss')
    .filter((kind) => !isSilent(kind))
    .sort((a, b) => a.k - b.k);
  const isCloudy =
    gaussians.length > 1 && gaussians[0].k < gaussians[1].k / 2 && !kinds.some(({ law }) => law === 'rice');
  const laws = kinds.map((kind) => (isCloudy && kind === gaussians[0] ? 'rice' : kind.law));
  const names = kinds.map((kind, index) => (isSilent(kind) ? 'silence' : STATE_NAMES[laws[index]]));
  return kinds.map((kind, index) => {
    const own = spells.filter((spell) => spell.kind === index);
    const copy = names.slice(0, index + 1).filter((name) => name === names[index]).length;
    return {
      name: names[index] + (copy > 1 ? `-${copy}` : ''),
      settings: settingsOf(kind, laws[index], measurement.series.rateHz),
      kind,
      spells: own.length,
      totalS: own.reduce((sum, { fromS, toS }) => sum + toS - fromS, 0),
    };
  });
}

function weatherOf({ spells }: Fit, states: FittedState[], markov: boolean): ScenarioInput['weather'] {
  if (spells.length === 1) return { state: states[0].name };
  if (!markov)
    return {
      timeline: spells.map(({ kind, fromS }) => ({ at: rounded(fromS, 7), state: states[kind].name })),
    };
  const entries = states.map(({ name, totalS, spells: count }, index) => {
    const followers = spells.slice(1).filter((_, before) => spells[before].kind === index);
    const next: Record<string, number> = {};
    // Nothing is known of what follows a state that only ended the record, so it goes back to the one before.
    for (const { kind } of followers.length > 0 ? followers : [spells.at(-2)!])
      next[states[kind].name] = (next[states[kind].name] ?? 0) + 1;
    return [name, { meanDwell: rounded(Math.max(totalS / count, 1 / LIMITS.eventsPerSecond), 3), next }];
  });
  return { markov: { start: states[0].name, states: Object.fromEntries(entries) } };
}

export function scenarioOf(
  fit: Fit,
  states: FittedState[],
  description: string,
  markov: boolean,
): ScenarioInput {
  const { offsetHz, noisePower, durationS, measurement } = fit;
  const fastestHz = Math.max(
    ...states.map(({ settings }) => settings.dopplerHz ?? gaussianDopplerHz(settings.correlationTime!)),
  );
  const ownRate = rounded(measurement.series.rateHz, 12);
  const sampleRate =
    ownRate >= Math.max(1, 10 * fastestHz) ? ownRate : Math.ceil(Math.max(1, SAMPLES_PER_PERIOD * fastestHz));
  return {
    version: 1,
    description,
    sampleRate,
    duration: rounded(durationS, 12),
    ...(offsetHz !== 0 && { receiver: { frequencyOffsetHz: Number(offsetHz.toFixed(3)) } }),
    ...(noisePower > 0 && { noise: { powerDb: inDb(decibelsOf((noisePower * sampleRate) / ownRate)) } }),
    states: Object.fromEntries(states.map(({ name, settings }) => [name, settings])),
    weather: weatherOf(fit, states, markov),
  };
}
