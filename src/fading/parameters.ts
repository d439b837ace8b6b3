// Keys that several models have. A key has one range and one meaning, whichever model uses it.
import { formatNumber, formatSi, formatTime, toDb } from '../scenario/units.js';
import type { Parameter } from './model.js';

type Decibels = Parameter & { kind: 'decibels' };

/** A key in dB, which `check` calls `label`. */
export function inDecibels(label: string, figure: string, defaultDb: number, description: string): Decibels {
  const words = (value: number): string => `${label} ${formatNumber(value)} dB`;
  return { kind: 'decibels', default: defaultDb, description, words, figure };
}

/** A power ratio as the value of such a key. */
export const decibelsOf = (ratio: number): number => Math.max(-200, Math.min(200, toDb(ratio || 0)));

export const powerDb = inDecibels('power', '# dB', 0, 'Mean of |h|², in dB.');
export const meanDb = inDecibels('mean', '# dB', 0, 'Mean of the direct path’s level, in dB.');
export const stdDb = {
  ...inDecibels('deviation', 'σ # dB', 2, 'Standard deviation of the shadowing, in dB.'),
  min: 0,
  max: 30,
};

export const sigma2 = {
  kind: 'number',
  min: 0,
  max: 1e20,
  figure: 'σ² #',
  description: 'The paper’s form: variance of each component of the scatter, or of ln |h|.',
} as const;

export const SCATTER_PACE = {
  dopplerHz: {
    kind: 'frequency',
    min: 0,
    default: 2,
    pace: true,
    description: 'How fast the scatter changes; 0 freezes it.',
    words: (value: number) => (value === 0 ? 'frozen' : `Doppler ${formatSi(value, 'Hz')}`),
  },
  spectrum: {
    kind: 'choice',
    choices: ['gaussian', 'jakes', 'flat'],
    default: 'gaussian',
    pace: true,
    description: 'The shape of the Doppler spectrum.',
    words: (value: string) => `${value} spectrum`,
  },
} as const;

export const correlationTime = {
  kind: 'time',
  min: 1e-9,
  default: 2,
  pace: true,
  description: 'Lag at which the correlation of the shadowing, in dB, is 1/e.',
  words: (value: number) => `correlation time ${formatTime(value)}`,
} as const;
