import type { Direct, PathModel } from '../../fading/path-model.js';
import {
  correlationAt,
  memoryS,
  type Motion,
  motionsOf,
  rmsWidthHz,
  scatterCorrelation,
} from '../../fading/theory/correlation.js';
import { directLaw } from '../../fading/theory/direct.js';
import { evenlySpaced } from '../../math/quadrature.js';
import { toDb } from '../../scenario/units.js';
import {
  atMost,
  type Check,
  type Findings,
  type GainRecord,
  judgedIf,
  largestGap,
  MIN_INDEPENDENT_SAMPLES,
  overTheory,
  PROMISED,
  STANDARD_ERRORS,
  within,
} from './check.js';
import {
  autocorrelation,
  decorrelation,
  lagProducts,
  largestCrossCorrelation,
  spectrumAt,
} from './lag-products.js';
import { turnedBack } from './phase-checks.js';

const DOPPLER_PERIODS = 5;
const MAX_LAGS = 128;
/** A gain of 0 has no logarithm, so it counts as this far down. */
const MAX_DEVIATIONS = 7;

/** A zero-mean process inside h, whose correlation theory knows. */
export interface Process {
  name: string;
  /** Interleaved I, Q. */
  values: Float32Array;
  /** False when one component is left at zero. */
  complex: boolean;
  motion: Motion;
  correlation(lagS: number): number;
  /** By how much shadowing's peaks multiply the variance of an estimate. */
  peakiness: number;
  /** How many times as far as `motion`'s its spectrum reaches; 1 if absent. */
  harmonic?: number;
}

/** A function of each |h|², in the I component. */
export function ofPowers(iq: Float32Array, map: (power: number) => number): Float32Array {
  const values = new Float32Array(iq.length);
  for (let at = 0; at < iq.length; at += 2) values[at] = map(iq[at] ** 2 + iq[at + 1] ** 2);
  return values;
}

/** In a path without scatter: ln L, or Nakagami's L², whose covariance is the square of its parts' correlation. */
function directProcess({ iq }: GainRecord, { direct }: PathModel, motion: Motion): Process {
  const process = { complex: false, motion, correlation: (lagS: number) => correlationAt(motion, lagS) };
  if (direct.kind === 'nakagami') {
    return {
      ...process,
      name: 'the power',
      values: ofPowers(iq, (power) => power / direct.power - 1),
      correlation: (lagS) => process.correlation(lagS) ** 2,
      peakiness: 1 + 1 / direct.m,
      harmonic: 2,
    };
  }
  const { mu, sigma } = direct as Direct & { kind: 'lognormal' };
  const values = ofPowers(iq, (power) => Math.max(-MAX_DEVIATIONS, (Math.log(power) / 2 - mu) / sigma));
  return { ...process, name: 'ln L', values, peakiness: 1 };
}

/** Half of E[|x|⁴]/E[|x|²]², which is 1 for a complex Gaussian. */
export function peakinessOf(x: Float32Array): number {
  let [second, fourth] = [0, 0];
  for (let at = 0; at < x.length; at += 2) {
    const power = x[at] ** 2 + x[at + 1] ** 2;
    second += power;
    fourth += power ** 2;
  }
  return Math.max(1, (fourth * x.length) / (4 * second ** 2));
}

/** The scatter; or, in a path without any, a function of L. */
export function processOf(record: GainRecord, path: PathModel): Process {
  const { scatter, direct, shadow } = motionsOf(path);
  if (!scatter) return directProcess(record, path, direct!);
  // A varying direct path hides the scatter's I component, but not its Q.
  const amplitude = directLaw(path.direct).at(0);
  const values = turnedBack(record).slice();
  for (let at = 0; at < values.length; at += 2) values[at] = direct ? 0 : values[at] - amplitude;
  const correlation = (lagS: number): number => scatterCorrelation(path, lagS);
  return {
    name: 'the scatter',
    values,
    complex: !direct,
    motion: scatter,
    correlation,
    peakiness: shadow ? peakinessOf(values) : 1,
  };
}

