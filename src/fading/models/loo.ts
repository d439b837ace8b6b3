// Loo: h = L + D, a lognormal direct path with scatter of steady power.
//   { model: loo, meanDb: -3, stdDb: 2, scatterDb: -15 }
import { fromDb } from '../../scenario/units.js';
import { defineModel, type ValuesOf } from '../model.js';
import { correlationTime, inDecibels, meanDb, SCATTER_PACE, stdDb } from '../parameters.js';
import { DB_PER_NEPER, madeOf } from '../parts.js';
import { nepers, powerRatio } from '../theory/decibels.js';

const scatterDb = inDecibels('scatter', 'scatter # dB', -15, 'Power of the scatter, 2σ², in dB.');
const parameters = { meanDb, stdDb, scatterDb, ...SCATTER_PACE, correlationTime };

export const loo = defineModel({
  name: 'loo',
  label: 'Loo',
  parameters,
  ...madeOf(
    ({ meanDb, stdDb, scatterDb, spectrum, dopplerHz, correlationTime }: ValuesOf<typeof parameters>) => ({
      direct: { mu: meanDb / DB_PER_NEPER, sigma: stdDb / DB_PER_NEPER, correlationTimeS: correlationTime },
      scatter: { variance: fromDb(scatterDb) / 2, spectrum, dopplerHz },
    }),
  ),
  law: ({ meanDb, stdDb, scatterDb, spectrum, dopplerHz, correlationTime }) => ({
    direct: {
      kind: 'lognormal',
      mu: nepers(meanDb),
      sigma: nepers(stdDb),
      correlationTimeS: correlationTime,
    },
    sigma2: powerRatio(scatterDb) / 2,
    spectrum,
    dopplerHz,
  }),
});
