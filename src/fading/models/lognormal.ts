// Lognormal: h = L, where ln L ~ N(μ, σ²). The level in dB is Gaussian, and the phase does not move.
//   { model: lognormal, meanDb: -4, stdDb: 2, correlationTime: 2s }
import { defineModel, type ValuesOf } from '../model.js';
import { correlationTime, meanDb, sigma2, stdDb } from '../parameters.js';
import { DB_PER_NEPER, madeOf } from '../parts.js';
import { nepers } from '../theory/decibels.js';

/** The most that stdDb may be, as a variance of ln r. */
const MAX_LOG_VARIANCE = 12;

const parameters = { meanDb, stdDb, correlationTime };
const paper = {
  mu: { kind: 'number', min: -23, max: 23, figure: 'μ #', description: 'The paper’s form: mean of ln |h|.' },
  sigma2,
} as const;

type Settings = ValuesOf<typeof parameters> & Partial<ValuesOf<typeof paper>>;

function levels({ meanDb, stdDb, mu, sigma2 }: Settings): ValuesOf<typeof paper> {
  return { mu: mu ?? meanDb / DB_PER_NEPER, sigma2: sigma2 ?? (stdDb / DB_PER_NEPER) ** 2 };
}

export const lognormal = defineModel({
  name: 'lognormal',
  label: 'Lognormal',
  words: 'lognormal',
  parameters,
  paper: {
    parameters: paper,
    levels,
    engineers: ({ mu, sigma2 }) => ({ meanDb: mu * DB_PER_NEPER, stdDb: Math.sqrt(sigma2) * DB_PER_NEPER }),
  },
  problem: ({ sigma2 = 0 }) =>
    sigma2 > MAX_LOG_VARIANCE
      ? { key: 'sigma2', reason: `is the variance of ln r here. Use 0 to ${MAX_LOG_VARIANCE}.` }
      : undefined,
  ...madeOf((settings: Settings) => {
    const { mu, sigma2 } = levels(settings);
    return { direct: { mu, sigma: Math.sqrt(sigma2), correlationTimeS: settings.correlationTime } };
  }),
  law: ({ meanDb, stdDb, mu = nepers(meanDb), sigma2 = nepers(stdDb) ** 2, correlationTime }) => ({
    direct: { kind: 'lognormal', mu, sigma: Math.sqrt(sigma2), correlationTimeS: correlationTime },
    sigma2: 0,
    spectrum: 'gaussian',
    dopplerHz: 0,
  }),
});
