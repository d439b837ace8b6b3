// The ionosphere's scintillation, as a Rice field: h = A + D, with S4² = 1 − (A²/mean power)².
//   { model: scintillation, s4: 0.7, decorrelationTime: 500ms }
import { formatTime, fromDb } from '../../scenario/units.js';
import { defineModel, type ValuesOf } from '../model.js';
import { correlationTime, powerDb } from '../parameters.js';
import { gaussianDopplerHz, madeOf } from '../parts.js';
import { shadowingMotion } from '../theory/correlation.js';
import { powerRatio } from '../theory/decibels.js';

const parameters = {
  s4: {
    kind: 'number',
    min: 0,
    max: 1,
    default: 0.5,
    figure: 'S4 #',
    description: 'Standard deviation of |h|² over its mean.',
  },
  powerDb,
  decorrelationTime: {
    ...correlationTime,
    default: 1,
    description: 'Lag at which the correlation of the scatter is 1/e.',
    words: (value: number) => `decorrelation time ${formatTime(value)}`,
  },
} as const;

export const scintillation = defineModel({
  name: 'scintillation',
  label: 'Scintillation',
  words: 'ionospheric scintillation',
  parameters,
  ...madeOf(({ s4, powerDb, decorrelationTime }: ValuesOf<typeof parameters>) => {
    const [power, directShare] = [fromDb(powerDb), Math.sqrt(1 - s4 * s4)];
    const variance = (power * (1 - directShare)) / 2;
    return {
      direct: Math.sqrt(power * directShare),
      scatter: { variance, spectrum: 'gaussian', dopplerHz: gaussianDopplerHz(decorrelationTime) },
    };
  }),
  law({ s4, powerDb, decorrelationTime }) {
    // S4² = (2K + 1)/(K + 1)², solved for 1/(K + 1).
    const scatterShare = s4 ** 2 / (1 + Math.sqrt(1 - s4 ** 2));
    return {
      direct: { kind: 'fixed', amplitude: Math.sqrt(powerRatio(powerDb) * (1 - scatterShare)) },
      sigma2: (powerRatio(powerDb) * scatterShare) / 2,
      ...shadowingMotion(decorrelationTime),
    };
  },
});
