// The statistics that a state's settings ask for, from each model's published definition.
import type { StateSettings } from '../../scenario/schema.js';
import { tapState } from '../../scenario/states.js';
import { BUILT_IN_MODELS } from '../models/index.js';
import type { Direct, PathModel } from '../path-model.js';
import { powerRatio } from './decibels.js';
import { directLaw } from './direct.js';
import { envelopeLaw } from './envelope.js';

function lawOf(state: StateSettings): PathModel | undefined {
  const law = BUILT_IN_MODELS.get(state.model)?.law?.(state);
  return law && { ...law, delayS: 0 };
}

function stronger(direct: Direct, ratio: number): Direct {
  if (direct.kind === 'fixed') return { ...direct, amplitude: direct.amplitude * Math.sqrt(ratio) };
  if (direct.kind === 'lognormal') return { ...direct, mu: direct.mu + Math.log(Math.sqrt(ratio)) };
  return { ...direct, power: direct.power * ratio };
}

/** One law, or one for each tap. Undefined if a path has none, as recorded gains and a user's own model do not. */
export function lawsOf(state: StateSettings): PathModel[] | undefined {
  const main = lawOf(state);
  if (!main || !state.taps) return main && [main];
  const laws: PathModel[] = [];
  for (const tap of state.taps) {
    const law = BUILT_IN_MODELS.has(tap.model ?? state.model) ? lawOf(tapState(state, tap)) : undefined;
    if (!law) return undefined;
    const { powerDb = 0, delay: delayS = 0, phase: phaseRad = 0 } = tap;
    const ratio = (powerRatio(powerDb) * envelopeLaw(main).meanPower) / (envelopeLaw(law).meanPower || 1);
    laws.push({ ...law, delayS, phaseRad, direct: stronger(law.direct, ratio), sigma2: law.sigma2 * ratio });
  }
  return laws;
}

/**
 * The mean power that a unit signal has after these paths. The means of the direct paths add in phase, and all that
 * varies adds by power. `coherence` is the signal's autocorrelation at a lag, turned by a further angle: by default a
 * tone at the carrier.
 */
export function meanPowerOfPaths(
  paths: readonly PathModel[],
  coherence = (_lagS: number, angleRad: number): number => Math.cos(angleRad),
): number {
  const means = paths.map(({ direct }) => directLaw(direct).mean);
  let power = 0;
  for (const [a, first] of paths.entries()) {
    for (const [b, second] of paths.entries()) {
      const angleRad = (first.phaseRad ?? 0) - (second.phaseRad ?? 0);
      power +=
        a === b
          ? envelopeLaw(first).meanPower
          : means[a] * means[b] * coherence(first.delayS - second.delayS, angleRad);
    }
  }
  return Math.max(0, power);
}

/** The mean of |h|², where h is the sum of a state's taps. */
export function meanPowerOf(state: StateSettings): number | undefined {
  const paths = lawsOf(state);
  return paths && meanPowerOfPaths(paths);
}

/**
 * The law of the sum of a state's taps. Fixed direct paths and plain scatter sum to Rice exactly. For other taps, it is
 * the Rice law with the same mean and power.
 */
export function summedLaw(state: StateSettings): { path: PathModel; exact: boolean } | undefined {
  const paths = lawsOf(state);
  if (!paths || paths.length === 1) return paths && { path: paths[0], exact: true };
  const along = (project: (angleRad: number) => number): number =>
    paths.reduce((sum, { direct, phaseRad = 0 }) => sum + directLaw(direct).mean * project(phaseRad), 0);
  const amplitude = Math.hypot(along(Math.cos), along(Math.sin));
  const varying = paths.reduce(
    (sum, path) => sum + envelopeLaw(path).meanPower - directLaw(path.direct).mean ** 2,
    0,
  );
  const { delayS, dopplerHz, spectrum } = paths[0];
  return {
    path: {
      delayS,
      dopplerHz,
      spectrum,
      direct: { kind: 'fixed', amplitude },
      sigma2: Math.max(0, varying) / 2,
    },
    exact: paths.every(({ direct, shadow }) => direct.kind === 'fixed' && !shadow),
  };
}
