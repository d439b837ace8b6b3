import type { PathModel } from '../../fading/path-model.js';
import { longestMemoryS, memoryS, motionsOf } from '../../fading/theory/correlation.js';
import { crossingRateOf } from '../../fading/theory/crossings.js';
import { envelopeLaw, overPath, overShadowing } from '../../fading/theory/envelope.js';
import { integrate } from '../../math/quadrature.js';
import { riceCdf } from '../../fading/theory/rice.js';
import { toDb } from '../../scenario/units.js';
import type { Chart } from '../plot.js';
import {
  atMost,
  type Check,
  distanceLimit,
  type Findings,
  type GainRecord,
  independentSamples,
  overTheory,
  PROMISED,
  rareEvent,
  STANDARD_ERRORS,
  within,
} from './check.js';
import { ksDistance, levelAt, type Levels } from './levels.js';

const TAIL_PROBABILITIES = [1e-2, 1e-3, 1e-4];
/** Past this deviation of ln L or ln S (2.6 dB), rare peaks rule the mean power, and the mean in dB is steadier. */
const HEAVY_SHADOWING = 0.3;

export function meanPower(iq: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < iq.length; at++) sum += iq[at] * iq[at];
  return sum / (iq.length / 2);
}

export function isHeavilyShadowed({ direct, shadow }: PathModel): boolean {
  return Math.max(direct.kind === 'lognormal' ? direct.sigma : 0, shadow?.sigma ?? 0) > HEAVY_SHADOWING;
}

export function powerCheck(record: GainRecord, path: PathModel, power = meanPower(record.iq)): Check {
  const theory = envelopeLaw(path).meanPower;
  const fourthMoment = overPath(path, (a, sigma) => a ** 4 + 8 * (a * sigma) ** 2 + 8 * sigma ** 4);
  const error = Math.sqrt(Math.max(0, fourthMoment / theory ** 2 - 1) / independentSamples(record, path));
  const tolerance = Math.max(PROMISED.powerDb, STANDARD_ERRORS * error * toDb(Math.E));
  return within('mean power, dB', toDb(power), toDb(theory), tolerance);
}

/** The mean of 20·log10(r), with r held between the outermost levels so that both sides see the same range. */
function meanLevelCheck(record: GainRecord, path: PathModel, { marked }: Levels): Check {
  const { iq } = record;
  const { pdf } = envelopeLaw(path);
  const [first, last] = [marked[0], marked.at(-1)!];
  const edges = marked.map(({ r }) => Math.log(r));
  const moment = (order: number): number =>
    first.probability * edges[0] ** order +
    integrate((lnR) => lnR ** order * pdf(Math.exp(lnR)) * Math.exp(lnR), edges) +
    (1 - last.probability) * edges.at(-1)! ** order;
  const [least, most] = [first.r ** 2, last.r ** 2];
  let sum = 0;
  for (let at = 0; at < iq.length; at += 2)
    sum += Math.log(Math.min(most, Math.max(least, iq[at] ** 2 + iq[at + 1] ** 2)));
  const dbPerNeper = 2 * toDb(Math.E);
  const mean = moment(1);
  const error = Math.sqrt((moment(2) - mean ** 2) / independentSamples(record, path));
  const tolerance = Math.max(PROMISED.powerDb, STANDARD_ERRORS * error * dbPerNeper);
  return within('mean level, dB', (dbPerNeper * sum) / iq.length, dbPerNeper * mean, tolerance);
}

/** The variance of the count of samples below r, over its mean: those samples come in fades, and fades in shadows. */
function clumping(record: GainRecord, path: PathModel, r: number, probability: number): number {
  const durationS = record.iq.length / 2 / record.sampleRate;
  const { scatter, direct, shadow } = motionsOf(path);
  const fadeS = probability / crossingRateOf(path)(r);
  // The sharp edges of Jakes' spectrum also make whole stretches of a record strong or weak.
  let clumpS = 2 * fadeS + 4 * probability * longestMemoryS(path, durationS);
  const slow = direct ?? shadow;
  if (scatter && slow) {
    const meanSquare = overShadowing(path, (...rice) => riceCdf(...rice) ** 2)(r);
    clumpS += (memoryS(slow, durationS) * meanSquare) / probability;
  }
  return 1 + clumpS * record.sampleRate;
}

/** The histogram under the theoretical density, up to the level below which `upTo` of the samples lie. */
export function densityChart({ fine }: Levels, path: PathModel, upTo = 0.999): Chart {
  const { pdf } = envelopeLaw(path);
  const shown = fine.filter((level) => level.probability <= upTo);
  const width = (shown.at(-1)!.r - shown[0].r) / 70;
  const edges = [shown[0]];
  for (const level of shown) if (level.r >= edges.at(-1)!.r + width) edges.push(level);
  const points = edges.slice(1).map(({ r, below }, index) => ({
    x: (r + edges[index].r) / 2,
    y: (below - edges[index].below) / (r - edges[index].r),
  }));
  return {
    title: 'Envelope',
    x: { label: 'r = |h|' },
    y: { label: 'probability density', min: 0 },
    series: [
      { kind: 'points', label: 'measured', points },
      {
        kind: 'line',
        label: 'theory',
        points: shown.filter((_, index) => index % 4 === 0).map(({ r }) => ({ x: r, y: pdf(r) })),
      },
    ],
  };
}

/** The envelope's power, distribution and deep-fade tail. */
export function envelopeFindings(record: GainRecord, path: PathModel, levels: Levels): Findings {
  const tails = TAIL_PROBABILITIES.map((probability) => {
    const { r, below } = levelAt(levels, probability);
    const events = (probability * record.iq.length) / 2 / clumping(record, path, r, probability);
    return rareEvent(`time below the ${probability.toExponential()} level`, below, probability, events);
  });
  const { marked } = levels;
  const tailChart: Chart = {
    title: 'Deep fades',
    x: { label: 'level, dB' },
    y: { label: 'share of time below the level', log: true, min: 1e-5, max: 1 },
    series: overTheory(
      marked.map(({ r }) => toDb(r * r)),
      marked.map((level) => level.below),
      marked.map((level) => level.probability),
    ),
  };
  return {
    checks: [
      isHeavilyShadowed(path) ? meanLevelCheck(record, path, levels) : powerCheck(record, path),
      atMost('envelope, KS distance', ksDistance(levels), distanceLimit(record, path)),
      ...tails,
    ],
    charts: [densityChart(levels, path), tailChart],
  };
}
