// Fits the four laws of Zhang et al. (2012) to one kind of weather, and says which it follows.
import type { PathModel } from '../fading/path-model.js';
import { memoryS, type Motion, rmsWidthHz, shadowingMotion } from '../fading/theory/correlation.js';
import { nepers } from '../fading/theory/decibels.js';
import { envelopeLaw } from '../fading/theory/envelope.js';
import { gaussianDensity } from '../math/special.js';
import type { Meter, Runs } from './meter.js';
import { type Correlation, correlationOf, lagAt, scatterMotion, shadowingPace, stepAtZero } from './pace.js';

export type LawName = 'gauss' | 'rice' | 'lognormal' | 'rayleigh';

/** The paper's clear sky has K = 14.4 dB. From here up, Rice is called Gauss. */
const GAUSS_FROM_DB = 14;
/** Laws whose log-likelihoods are nearer than this tie. */
const TIE = 3;
/** What it counts for that the phase moves as scatter would move it, or does not move. */
const PHASE = { evidence: 12, steadyUnder: 0.08, scatterFrom: 0.15, scatterTo: 3, turningUnder: 0.5 };
/** A tie goes to lognormal if the fading is at least this deep and this slow. */
const SHADOWING = { stdDb: 1, widthHz: 0.5 };
/** The share of samples that may be wild, so that a few cannot rule a law out. */
const OUTLIERS = 1e-4;
const MAX_K = 1e10;
/** Under this K the envelope says little, and the mean of h is used if it agrees within so many standard errors. */
const COHERENT = { underK: 5, cycles: 8, errors: 4, minRuns: 16 };
/** With less correlation between neighbouring samples, the record is too coarse to show a pace. */
const MIN_RESOLVED = 0.2;

export interface Conditions {
  rateHz: number;
  noisePower: number;
  hasPhase: boolean;
}

export interface LawFit {
  law: LawName;
  /** Other laws that fit as well. */
  ties: LawName[];
  /** Without the noise. */
  power: number;
  k: number;
  meanDb: number;
  stdDb: number;
  correlationTimeS: number;
  /** Where it was measured, with the RMS error of its autocorrelation. */
  motion: Motion & { error?: number };
  /** `steady`: nothing but noise moves it. `too fast`: each sample is nearly independent of the last. */
  pace: 'measured' | 'steady' | 'too fast';
  /** The carrier's frequency moves, so its phase says nothing of the law. */
  drifts: boolean;
  independent: number;
  /** The Kolmogorov–Smirnov distance from the law. */
  distance: number;
  /** Each law's density of |h|, with the noise. */
  densities: Record<LawName, (r: number) => number>;
}

/** Of var(P)/mean(P)² = (2K + 1)/(K + 1)². */
function kOfSpread(spread: number): number {
  const directShare = Math.sqrt(1 - Math.min(1, Math.max(0, spread)));
  return Math.min(MAX_K, (directShare * (1 + directShare)) / Math.max(0, spread));
}

/** The runs whose length is nearest to `samples`, among those that were seen often enough. */
function runsOf(meter: Meter, samples: number): { runs: Runs; length: number } {
  let [runs, length] = [meter.runs, 1];
  while (length * Math.SQRT2 < samples && (runs.longer?.power.count ?? 0) >= COHERENT.minRuns)
    [runs, length] = [runs.longer!, 2 * length];
  return { runs, length };
}

/** The scatter's power density at 0 Hz, times its Doppler. */
const CENTRAL_DENSITY = { gaussian: 1 / Math.sqrt(2 * Math.PI), jakes: 1 / Math.PI, flat: 0.5 };

/** K from the power that survives averaging, which is the direct path's and a known part of the scatter's. */
function coherentK(meter: Meter, { rateHz, noisePower }: Conditions, power: number, motion: Motion): number {
  const { runs, length } = runsOf(meter, (COHERENT.cycles * rateHz) / rmsWidthHz(motion));
  const surviving = (CENTRAL_DENSITY[motion.spectrum] * rateHz) / (motion.dopplerHz * length);
  const directShare = ((runs.power.value - noisePower / length) / power - surviving) / (1 - surviving);
  return surviving < 0.25 ? Math.max(0, directShare / (1 - directShare)) : NaN;
}

/** Positive if the phase moves as much as the amplitude, as scatter makes it, negative if it is steady, and undefined if a turning hides both. */
function phaseEvidence(meter: Meter, { rateHz, noisePower }: Conditions, halfS: number): number | undefined {
  const { runs, length } = runsOf(meter, halfS * rateHz);
  // A second difference has six times the variance of each component of the noise.
  const noise = (3 * noisePower) / length;
  const ratio = (runs.across.value - noise) / (runs.along.value - noise);
  if (!(runs.along.value > 2 * noise)) return 0;
  if (ratio < PHASE.scatterFrom && runs.radial.value < PHASE.turningUnder * runs.along.value)
    return undefined;
  if (ratio < PHASE.steadyUnder) return -PHASE.evidence;
  return ratio > PHASE.scatterFrom && ratio < PHASE.scatterTo ? PHASE.evidence : 0;
}

/** The mean log-likelihood of a sample, and the KS distance, from the histogram. */
function judge(
  { histogram: { from, width, counts }, count }: Meter,
  pdf: (r: number) => number,
): { score: number; distance: number } {
  let [score, gap, distance] = [0, 0, 0];
  counts.forEach((seen, bin) => {
    const r = Math.exp((from + (bin + 0.5) * width) / 2);
    const probability = (pdf(r) * r * width) / 2;
    score += (seen / count) * Math.log(probability + OUTLIERS / counts.length);
    distance = Math.max(distance, Math.abs((gap += seen / count - probability)));
  });
  return { score, distance };
}

