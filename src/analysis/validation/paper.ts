// Figures 4 to 7 of Zhang, Guo, Chen and Yang (2012), J. Appl. Meteor. Sci. 23(4), 478–484.
import { lawsOf } from '../../fading/theory/laws.js';
import { fastestHz } from '../../fading/theory/correlation.js';
import { envelopeLaw } from '../../fading/theory/envelope.js';
import { gaussianDensity, gaussianTail } from '../../math/special.js';
import type { Seed } from '../../random/keys.js';
import type { StateSettings } from '../../scenario/schema.js';
import { capture, heldIn } from '../capture.js';
import type { Chart, Series } from '../plot.js';
import {
  type Check,
  distanceLimit,
  largestGap,
  recordInWords,
  SAMPLES_PER_CYCLE,
  type Section,
  within,
} from './check.js';
import { densityChart, envelopeFindings } from './envelope-checks.js';
import { type Levels, measureLevels } from './levels.js';

const SCATTER = { dopplerHz: 2, spectrum: 'gaussian' } as const;
const SHADOW = { correlationTime: 2 };
const SAMPLES_PER_SYMBOL = 4;
const MIN_SENT_POWER = 1e-12;

const FIGURES: { id: string; title: string; state: StateSettings }[] = [
  { id: '4', title: 'Rayleigh, σ² = 1', state: { model: 'rayleigh', sigma2: 1, ...SCATTER } },
  {
    id: '5a',
    title: 'Rice as simulated, A = 1, σ² = 2',
    state: { model: 'rice', amplitude: 1, sigma2: 2, ...SCATTER },
  },
  {
    id: '5b',
    title: 'Rice as drawn, A = 2.35, σ² = 1.53',
    state: { model: 'rice', amplitude: 2.35, sigma2: 1.53, ...SCATTER },
  },
  {
    id: '6a',
    title: 'lognormal as simulated, μ = 0, σ² = 1',
    state: { model: 'lognormal', mu: 0, sigma2: 1, ...SHADOW },
  },
  {
    id: '6b',
    title: 'lognormal as drawn, μ = 0.05, σ² = 1',
    state: { model: 'lognormal', mu: 0.05, sigma2: 1, ...SHADOW },
  },
  {
    id: '7',
    title: 'Gauss, A = 1, σ² = 0.018',
    state: { model: 'gauss', amplitude: 1, sigma2: 0.018, ...SCATTER },
  },
];

/** y/x, since shaped QPSK has no constant envelope. Samples where x passes through zero say nothing, and are left out. */
function channelOf(faded: Float32Array, sent: Float32Array): Float32Array {
  const gains = new Float32Array(faded.length);
  let kept = 0;
  for (let at = 0; at < faded.length; at += 2) {
    const power = sent[at] ** 2 + sent[at + 1] ** 2;
    if (power < MIN_SENT_POWER) continue;
    gains[kept++] = (faded[at] * sent[at] + faded[at + 1] * sent[at + 1]) / power;
    gains[kept++] = (faded[at + 1] * sent[at] - faded[at] * sent[at + 1]) / power;
  }
  return gains.subarray(0, kept);
}

/** The paper approximates weak-scatter Rice by N(A, σ²). The record must be as far from that as exact Rice is. */
function gaussianApproximation(
  { amplitude = 0, sigma2 = 0 }: StateSettings,
  levels: Levels,
  chart: Chart,
  tolerance: number,
): { check: Check; series: Series } {
  const sigma = Math.sqrt(sigma2);
  const cdf = levels.fine.map(({ r }) => gaussianTail((amplitude - r) / sigma));
  const [measured, theory] = (['below', 'probability'] as const).map((key) =>
    largestGap(
      cdf,
      levels.fine.map((level) => level[key]),
    ),
  );
  const points = chart.series[1].points.map(({ x }) => ({
    x,
    y: gaussianDensity((x - amplitude) / sigma) / sigma,
  }));
  return {
    check: within('KS distance to the paper’s Gaussian', measured, theory, tolerance),
    series: { kind: 'line', label: 'the paper’s Gaussian', dashed: true, points },
  };
}

/** The envelope of faded QPSK over theory, at each of the paper's settings. */
export async function* paperFigures(seed: Seed, samples: number): AsyncGenerator<Section> {
  for (const { id, title, state } of FIGURES) {
    const [path] = lawsOf(state)!;
    const sampleRate = SAMPLES_PER_CYCLE * fastestHz(path);
    const signal = {
      seed,
      sampleRate,
      source: { type: 'qpsk', symbolRate: sampleRate / SAMPLES_PER_SYMBOL },
    } as const;
    const sent = await capture({ ...signal, ...heldIn({ model: 'none' }) }, { samples });
    const faded = await capture({ ...signal, ...heldIn(state) }, { samples });
    const record = { iq: channelOf(faded, sent), sampleRate, phaseRad: 0 };
    const levels = measureLevels(record.iq, envelopeLaw(path));
    const chart = {
      ...densityChart(levels, path, state.model === 'lognormal' ? 0.975 : 0.9999),
      title: `Figure ${id}: ${title}`,
    };
    const { checks } = envelopeFindings(record, path, levels);
    if (state.model === 'gauss') {
      const { check, series } = gaussianApproximation(state, levels, chart, distanceLimit(record, path));
      checks.push(check);
      chart.series = [...chart.series, series];
    }
    const method = `Faded QPSK over the QPSK that was sent, ${recordInWords(record, path)}.`;
    yield { subject: `Figure ${id}`, title: chart.title, method, checks, charts: [chart] };
  }
}
