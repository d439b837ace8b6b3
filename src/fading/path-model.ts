// The statistics of one path, as the theory sees them. The generator does not use this form.
export type Spectrum = 'jakes' | 'flat' | 'gaussian';

/** The direct path's amplitude L. */
export type Direct =
  | { kind: 'fixed'; amplitude: number }
  /** ln L ~ N(mu, sigma²), with autocorrelation exp(−(τ/correlationTimeS)²). */
  | { kind: 'lognormal'; mu: number; sigma: number; correlationTimeS: number }
  /** L² ~ Gamma(m, power/m): a sum of 2m squared Gaussian processes with the path's Doppler spectrum. */
  | { kind: 'nakagami'; m: number; power: number };

/** One path of one state: h = L·e^(jθ) + S·D. */
export interface PathModel {
  delayS: number;
  /** What a tap adds to θ. */
  phaseRad?: number;
  direct: Direct;
  /** Variance of each component of the scatter D. */
  sigma2: number;
  dopplerHz: number;
  spectrum: Spectrum;
  /** Suzuki's shadowing of the scatter: ln S ~ N(0, sigma²). Absent, S = 1. */
  shadow?: { sigma: number; correlationTimeS: number };
}