/** Autocorrelation over five Doppler periods, the Doppler spectrum and its width, and the balance of I and Q. */
export function correlationFindings(process: Process, sampleRate: number): Findings {
  const { name, values, motion } = process;
  const durationS = values.length / 2 / sampleRate;
  const independent = durationS / memoryS(motion, durationS) / process.peakiness;
  const spanSamples = Math.min((DOPPLER_PERIODS * sampleRate) / motion.dopplerHz, values.length / 4);
  const lagStep = Math.ceil(spanSamples / MAX_LAGS);
  const lagS = lagStep / sampleRate;
  // Four origins a cycle lose nothing, since products of neighbours are nearly the same.
  const originStep = Math.max(1, Math.floor(sampleRate / (4 * motion.dopplerHz)));
  const products = lagProducts(values, Math.ceil(spanSamples / lagStep), lagStep, originStep);
  const measured = autocorrelation(products);
  const lagsS = measured.re.map((_, lag) => lag * lagS);
  const theory = { re: lagsS.map(process.correlation), im: lagsS.map(() => 0) };
  const distance = Math.max(
    ...lagsS.map((_, lag) => Math.hypot(measured.re[lag] - theory.re[lag], measured.im[lag])),
  );

  // Both spectra are seen through the same window, so its smoothing is no error.
  const reachHz = Math.min(
    (process.harmonic ?? 1) * Math.max(1.5 * motion.dopplerHz, 4 * rmsWidthHz(motion)),
    0.5 / lagS,
  );
  const frequenciesHz = evenlySpaced(-reachHz, reachHz, 101);
  const [measuredSpectrum, theorySpectrum] = [measured, theory].map((one) =>
    frequenciesHz.map((hz) => spectrumAt(one, hz * lagS) * lagS),
  );
  const cumulative = (density: number[], sum = 0): number[] =>
    density.map((value) => (sum += value * (frequenciesHz[1] - frequenciesHz[0])));
  const spreadRatio = Math.sqrt(decorrelation(values, lagStep) / (1 - process.correlation(lagS)));

  // By Bartlett's formula, a correlation's variance is about 2·Σρ²/N.
  const error = STANDARD_ERRORS * Math.sqrt(2 / independent);
  const limit = Math.max(PROMISED.correlation, error);
  const widthHz = rmsWidthHz(motion);
  const checks: Check[] = [
    atMost(`autocorrelation of ${name}, largest error`, distance, limit),
    atMost(
      'Doppler spectrum, largest error in share',
      largestGap(cumulative(measuredSpectrum), cumulative(theorySpectrum)),
      limit,
    ),
    within(
      'Doppler spread (RMS), Hz',
      spreadRatio * widthHz,
      widthHz,
      Math.max(PROMISED.rate, error) * widthHz,
    ),
  ];
  if (process.complex) {
    const balanceLimitDb = Math.max(PROMISED.powerDb, Math.SQRT2 * error * toDb(Math.E));
    checks.push(
      within('power of I over Q, dB', toDb(products.ii[0] / products.qq[0]), 0, balanceLimitDb),
      atMost('correlation of I with Q, largest', largestCrossCorrelation(products), limit),
    );
  }
  return {
    checks: checks.map((check) => judgedIf(independent >= MIN_INDEPENDENT_SAMPLES, check)),
    charts: [
      {
        title: `Autocorrelation of ${name}`,
        x: { label: 'lag, s', max: lagsS.at(-1) },
        y: { label: 'correlation' },
        series: overTheory(lagsS, measured.re, theory.re),
      },
      {
        title: 'Doppler spectrum, smoothed',
        x: { label: 'frequency, Hz' },
        y: { label: 'share of power per Hz' },
        series: overTheory(frequenciesHz, measuredSpectrum, theorySpectrum),
      },
    ],
  };
}
