import { z } from 'zod';
import type { Seed } from '../random/keys.js';
import * as field from './fields.js';
import { LIMITS } from './limits.js';
import { linkSchema, type LinkSettings, measuredSchema, type MeasuredSeries } from './link-schema.js';
import { stateSchema, type StateSettings } from './state-schema.js';

export type { StateSettings };

const { choice, count, decibels, flag, frequency, list, number, section, text, time } = field;
const stateName = text(LIMITS.nameCharacters);
const ramp = time().optional().describe('How long the change takes.');

const framingSchema = section({
  code: choice(['ccsds']).optional(),
  nrzm: flag().optional(),
  invertC2: flag().optional(),
  interleave: count(1, 8).optional().describe('4 if absent.'),
  payload: text().optional().describe('A file whose bytes fill the frames. Absent, they come from the seed.'),
});

const sourceSchema = section({
  type: choice(['tone', 'bpsk', 'qpsk', 'oqpsk', 'file', 'stdin', 'uplink']).optional(),
  frequencyHz: frequency().optional().describe('tone: offset from the carrier.'),
  symbolRate: field.rate(1e-3).optional().describe('Also lets a recording use esN0Db and ebN0Db.'),
  rolloff: number(0.01, 1).optional(),
  framing: framingSchema.optional(),
  path: text().optional().describe('file: relative to the scenario’s folder.'),
  format: text(16).optional().describe('file, stdin, uplink: such as cf32, cs16, cs8 or cu8.'),
  loop: flag().optional().describe('file: start again at the end.'),
  ignoreMetadata: flag().optional().describe('file: the scenario’s rate and carrier outrank the file’s.'),
  tail: time().optional().describe('Silence after the input, to flush a delay or a decoder.'),
  bitsPerSymbol: number(0.001, 16)
    .optional()
    .describe('A recording’s information bits in a symbol, for ebN0Db.'),
});

const noiseSchema = section({
  snrDb: decibels().optional().describe('Unfaded signal power over noise power in the whole sample rate.'),
  esN0Db: decibels().optional(),
  ebN0Db: decibels().optional(),
  powerDb: decibels().optional().describe('Absolute noise power; 0 dB is unit power.'),
  signalPowerDb: decibels(-400, 400).optional().describe('Stands in for the measured power of the signal.'),
});

const MIN_SPELL_S = 1 / LIMITS.eventsPerSecond;

const spellSchema = section({
  meanDwell: time(MIN_SPELL_S),
  dwell: choice(['exponential', 'lognormal', 'fixed']).default('exponential'),
  dwellSigma: number(0, 3).optional().describe('lognormal: deviation of ln dwell; 0.5 if absent.'),
  next: field.byState(number(0, 1e12)).describe('Weights of the states that can follow.'),
});

const weatherSchema = section({
  state: stateName.optional().describe('One state for the whole run.'),
  timeline: list(section({ at: time(), state: stateName, ramp }), LIMITS.timelineEntries).optional(),
  markov: section({ start: stateName.optional(), ramp, states: field.byState(spellSchema) }).optional(),
  measured: measuredSchema.optional().describe('A CSV of time against state, rain rate or attenuation.'),
  loop: time(MIN_SPELL_S).optional().describe('The timeline starts again after this long.'),
  ramp: time().optional().describe('For changes that name no ramp; 10ms if absent.'),
});

const receiverSchema = section({
  frequencyOffsetHz: frequency().optional(),
  frequencyDriftHzPerS: number(-1e6, 1e6, 'Hz/s').optional(),
  phaseNoise: section({ rmsDeg: number(0, 360, 'deg'), bandwidthHz: frequency(0) }).optional(),
  clockErrorPpm: number(-10_000, 10_000, 'ppm')
    .optional()
    .describe('Positive: the receiver samples too fast.'),
  iqGainDb: decibels(-20, 20).optional().describe('Gain of Q over I.'),
  iqPhaseDeg: number(-45, 45, 'deg').optional().describe('Q’s error from quadrature.'),
  dcOffset: section({ i: number(-10, 10).default(0), q: number(-10, 10).default(0) }).optional(),
  interferer: section({ frequencyHz: frequency(), powerDb: decibels() }).optional(),
});

export const changeSchema = section({
  sample: count(),
  type: choice(['weather', 'script', 'snr', 'state']),
  state: stateName.optional(),
  settings: stateSchema.optional(),
  snrDb: decibels().optional().describe('Absent, the noise is switched off.'),
  ramp,
});

const seedSchema = z
  .union([z.int(), z.string()], { error: 'must be a whole number below 2⁵³, or text in quotes.' })
  .refine((seed) => new TextEncoder().encode(String(seed)).length <= 128, 'is over 128 bytes. Shorten it.');

export const scenarioSchema = section({
  $schema: text().optional(),
  version: z
    .union([z.literal(1), z.literal('1')], {
      error: 'this fadecast reads version 1. Upgrade it, or write 1.',
    })
    .optional(),
  name: text(200).optional(),
  description: text().optional(),
  seed: seedSchema.optional().describe('Absent, one is drawn, printed and recorded.'),
  sampleRate: field.rate().optional().describe('2.4M if absent. A recording brings its own.'),
  carrier: field.carrier().optional(),
  duration: time().optional().describe('Where the scenario ends. Absent, with the input or never.'),
  startSample: count().optional().describe('The first sample to make.'),
  samples: count().optional().describe('How many samples to make. It overrides duration.'),
  delay: time(0, LIMITS.delayS).optional().describe('τ; it may be a fraction of a sample.'),
  phase: field.angle().optional().describe('θ of the direct path, such as 30deg. A bare number is radians.'),
  outputScale: number(1e-30, 1e30).optional().describe('The factor for integer formats.'),
  link: linkSchema.optional(),
  source: sourceSchema.optional(),
  noise: noiseSchema.optional(),
  states: field.byState(stateSchema).optional(),
  weather: weatherSchema.optional(),
  receiver: receiverSchema.optional(),
  changes: list(changeSchema, LIMITS.changes).optional().describe('Live changes, as a server saves them.'),
});

/** A scenario as people write it. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** A scenario with its keys spelled right and its units read, before defaults. */
export type GivenScenario = z.output<typeof scenarioSchema>;

export type Framing = Required<Omit<z.output<typeof framingSchema>, 'payload'>> & { payload?: string };
export type SourceSettings = z.output<typeof sourceSchema> &
  Required<Pick<z.output<typeof sourceSchema>, 'type'>> & { framing?: Framing };
export type NoiseSettings = z.output<typeof noiseSchema>;
export type Spell = z.output<typeof spellSchema>;
export type WeatherSettings = z.output<typeof weatherSchema> & { ramp: number; measured?: MeasuredSeries };
export type ReceiverSettings = z.output<typeof receiverSchema>;
/** A live change. Its `settings` are the whole state from then on. */
export type Change = z.output<typeof changeSchema> & { ramp: number; settings?: StateSettings };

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
