import { fromDb } from '../../scenario/units.js';
import type { PathModel } from '../path-model.js';
import { overPath } from './envelope.js';
import { integrate } from '../../math/quadrature.js';

const EDGES = [0, 0.01, 0.1, 0.5, 1.2, Math.PI / 2];

/**
 * The bit error rate of coherent BPSK, or Gray-coded QPSK, with the channel known: E[Q(|h|·√(2γ))], where γ is
 * the unfaded Eb/N0. By Craig's form of Q it is (1/π)∫M(γ/sin²θ)dθ over a quarter turn, with M(s) = E[exp(−s|h|²)].
 */
export function bitErrorRate(path: PathModel, ebN0Db: number): number {
  const ebN0 = fromDb(ebN0Db);
  const craig = (moment: (s: number) => number): number =>
    integrate((angle) => moment(ebN0 / Math.sin(angle) ** 2), EDGES) / Math.PI;
  const { direct } = path;
  if (direct.kind === 'nakagami' && path.sigma2 === 0) {
    return craig((s) => (1 + (s * direct.power) / direct.m) ** -direct.m);
  }
  return overPath(path, (amplitude, sigma) =>
    craig((s) => {
      const spread = 1 + 2 * s * sigma ** 2;
      return Math.exp((-s * amplitude ** 2) / spread) / spread;
    }),
  );
}
