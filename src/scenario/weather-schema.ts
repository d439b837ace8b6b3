import type { z } from 'zod';
import { byState, choice, count, decibels, list, number, section, text, time } from './fields.js';
import { LIMITS } from './limits.js';
import { measuredSchema, type MeasuredSeries } from './link-schema.js';
import { stateSchema, type StateSettings } from './state-schema.js';

const stateName = text(LIMITS.nameCharacters);
const ramp = time().optional().describe('How long the change takes.');

const MIN_SPELL_S = 1 / LIMITS.eventsPerSecond;

const spellSchema = section({
  meanDwell: time(MIN_SPELL_S),
  dwell: choice(['exponential', 'lognormal', 'fixed']).default('exponential'),
  dwellSigma: number(0, 3).optional().describe('lognormal: deviation of ln dwell; 0.5 if absent.'),
  next: byState(number(0, 1e12)).describe('Weights of the states that can follow.'),
});

export const weatherSchema = section({
  state: stateName.optional().describe('One state for the whole run.'),
  timeline: list(section({ at: time(), state: stateName, ramp }), LIMITS.timelineEntries).optional(),
  markov: section({ start: stateName.optional(), ramp, states: byState(spellSchema) }).optional(),
  measured: measuredSchema.optional().describe('A CSV of time against state, rain rate or attenuation.'),
  loop: time(MIN_SPELL_S).optional().describe('The timeline starts again after this long.'),
  ramp: time().optional().describe('For changes that name no ramp; 10ms if absent.'),
});

export const changeSchema = section({
  sample: count(),
  type: choice(['weather', 'script', 'snr', 'state']),
  state: stateName.optional(),
  settings: stateSchema.optional(),
  snrDb: decibels().optional().describe('Absent, the noise is switched off.'),
  ramp,
});

export type Spell = z.output<typeof spellSchema>;
export type WeatherSettings = z.output<typeof weatherSchema> & { ramp: number; measured?: MeasuredSeries };
/** A live change. Its `settings` are the whole state from then on. */
export type Change = z.output<typeof changeSchema> & { ramp: number; settings?: StateSettings };
