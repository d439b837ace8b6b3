import { z } from 'zod';
import { dropFields } from '../faults/cues.js';
import { chartSchema } from './chart-schema.js';
import { effectFields, type Effects, ramp, stateName } from './effect-fields.js';
import {
  byState,
  choice,
  count,
  decibels,
  flag,
  list,
  moment,
  number,
  section,
  text,
  time,
} from './fields.js';
import { LIMITS } from './limits.js';
import { measuredSchema, type MeasuredSeries } from './link-schema.js';
import { stateSchema, type StateSettings } from './state-schema.js';

export const MIN_SPELL_S = 1 / LIMITS.eventsPerSecond;

const spellSchema = section({
  meanDwell: time(MIN_SPELL_S).describe('How long the state lasts, on average.'),
  dwell: choice(['exponential', 'lognormal', 'fixed'])
    .default('exponential')
    .describe('The law of that time.'),
  dwellSigma: number(0, 3).optional().describe('lognormal: deviation of ln dwell; 0.5 if absent.'),
  next: byState(number(0, 1e12))
    .meta({ offersStates: true })
    .describe('Weights of the states that can follow.'),
});

const entrySchema = section({
  at: moment().optional().describe('When it begins: a time, or one such as +20s after the entry before.'),
  for: time().optional().describe('How long it lasts, in place of the next entry’s `at`.'),
  state: stateName.optional().describe('The weather from here on. Absent, the weather stays as it is.'),
  ramp,
  ...effectFields,
});

const loopTime = time(MIN_SPELL_S);
const loopSchema = z
  .union([z.boolean(), z.number(), z.string()], { error: 'must be a time, or true.' })
  .transform((typed, context) => {
    const { data, error } =
      typeof typed === 'boolean' ? { data: typed, error: undefined } : loopTime.safeParse(typed);
    if (error) context.addIssue({ code: 'custom', message: error.issues[0].message });
    return data!;
  });

export const weatherSchema = section({
  state: stateName.optional().describe('One state for the whole run.'),
  timeline: list(entrySchema, LIMITS.timelineEntries).optional().describe('Entries in order of time.'),
  markov: section({
    start: stateName.optional().describe('The first state; the first listed if absent.'),
    ramp,
    states: byState(spellSchema)
      .meta({ offersStates: true })
      .describe('How long each state lasts, and what follows it.'),
  })
    .optional()
    .describe('Weather that changes at random.'),
  chart: chartSchema
    .optional()
    .describe('A statechart: weather that follows timers, events and the elevation.'),
  measured: measuredSchema.optional().describe('A CSV of time against state, rain rate or attenuation.'),
  loop: loopSchema
    .optional()
    .describe('The timeline starts again after this long, or with true, after its last `for`.'),
  ramp: time().optional().describe('For changes that name no ramp; 10ms if absent.'),
});

export const changeSchema = section({
  sample: count().describe('Where the change begins.'),
  type: choice(['weather', 'script', 'snr', 'state', 'event', 'interferer', 'drop']).describe(
    'weather holds a state, script lets go of it, state changes a state’s keys; the others are as named.',
  ),
  state: stateName.optional().describe('weather, state: the state’s name.'),
  settings: stateSchema
    .optional()
    .describe('state: its keys. They are saved as the whole state from then on.'),
  patch: stateSchema
    .optional()
    .describe('state: the keys that were changed, from which `settings` is worked out.'),
  snrDb: decibels().optional().describe('snr: the new SNR. Absent, the noise is switched off.'),
  event: text(LIMITS.nameCharacters).optional().describe('event: an event of weather.chart.'),
  name: text(LIMITS.nameCharacters).optional().describe('interferer: its name.'),
  on: flag().optional().describe('interferer: whether it is on from here.'),
  samples: dropFields.samples.optional(),
  fill: dropFields.fill,
  ramp,
});

export type Spell = z.output<typeof spellSchema>;
export type GivenWeather = z.output<typeof weatherSchema>;

export interface TimelineEntry extends Effects {
  at: number;
  state: string;
  ramp?: number;
}

export type WeatherSettings = Omit<GivenWeather, 'timeline' | 'loop'> & {
  timeline?: TimelineEntry[];
  loop?: number;
  ramp: number;
  measured?: MeasuredSeries;
};

/** A live change. Its `settings` are the whole state from then on. */
export type Change = z.output<typeof changeSchema> & { ramp: number; settings?: StateSettings };
