import type { PathModel, Spectrum } from '../path-model.js';
import { directLaw } from './direct.js';
import { besselJ0 } from '../../math/special.js';

/** How fast one of a path's Gaussian processes moves. */
export interface Motion {
  spectrum: Spectrum;
  dopplerHz: number;
}

interface Shape {
  /** The autocorrelation, at a lag in Doppler periods. */
  correlation(periods: number): number;
  /** The spectrum's RMS width over the Doppler frequency. */
  rmsWidth: number;
  /** The larger of ∫ρ and ∫ρ², in Doppler periods, over a record this many periods long. */
  memory(periods: number): number;
}

const SHAPES: Record<Spectrum, Shape> = {
  jakes: {
    correlation: (periods) => besselJ0(2 * Math.PI * periods),
    rmsWidth: Math.SQRT1_2,
    // J0²(x) averages 1/πx, so its integral grows with the logarithm of the record's length.
    memory: (periods) => (Math.log(1 + 2 * Math.PI * periods) + 2.66) / Math.PI ** 2,
  },
  flat: {
    correlation: (periods) => (periods === 0 ? 1 : Math.sin(2 * Math.PI * periods) / (2 * Math.PI * periods)),
    rmsWidth: 1 / Math.sqrt(3),
    memory: () => 0.5,
  },
  gaussian: {
    correlation: (periods) => Math.exp(-2 * (Math.PI * periods) ** 2),
    rmsWidth: 1,
    memory: () => 1 / Math.sqrt(2 * Math.PI),
  },
};

export function correlationAt({ spectrum, dopplerHz }: Motion, lagS: number): number {
  return SHAPES[spectrum].correlation(dopplerHz * lagS);
}

export function rmsWidthHz({ spectrum, dopplerHz }: Motion): number {
  return SHAPES[spectrum].rmsWidth * dopplerHz;
}

/**
 * The time that counts as one independent sample in a record of `durationS`. By Mehler's expansion, the time
 * average of any function of the process has no more variance than a mean of that many independent samples.
 */
export function memoryS({ spectrum, dopplerHz }: Motion, durationS: number): number {
  return SHAPES[spectrum].memory(dopplerHz * durationS) / dopplerHz;
}

/** exp(−(τ/T)²) is the Gaussian spectrum with f = 1/(√2·π·T). */
export function shadowingMotion(correlationTimeS: number): Motion {
  return { spectrum: 'gaussian', dopplerHz: 1 / (Math.SQRT2 * Math.PI * correlationTimeS) };
}

/** The random parts that a path has. A frozen one has a `dopplerHz` of 0. */
export function motionsOf(path: PathModel): { scatter?: Motion; direct?: Motion; shadow?: Motion } {
  const { direct, shadow, spectrum, dopplerHz } = path;
  const doppler = { spectrum, dopplerHz };
  return {
    ...(path.sigma2 > 0 && { scatter: doppler }),
    ...(directLaw(direct).constant === undefined && {
      direct: direct.kind === 'lognormal' ? shadowingMotion(direct.correlationTimeS) : doppler,
    }),
    ...(path.sigma2 > 0 &&
      shadow &&
      shadow.sigma > 0 && { shadow: shadowingMotion(shadow.correlationTimeS) }),
  };
}

/** The RMS width of the path's fastest part; 0 when nothing moves. */
export function fastestHz(path: PathModel): number {
  return Math.max(0, ...Object.values(motionsOf(path)).map(rmsWidthHz));
}

/** The memory of the path's slowest part; 0 when nothing is random. */
export function longestMemoryS(path: PathModel, durationS: number): number {
  return Math.max(0, ...Object.values(motionsOf(path)).map((motion) => memoryS(motion, durationS)));
}

/** The normalised autocorrelation of the scatter S·D. */
export function scatterCorrelation(path: PathModel, lagS: number): number {
  const { shadow } = motionsOf(path);
  const shadowing = shadow ? Math.exp(path.shadow!.sigma ** 2 * (correlationAt(shadow, lagS) - 1)) : 1;
  return correlationAt(path, lagS) * shadowing;
}
