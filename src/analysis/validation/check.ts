import type { PathModel } from '../../fading/path-model.js';
import { fastestHz, longestMemoryS } from '../../fading/theory/correlation.js';
import { gammaQuantileOfGaussian } from '../../math/special.js';
import { formatSi, formatTime } from '../../scenario/units.js';
import type { Chart, Series } from '../plot.js';

/** A stretch of h. */
export interface GainRecord {
  /** Interleaved I, Q. */
  iq: Float32Array;
  sampleRate: number;
  /** θ, the phase that the direct path should have. */
  phaseRad: number;
}

export interface Check {
  name: string;
  measured: number;
  theory: number;
  low: number;
  high: number;
  /** `too short`: the record has too few independent samples to judge this by. */
  verdict: 'pass' | 'MISS' | 'too short';
}

export interface Findings {
  checks: Check[];
  charts: Chart[];
}

/** What one record showed. */
export interface Section extends Findings {
  /** The state, or whatever else, that one line of the summary sums up. */
  subject: string;
  title: string;
  /** How the record was made, in words. */
  method: string;
}

/** A correct generator is this many standard errors out in under one check in a million. */
export const STANDARD_ERRORS = 5;
/** Kolmogorov's limit for the same odds: 2·exp(−2λ²) = 10⁻⁶. */
export const KOLMOGOROV_LIMIT = 2.7;
/** Below this many independent samples, the normal approximation behind the tolerances fails. */
export const MIN_INDEPENDENT_SAMPLES = 200;

/** A record has this many samples, or up to twice as many, in a cycle of its RMS Doppler width. */
export const SAMPLES_PER_CYCLE = 20;

/** The accuracy that fadecast promises. A tolerance is wider only where a record's chance variation is. */
export const PROMISED = {
  distance: 0.005,
  correlation: 0.02,
  rate: 0.05,
  /** For Nakagami where 2m is not whole, and down to −10 dB. */
  mappedRate: 0.2,
  powerDb: 0.1,
  noiseDb: 0.05,
  tail: 0.1,
};

export function independentSamples({ iq, sampleRate }: GainRecord, path: PathModel): number {
  const durationS = iq.length / 2 / sampleRate;
  return durationS / Math.max(1 / sampleRate, longestMemoryS(path, durationS));
}

/** The most that a KS distance may be. */
export function distanceLimit(record: GainRecord, path: PathModel): number {
  return Math.max(PROMISED.distance, KOLMOGOROV_LIMIT / Math.sqrt(independentSamples(record, path)));
}

/** Such as "4,194,304 samples at 49.4 S/s (23h35min), worth about 430,000 independent ones". */
export function recordInWords(record: GainRecord, path: PathModel): string {
  const samples = record.iq.length / 2;
  const size = `${samples.toLocaleString('en')} samples at ${formatSi(record.sampleRate, 'S/s', 4)}`;
  const durationS = Number((samples / record.sampleRate).toPrecision(3));
  const independent = independentSamples(record, path).toLocaleString('en', { maximumSignificantDigits: 2 });
  return `${size} (${formatTime(durationS)})${fastestHz(path) > 0 ? `, worth about ${independent} independent ones` : ''}`;
}

function inRange(name: string, measured: number, theory: number, low: number, high: number): Check {
  return {
    name,
    measured,
    theory,
    low,
    high,
    verdict: measured >= low && measured <= high ? 'pass' : 'MISS',
  };
}

export function within(name: string, measured: number, theory: number, tolerance: number): Check {
  return inRange(name, measured, theory, theory - tolerance, theory + tolerance);
}

/** A distance, which is 0 in theory. */
export function atMost(name: string, measured: number, tolerance: number): Check {
  return inRange(name, measured, 0, 0, tolerance);
}

export function judgedIf(enough: boolean, check: Check): Check {
  return enough ? check : { ...check, verdict: 'too short' };
}

/** A small probability, seen as `events` independent events in theory. The limits are those of a Poisson count. */
export function rareEvent(name: string, measured: number, theory: number, events: number): Check {
  const ratio = (shape: number, z: number): number => gammaQuantileOfGaussian(shape, z) / events;
  const low = Math.min(1 - PROMISED.tail, ratio(Math.max(0.5, events), -STANDARD_ERRORS));
  const high = Math.max(1 + PROMISED.tail, ratio(events + 1, STANDARD_ERRORS));
  // With fewer, seeing none at all is not a one-in-a-million event.
  return judgedIf(events >= 16, inRange(name, measured, theory, low * theory, high * theory));
}

export function together(...parts: Findings[]): Findings {
  return { checks: parts.flatMap((part) => part.checks), charts: parts.flatMap((part) => part.charts) };
}

/** Measured points over a theory line. */
export function overTheory(
  xs: readonly number[],
  measured: ArrayLike<number>,
  theory: ArrayLike<number>,
): Series[] {
  return [
    { kind: 'points', label: 'measured', points: xs.map((x, index) => ({ x, y: measured[index] })) },
    { kind: 'line', label: 'theory', points: xs.map((x, index) => ({ x, y: theory[index] })) },
  ];
}

export function largestGap(a: readonly number[], b: readonly number[]): number {
  return a.reduce((most, value, index) => Math.max(most, Math.abs(value - b[index])), 0);
}
