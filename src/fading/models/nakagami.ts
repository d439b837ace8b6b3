// Nakagami-m: h = L, where L² ~ Gamma(m, power/m). The phase does not move.
//   { model: nakagami, m: 2, powerDb: 0, dopplerHz: 2 }
// L² is a sum of 2m squared Gaussian processes, which gives the published crossing rate as well as the distribution.
// For any other m, the nearest such sum is mapped to the right distribution, quantile by quantile.
import { gammaQuantileOfGaussian, lnGamma } from '../../math/special.js';
import { fromDb } from '../../scenario/units.js';
import { defineModel } from '../model.js';
import { powerDb, SCATTER_PACE } from '../parameters.js';
import { HEADROOM_DEVIATIONS } from '../parts.js';
import { powerRatio } from '../theory/decibels.js';

/** Mapped from this many, even m = 1000 crosses within 5 % of its rate out to four deviations. */
const MAX_PROCESSES = 256;
/** Too few processes err more than too many, so 2m is rounded up from this fraction. */
const ROUND_UP_FROM = 0.3;
/** A mapped sum crosses at exactly the published rate at this quantile, which centres its error above −10 dB. */
const MATCHED_DEVIATIONS = -0.35;
const TABLE = { deviations: 8, steps: 1024 };
/** A sum of one, two or three squares has sharp nulls, which need cubics this many times shorter. */
const SHORTER_CELLS = [8, 4, 2];

/** From a unit-scale Gamma variable of one shape to the same quantile of another, by straight lines in logarithms. */
function gammaMap(fromShape: number, toShape: number): (value: number) => number {
  if (fromShape === toShape) return (value) => value;
  const { deviations, steps } = TABLE;
  const [from, to] = [fromShape, toShape].map((shape) =>
    Float64Array.from({ length: steps + 1 }, (_, step) =>
      Math.log(gammaQuantileOfGaussian(shape, deviations * ((2 * step) / steps - 1))),
    ),
  );
  return (value) => {
    const logarithm = Math.log(value);
    let at = 0;
    for (let stride = steps / 2; stride >= 1; stride /= 2) if (from[at + stride] <= logarithm) at += stride;
    return Math.exp(to[at] + ((logarithm - from[at]) * (to[at + 1] - to[at])) / (from[at + 1] - from[at]));
  };
}

/** The crossing rate at the matched quantile, but for a factor that does not depend on the shape. */
function matchedRate(shape: number): number {
  const value = gammaQuantileOfGaussian(shape, MATCHED_DEVIATIONS);
  return Math.exp((shape - 0.5) * Math.log(value) - value - lnGamma(shape));
}

export const nakagami = defineModel({
  name: 'nakagami',
  label: 'Nakagami',
  parameters: {
    m: {
      kind: 'number',
      min: 0.5,
      max: 1000,
      default: 2,
      figure: 'm #',
      description: 'The shape: 1 is Rayleigh, and more is steadier.',
    },
    powerDb,
    ...SCATTER_PACE,
  },
  generate({ m, powerDb, spectrum, dopplerHz }, { gaussian }) {
    const count = Math.min(MAX_PROCESSES, Math.ceil(2 * m - ROUND_UP_FROM));
    const paceHz = dopplerHz * (matchedRate(m) / matchedRate(count / 2));
    const processes = Array.from({ length: count }, (_, index) =>
      gaussian(`part ${index}`, spectrum, paceHz),
    );
    const [toGamma, scale] = [gammaMap(count / 2, m), fromDb(powerDb) / m];
    const at = (sample: number): number => {
      let squares = 0;
      for (const process of processes) squares += process.at(sample) ** 2;
      return Math.sqrt(scale * toGamma(squares / 2));
    };
    const cellSamples = processes[0].cellSamples / (SHORTER_CELLS[count - 1] ?? 1);
    return { direct: { at, cellSamples } };
  },
  meanPower: ({ powerDb }) => fromDb(powerDb),
  headroom: ({ m, powerDb }) => ({
    direct: Math.sqrt((fromDb(powerDb) * gammaQuantileOfGaussian(m, HEADROOM_DEVIATIONS)) / m),
  }),
  law: ({ m, powerDb, spectrum, dopplerHz }) => ({
    direct: { kind: 'nakagami', m, power: powerRatio(powerDb) },
    sigma2: 0,
    spectrum,
    dopplerHz,
  }),
});
