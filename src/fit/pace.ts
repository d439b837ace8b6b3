// How fast a kind of weather fades, from how its power loses correlation.
import type { Spectrum } from '../fading/path-model.js';
import { correlationAt, type Motion, rmsWidthHz, shadowingMotion } from '../fading/theory/correlation.js';
import { evenlySpaced } from '../math/quadrature.js';
import type { Wander } from './meter.js';

/** The autocorrelation of a function of h, with the noise's part taken out. */
export interface Correlation {
  variance: number;
  points: { lagS: number; value: number }[];
}

const MIN_PAIRS = 8;
/** Spectra are compared out to this many times the lag at which the correlation is a half. */
const REACH = 8;
/** Another spectrum replaces the default if its mean square error is less by this much over the independent samples. */
const SHAPE_EVIDENCE = 0.5;

/** White noise adds `noiseStep` to the mean square change at every lag, and half of it to the variance. */
export function correlationOf(wander: Wander, noiseStep: number, rateHz: number): Correlation {
  const variance = wander.variance - noiseStep / 2;
  const points = wander.lags.flatMap((lag, index) => {
    const { count, value } = wander.changes[index];
    return count < MIN_PAIRS ? [] : { lagS: lag / rateHz, value: 1 - (value - noiseStep) / (2 * variance) };
  });
  return { variance, points };
}

/** What the mean square change would be at lag 0, where a smooth signal's grows as the square of the lag. */
export function stepAtZero({ changes: [first, second] }: Wander): number {
  return Math.max(0, (4 * first.value - second.value) / 3) || 0;
}

/** The lag at which the correlation first falls to `level`; the last lag measured, if it never does. */
export function lagAt({ points }: Correlation, level: number): number {
  const index = points.findIndex(({ value }) => value <= level);
  if (index < 0) return points.at(-1)!.lagS;
  const [before, after] = [points[index - 1] ?? { lagS: 0, value: 1 }, points[index]];
  // √(−ln ρ) is straight in the lag for a Gaussian spectrum, and nearly so for the others.
  const [from, wanted, to] = [before.value, level, after.value].map((value) =>
    Math.sqrt(-Math.log(Math.min(1, Math.max(1e-3, value)))),
  );
  return before.lagS + ((after.lagS - before.lagS) * (wanted - from)) / (to - from);
}

/** The pace of shadowing, whose level has the correlation exp(−(τ/T)²), and the RMS error of that fit out to T. */
export function shadowingPace(correlation: Correlation): Motion & { error: number } {
  const timeS = lagAt(correlation, 1 / Math.E);
  const motion = shadowingMotion(timeS);
  const errors = correlation.points.flatMap(({ lagS, value }) =>
    lagS > timeS / REACH && lagS <= timeS ? value - correlationAt(motion, lagS) : [],
  );
  return { ...motion, error: Math.hypot(...errors) / Math.sqrt(errors.length || 1) };
}

/** The Doppler of Rice scatter, whose power has the correlation (2Kρ + ρ²)/(2K + 1), and the RMS error of that fit. */
export function scatterMotion(
  correlation: Correlation,
  k: number,
  durationS: number,
): Motion & { error: number } {
  const halfS = lagAt(correlation, 0.5);
  const points = correlation.points.filter(({ lagS }, index) => index < 2 || lagS <= REACH * halfS);
  const errorOf = (motion: Motion): number =>
    points.reduce((sum, { lagS, value }) => {
      const rho = correlationAt(motion, lagS);
      return sum + (value - (2 * k * rho + rho * rho) / (2 * k + 1)) ** 2 / points.length;
    }, 0);
  const [usual, ...others] = (['gaussian', 'jakes', 'flat'] satisfies Spectrum[]).map((spectrum) => {
    // The RMS width is between 0.12 and 0.19 over that lag, for any K and any of the spectra.
    const perWidth = 1 / rmsWidthHz({ spectrum, dopplerHz: 1 });
    const motions = evenlySpaced(0.1, 0.22, 241).map((cycles) => ({
      spectrum,
      dopplerHz: (perWidth * cycles) / halfS,
    }));
    return motions.map((motion) => ({ motion, error: errorOf(motion) })).sort((a, b) => a.error - b.error)[0];
  });
  const [rival] = others.sort((a, b) => a.error - b.error);
  const independent = durationS / (2 * halfS);
  const { motion, error } = (usual.error - rival.error) * independent > SHAPE_EVIDENCE ? rival : usual;
  return { ...motion, error: Math.sqrt(error) };
}
