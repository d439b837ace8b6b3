import { z } from 'zod';
import type { Seed } from '../random/keys.js';
import * as field from './fields.js';
import { LIMITS } from './limits.js';
import { linkSchema, type LinkSettings } from './link-schema.js';
import { faultSections, noiseSchema } from './receiver-schema.js';
import { sourceSchema, type SourceSettings } from './source-schema.js';
import { stateSchema, type StateSettings } from './state-schema.js';
import { type Change, changeSchema, weatherSchema, type WeatherSettings } from './weather-schema.js';

export type { NoiseSettings, ReceiverSettings } from './receiver-schema.js';
export type { Framing } from './source-schema.js';
export type { Spell } from './weather-schema.js';
export type { Change, SourceSettings, StateSettings, WeatherSettings };
export { changeSchema };

const { count, list, number, section, text, time } = field;

const seedSchema = z
  .union([z.int(), z.string()], { error: 'must be a whole number below 2⁵³, or text in quotes.' })
  .refine((seed) => new TextEncoder().encode(String(seed)).length <= 128, 'is over 128 bytes. Shorten it.');

export const scenarioSchema = section({
  $schema: text().optional().describe('Where an editor finds this schema. fadecast does not read it.'),
  version: z
    .union([z.literal(1), z.literal('1')], {
      error: 'this fadecast reads version 1. Upgrade it, or write 1.',
    })
    .optional()
    .describe('The format of this file.'),
  name: text(200).optional().describe('Shown by check, the dashboard and reports.'),
  description: text().optional().describe('Shown beside the name.'),
  seed: seedSchema
    .optional()
    .describe('The same seed gives the same samples. If absent, one is chosen at random and printed.'),
  sampleRate: field
    .rate()
    .optional()
    .describe('Samples a second; 2.4M if absent. A recording brings its own.'),
  carrier: field
    .carrier()
    .optional()
    .describe('The radio frequency, such as 1694.1MHz. It sets a link’s losses and Doppler.'),
  duration: time()
    .optional()
    .describe('When the run ends. If absent, it ends with its input, its pass or its weather, or never.'),
  startSample: count().optional().describe('The first sample to make.'),
  samples: count().optional().describe('How many samples to make. It overrides duration.'),
  delay: time(0, LIMITS.delayS)
    .optional()
    .describe('How late the signal arrives. It may be a fraction of a sample.'),
  phase: field
    .angle()
    .optional()
    .describe('The phase of the direct path, such as 30deg. A bare number is radians.'),
  outputScale: number(1e-30, 1e30)
    .optional()
    .describe(
      'Samples are multiplied by this for integer formats. If absent, it is chosen so that they seldom clip.',
    ),
  link: linkSchema.optional().describe('A real downlink: its preset, its station and its pass.'),
  source: sourceSchema.optional().describe('The signal that is sent; a tone if absent.'),
  noise: noiseSchema.optional().describe('The receiver’s noise; none if absent.'),
  states: field
    .byState(stateSchema)
    .optional()
    .describe('Changes to the built-in weather states, and states of your own.'),
  weather: weatherSchema.optional().describe('Which state holds when; clear throughout if absent.'),
  ...faultSections,
  changes: list(changeSchema, LIMITS.changes).optional().describe('Live changes, as a server saves them.'),
});

/** A scenario as people write it. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** A scenario with its keys spelled right and its units read, before defaults. */
export type GivenScenario = z.output<typeof scenarioSchema>;

/** A scenario with every default filled in, in seconds, hertz and radians. As JSON it resolves to itself. */
export interface Scenario extends Omit<GivenScenario, '$schema'> {
  version: 1;
  seed: Seed;
  sampleRate: number;
  delay: number;
  phase: number;
  link?: LinkSettings;
  source: SourceSettings;
  states: Record<string, StateSettings>;
  weather: WeatherSettings;
  changes: Change[];
}
