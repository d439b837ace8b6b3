// Suzuki: h = S·D, scatter under a lognormal shadow. With ln S ~ N(0, s²), the mean power is 2σ²·exp(2s²).
//   { model: suzuki, stdDb: 4, powerDb: 0 }
import { fromDb } from '../../scenario/units.js';
import { defineModel, type ValuesOf } from '../model.js';
import { correlationTime, powerDb, SCATTER_PACE, stdDb } from '../parameters.js';
import { DB_PER_NEPER, madeOf } from '../parts.js';
import { nepers, powerRatio } from '../theory/decibels.js';

const parameters = { stdDb: { ...stdDb, default: 4 }, powerDb, ...SCATTER_PACE, correlationTime };

export const suzuki = defineModel({
  name: 'suzuki',
  label: 'Suzuki',
  parameters,
  ...madeOf(({ stdDb, powerDb, spectrum, dopplerHz, correlationTime }: ValuesOf<typeof parameters>) => {
    const sigma = stdDb / DB_PER_NEPER;
    const variance = fromDb(powerDb) / 2 / Math.exp(2 * sigma * sigma);
    const shadow = { mu: 0, sigma, correlationTimeS: correlationTime };
    return { scatter: { variance, spectrum, dopplerHz, shadow } };
  }),
  law: ({ stdDb, powerDb, spectrum, dopplerHz, correlationTime }) => ({
    direct: { kind: 'fixed', amplitude: 0 },
    sigma2: 0.5 * powerRatio(powerDb) * Math.exp(-2 * nepers(stdDb) ** 2),
    spectrum,
    dopplerHz,
    shadow: { sigma: nepers(stdDb), correlationTimeS: correlationTime },
  }),
});
