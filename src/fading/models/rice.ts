// Rice: h = A + D, a steady direct path with scatter. K = A²/2σ², and the mean power is A² + 2σ².
//   { model: rice, kFactorDb: 10, powerDb: -1, dopplerHz: 2 }
import { fromDb } from '../../scenario/units.js';
import { defineModel, type ValuesOf } from '../model.js';
import { decibelsOf, inDecibels, powerDb, SCATTER_PACE, sigma2 } from '../parameters.js';
import { madeOf } from '../parts.js';
import { powerRatio } from '../theory/decibels.js';

const parameters = {
  kFactorDb: inDecibels('K', 'K # dB', 10, 'Direct over scattered power, in dB.'),
  powerDb,
  ...SCATTER_PACE,
};
const paper = {
  amplitude: {
    kind: 'number',
    min: 0,
    max: 1e10,
    default: 1,
    figure: 'A #',
    description: 'The paper’s form: A, the direct path’s amplitude.',
  },
  sigma2,
} as const;

type Settings = ValuesOf<typeof parameters> & Partial<ValuesOf<typeof paper>>;

function levels(settings: Settings): ValuesOf<typeof paper> {
  const [power, k] = [fromDb(settings.powerDb), fromDb(settings.kFactorDb)];
  const { amplitude = Math.sqrt((power * k) / (k + 1)), sigma2 = power / (k + 1) / 2 } = settings;
  return { amplitude, sigma2 };
}

export const rice = defineModel({
  name: 'rice',
  label: 'Rice',
  parameters,
  paper: {
    parameters: paper,
    levels,
    engineers: ({ amplitude, sigma2 }) => ({
      kFactorDb: decibelsOf(amplitude ** 2 / (2 * sigma2)),
      powerDb: decibelsOf(amplitude ** 2 + 2 * sigma2),
    }),
  },
  ...madeOf((settings: Settings) => {
    const { amplitude, sigma2 } = levels(settings);
    const { spectrum, dopplerHz } = settings;
    return { direct: amplitude, scatter: { variance: sigma2, spectrum, dopplerHz } };
  }),
  law({ kFactorDb, powerDb, amplitude, sigma2, spectrum, dopplerHz }) {
    const scatterPower = powerRatio(powerDb) / (1 + powerRatio(kFactorDb));
    return {
      direct: { kind: 'fixed', amplitude: amplitude ?? Math.sqrt(powerRatio(kFactorDb) * scatterPower) },
      sigma2: sigma2 ?? scatterPower / 2,
      spectrum,
      dopplerHz,
    };
  },
});
