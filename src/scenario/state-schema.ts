import type { z } from 'zod';
import { choice, decibels, frequency, list, number, section, time } from './fields.js';
import { LIMITS } from './limits.js';
import { weatherTermFields } from './link-schema.js';

export const MODELS = [
  'gauss',
  'rice',
  'lognormal',
  'rayleigh',
  'loo',
  'nakagami',
  'suzuki',
  'scintillation',
  'none',
] as const;
export type Model = (typeof MODELS)[number];

const shapeFields = {
  model: choice(MODELS).optional().describe('Naming a model starts the state afresh.'),
  kFactorDb: decibels().optional().describe('rice, gauss: direct over scattered power.'),
  meanDb: decibels().optional().describe('lognormal, loo: mean of 20·lg L.'),
  stdDb: decibels(0, 30).optional().describe('lognormal, loo, suzuki: deviation of the shadowing.'),
  scatterDb: decibels().optional().describe('loo: power of the scatter, 2σ².'),
  m: number(0.5, 1000).optional().describe('nakagami: the shape.'),
  s4: number(0, 1).optional().describe('scintillation: deviation of the intensity over its mean.'),
  dopplerHz: frequency(0).optional().describe('How fast the scatter changes; 0 freezes it.'),
  spectrum: choice(['gaussian', 'jakes', 'flat']).optional().describe('The Doppler spectrum.'),
  correlationTime: time(1e-9).optional().describe('Lag at which the correlation of ln L is 1/e.'),
  decorrelationTime: time(1e-9)
    .optional()
    .describe('scintillation: lag at which the field’s correlation is 1/e.'),
};

const tapSchema = section({
  delay: time(0, 1).optional().describe('May be a fraction of a sample.'),
  powerDb: decibels().optional().describe('Mean power, relative to the state’s.'),
  ...shapeFields,
});

export const stateSchema = section({
  powerDb: decibels().optional().describe('Mean of |h|².'),
  ...shapeFields,
  amplitude: number(0, 1e10).optional().describe('The paper’s form: A.'),
  sigma2: number(0, 1e20).optional().describe('The paper’s form: variance of each component, or of ln r.'),
  mu: number(-23, 23).optional().describe('The paper’s form: mean of ln r.'),
  ...weatherTermFields,
  taps: list(tapSchema, LIMITS.taps).optional().describe('Multipath: these paths replace the single one.'),
});

export type TapSettings = z.output<typeof tapSchema>;
/** Keys that change a state. */
export type StatePatch = z.output<typeof stateSchema>;
/** A whole state: its model, and every parameter of that model in one form. */
export type StateSettings = StatePatch & { model: Model };
