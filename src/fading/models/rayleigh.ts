// Rayleigh: h = D, scatter alone. Its mean power is 2σ².
//   { model: rayleigh, powerDb: -8, dopplerHz: 2, spectrum: jakes }
import { fromDb } from '../../scenario/units.js';
import { defineModel, type ValuesOf } from '../model.js';
import { decibelsOf, powerDb, SCATTER_PACE, sigma2 } from '../parameters.js';
import { madeOf } from '../parts.js';
import { powerRatio } from '../theory/decibels.js';

const parameters = { powerDb, ...SCATTER_PACE };

type Settings = ValuesOf<typeof parameters> & { sigma2?: number };

const varianceOf = (settings: Settings): number => settings.sigma2 ?? fromDb(settings.powerDb) / 2;

export const rayleigh = defineModel({
  name: 'rayleigh',
  label: 'Rayleigh',
  parameters,
  paper: {
    parameters: { sigma2 },
    levels: (settings) => ({ sigma2: varianceOf(settings) }),
    engineers: ({ sigma2 }) => ({ powerDb: decibelsOf(2 * sigma2) }),
  },
  ...madeOf((settings: Settings) => ({
    scatter: { variance: varianceOf(settings), spectrum: settings.spectrum, dopplerHz: settings.dopplerHz },
  })),
  law: ({ powerDb, sigma2 = powerRatio(powerDb) / 2, spectrum, dopplerHz }) => ({
    direct: { kind: 'fixed', amplitude: 0 },
    sigma2,
    spectrum,
    dopplerHz,
  }),
});
