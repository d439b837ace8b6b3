// Arithmetic that the generators of several models share. No `law` may use it.
import type { FadingModel, Headroom, Parts, Shadowing } from './model.js';

/** 20·log10(r) = DB_PER_NEPER·ln r */
export const DB_PER_NEPER = 20 / Math.LN10;
/** A normal value is further than this from its mean once in 10,000. */
export const HEADROOM_DEVIATIONS = 3.9;

/** The Doppler f whose Gaussian autocorrelation, exp(−2π²f²τ²), is 1/e at this lag. */
export function gaussianDopplerHz(correlationTimeS: number): number {
  return 1 / (Math.SQRT2 * Math.PI * correlationTimeS);
}

type GaussianParts = Pick<Parts, 'scatter'> & { direct?: number | Shadowing };

const powerOf = (factor: number | Shadowing): number =>
  typeof factor === 'number' ? factor ** 2 : Math.exp(2 * (factor.mu + factor.sigma ** 2));

function headroomOfParts({ direct = 0, scatter }: GaussianParts): Headroom {
  return {
    direct: typeof direct === 'number' ? direct : Math.exp(direct.mu + HEADROOM_DEVIATIONS * direct.sigma),
    // Half way up the shadowing's range, the product of the two is about as rare as either's extreme.
    scatterVariance: (scatter?.variance ?? 0) * Math.exp(HEADROOM_DEVIATIONS * (scatter?.shadow?.sigma ?? 0)),
  };
}

/** The computation of a model that has only a steady or shadowed direct path and scatter. */
export function madeOf<Settings>(
  parts: (settings: Settings) => GaussianParts,
): Pick<FadingModel<never, never, never, Settings>, 'generate' | 'meanPower' | 'headroom'> {
  return {
    generate: parts,
    meanPower(settings) {
      const { direct = 0, scatter } = parts(settings);
      return 2 * (scatter?.variance ?? 0) * powerOf(scatter?.shadow ?? 1) + powerOf(direct);
    },
    headroom: (settings) => headroomOfParts(parts(settings)),
  };
}