function densityOf(direct: PathModel['direct'], scatterPower: number): (r: number) => number {
  return envelopeLaw({ delayS: 0, direct, sigma2: scatterPower / 2, dopplerHz: 0, spectrum: 'gaussian' }).pdf;
}

/** The correlations of P and of ln P. Noise of power N adds 2·N·mean(P) + N² to the variance of P. */
function correlationsOf(
  meter: Meter,
  { rateHz, noisePower }: Conditions,
  power: number,
): [Correlation, Correlation] {
  const expected = 2 * (2 * noisePower * power + noisePower ** 2);
  // The record itself gives that more exactly than the spectrum's floor does, where it is smooth enough.
  const step = Math.min(1.1 * expected, Math.max(0.9 * expected, stepAtZero(meter.power)));
  const levelStep = Math.min(
    stepAtZero(meter.level),
    8 * noisePower * Math.exp(meter.level.variance / 2 - meter.level.mean),
  );
  return [correlationOf(meter.power, step, rateHz), correlationOf(meter.level, levelStep, rateHz)];
}

export function fitLaws(meter: Meter, record: Conditions): LawFit {
  const { rateHz, noisePower, hasPhase } = record;
  const durationS = meter.count / rateHz;
  const power = Math.max(meter.power.mean - noisePower, Number.MIN_VALUE);
  const [ofPower, ofLevel] = correlationsOf(meter, record, power);
  const chance = (5 * (meter.power.variance - ofPower.variance)) / Math.sqrt(meter.count);
  const isSteady = !(ofPower.variance > chance + power ** 2 / MAX_K);
  const pace = isSteady ? 'steady' : !(ofLevel.points[0]?.value >= MIN_RESOLVED) ? 'too fast' : 'measured';

  const spread = isSteady ? 0 : ofPower.variance / power ** 2;
  let k = kOfSpread(spread);
  const unresolved: Motion = { spectrum: 'gaussian', dopplerHz: isSteady ? 0 : rateHz / 2 };
  const motionAt = (k: number): Motion =>
    pace === 'measured' ? scatterMotion(ofPower, k, durationS) : unresolved;
  const shadowing = pace === 'measured' ? shadowingPace(ofLevel) : unresolved;
  const countOf = (motion: Motion): number =>
    pace === 'measured' ? Math.min(meter.count, durationS / memoryS(motion, durationS)) : meter.count;
  const independent = countOf(shadowing);
  let directEvidence = 0;
  if (hasPhase && pace === 'measured' && k < COHERENT.underK) {
    const coherent = coherentK(meter, record, power, motionAt(k));
    const share = coherent / (coherent + 1);
    // The spread's standard error is at most 2/√n, and that of a direct share of 0 about 0.1/√n.
    if (Math.abs(1 - share ** 2 - spread) < (COHERENT.errors * 2 * spread) / Math.sqrt(independent)) {
      k = coherent;
      directEvidence = Math.max(0, share - 0.02) ** 2 * independent;
    }
  }

  const sigma = Math.sqrt(Math.max(0, ofLevel.variance)) / 2;
  const [amplitude, scatterPower] = [Math.sqrt((power * k) / (k + 1)), power / (k + 1) + noisePower];
  const deviation = Math.sqrt(scatterPower / 2);
  const densities = {
    rayleigh: densityOf({ kind: 'fixed', amplitude: 0 }, power + noisePower),
    rice: densityOf({ kind: 'fixed', amplitude }, scatterPower),
    lognormal: densityOf(
      { kind: 'lognormal', mu: meter.level.mean / 2, sigma, correlationTimeS: 1 },
      noisePower,
    ),
    gauss: (r: number) => gaussianDensity((r - amplitude) / deviation) / deviation,
  };
  const [meanDb, stdDb] = [meter.level.mean / 2, sigma].map((value) => value / nepers(1));
  const phase = hasPhase && pace === 'measured' ? phaseEvidence(meter, record, lagAt(ofLevel, 0.5)) : 0;
  // Rayleigh has one parameter fewer.
  const credits = { rayleigh: Math.log(independent) / 2 + 1, rice: directEvidence, lognormal: -(phase ?? 0) };
  const ranked = (['rayleigh', 'rice', 'lognormal'] as const)
    .map((law) => {
      const { score, distance } = judge(meter, densities[law]);
      return { law, distance, score: score * independent + credits[law] };
    })
    .sort((a, b) => b.score - a.score);

  const close = ranked.filter(({ score }) => score > ranked[0].score - TIE);
  const isShadowing = stdDb > SHADOWING.stdDb && rmsWidthHz(shadowing) < SHADOWING.widthHz;
  const hasBoth = close.length === 2 && close.every(({ law }) => law !== 'rayleigh');
  const preferred = isSteady ? 'rice' : hasBoth ? (isShadowing ? 'lognormal' : 'rice') : ranked[0].law;
  const named = (law: LawName): LawName =>
    law === 'rice' && k >= 10 ** (GAUSS_FROM_DB / 10) ? 'gauss' : law;
  const motion = preferred === 'lognormal' ? shadowing : motionAt(preferred === 'rayleigh' ? 0 : k);
  return {
    law: named(preferred),
    ties: close.flatMap(({ law }) => (isSteady || law === preferred ? [] : named(law))),
    power,
    k,
    meanDb,
    stdDb,
    correlationTimeS: shadowingMotion(1).dopplerHz / shadowing.dopplerHz,
    motion,
    pace,
    drifts: phase === undefined,
    independent: countOf(motion),
    distance: isSteady ? 0 : ranked.find(({ law }) => law === preferred)!.distance,
    densities,
  };
}
