import type { PathModel } from '../path-model.js';
import { overPath } from './envelope.js';
import { integrate } from '../../math/quadrature.js';

/** The integrand below turns sharply near 0 and π. */
const EDGES = [0, 0.003, 0.1, Math.PI / 2, Math.PI - 0.1, Math.PI - 0.003];

/** P(arg h − θ ≤ angle), for an angle from −π to π and a path with scatter, by Craig's form of a wedge's area. */
export function phaseCdf(path: PathModel, angleRad: number): number {
  const end = Math.PI - Math.abs(angleRad);
  const edges = [...EDGES.filter((edge) => edge < end), end];
  const beyond = overPath(path, (amplitude, sigma) => {
    const distance = (amplitude * Math.sin(angleRad)) / sigma;
    return integrate((angle) => Math.exp(-0.5 * (distance / Math.sin(angle)) ** 2), edges) / (2 * Math.PI);
  });
  return angleRad < 0 ? beyond : 1 - beyond;
}
