import type { PathModel } from '../../fading/path-model.js';
import { directLaw } from '../../fading/theory/direct.js';
import { phaseCdf } from '../../fading/theory/phase.js';
import { evenlySpaced } from '../../math/quadrature.js';
import { atMost, distanceLimit, type Findings, type GainRecord, largestGap, overTheory } from './check.js';

const BINS = 64;
const DEGREES = 180 / Math.PI;
const STEADY_DEGREES = 0.05;

/** h·e^(−jθ), which puts the direct path on the real axis. */
export function turnedBack({ iq, phaseRad }: GainRecord): Float32Array {
  if (phaseRad === 0) return iq;
  const [cos, sin] = [Math.cos(phaseRad), Math.sin(phaseRad)];
  const turned = new Float32Array(iq.length);
  for (let at = 0; at < iq.length; at += 2) {
    turned[at] = iq[at] * cos + iq[at + 1] * sin;
    turned[at + 1] = iq[at + 1] * cos - iq[at] * sin;
  }
  return turned;
}

/** The distribution of arg h − θ. Without scatter it must stay at 0. */
export function phaseFindings(record: GainRecord, path: PathModel): Findings {
  const iq = turnedBack(record);
  if (path.sigma2 === 0) {
    let most = 0;
    for (let at = 0; at < iq.length; at += 2) most = Math.max(most, Math.abs(Math.atan2(iq[at + 1], iq[at])));
    return { checks: [atMost('phase, largest error, degrees', most * DEGREES, STEADY_DEGREES)], charts: [] };
  }
  const reach = Math.min(Math.PI, (5 * Math.sqrt(path.sigma2)) / directLaw(path.direct).at(0));
  const width = (2 * reach) / BINS;
  // The first and last counts hold what lies outside the reach.
  const counts = new Float64Array(BINS + 2);
  for (let at = 0; at < iq.length; at += 2) {
    counts[
      Math.max(0, Math.min(BINS + 1, Math.floor((Math.atan2(iq[at + 1], iq[at]) + reach) / width) + 1))
    ]++;
  }
  const edges = evenlySpaced(-reach, reach, BINS + 1);
  let sum = 0;
  const measured = edges.map((_, index) => (sum += counts[index]) / (iq.length / 2));
  const theory = edges.map((edge) => phaseCdf(path, edge));
  const density = (cdf: number[]): number[] =>
    cdf.slice(1).map((value, index) => (value - cdf[index]) / (width * DEGREES));
  return {
    checks: [atMost('phase, KS distance', largestGap(measured, theory), distanceLimit(record, path))],
    charts: [
      {
        title: 'Phase',
        x: { label: 'arg h − θ, degrees' },
        y: { label: 'probability per degree', min: 0 },
        series: overTheory(
          edges.slice(1).map((edge) => (edge - width / 2) * DEGREES),
          density(measured),
          density(theory),
        ),
      },
    ],
  };
}
