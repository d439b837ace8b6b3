// A state's settings as the paths that the generator and the theory share.
import type { StateSettings } from '../scenario/schema.js';
import { correlationTimeOf, DB_PER_NEPER, paperForm, tapState } from '../scenario/states.js';
import { fromDb } from '../scenario/units.js';
import type { Direct, PathModel } from './path-model.js';

const fixed = (amplitude: number): Direct => ({ kind: 'fixed', amplitude });

function singlePath(state: StateSettings): PathModel {
  const { dopplerHz = 0, spectrum = 'gaussian', correlationTime: correlationTimeS = Infinity } = state;
  const path: PathModel = { delayS: 0, direct: fixed(0), sigma2: 0, dopplerHz, spectrum };
  const { amplitude = 0, sigma2 = 0, mu = 0 } = paperForm(state);
  const power = fromDb(state.powerDb ?? 0);
  const sigma = (state.stdDb ?? 0) / DB_PER_NEPER;
  switch (state.model) {
    case 'none':
      return { ...path, direct: fixed(1) };
    case 'gauss':
    case 'rice':
    case 'rayleigh':
      return { ...path, direct: fixed(amplitude), sigma2 };
    case 'lognormal':
      return { ...path, direct: { kind: 'lognormal', mu, sigma: Math.sqrt(sigma2), correlationTimeS } };
    case 'loo': {
      const direct: Direct = { kind: 'lognormal', mu: state.meanDb! / DB_PER_NEPER, sigma, correlationTimeS };
      return { ...path, direct, sigma2: fromDb(state.scatterDb!) / 2 };
    }
    case 'nakagami':
      return { ...path, direct: { kind: 'nakagami', m: state.m!, power } };
    case 'suzuki':
      return {
        ...path,
        sigma2: power / 2 / Math.exp(2 * sigma * sigma),
        shadow: { sigma, correlationTimeS },
      };
    case 'scintillation': {
      // For a Rice field, S4² = 1 − (direct power / total power)².
      const directShare = Math.sqrt(1 - state.s4! * state.s4!);
      return {
        ...path,
        direct: fixed(Math.sqrt(power * directShare)),
        sigma2: (power * (1 - directShare)) / 2,
        dopplerHz: correlationTimeOf(state.decorrelationTime!),
        spectrum: 'gaussian',
      };
    }
  }
}

/** The mean of |h|². */
function powerOf({ direct, sigma2, shadow }: PathModel): number {
  const scatter = 2 * sigma2 * Math.exp(2 * (shadow?.sigma ?? 0) ** 2);
  if (direct.kind === 'fixed') return scatter + direct.amplitude ** 2;
  return (
    scatter + (direct.kind === 'nakagami' ? direct.power : Math.exp(2 * (direct.mu + direct.sigma ** 2)))
  );
}

function scaled(path: PathModel, powerRatio: number): PathModel {
  const direct = { ...path.direct };
  if (direct.kind === 'fixed') direct.amplitude *= Math.sqrt(powerRatio);
  else if (direct.kind === 'lognormal') direct.mu += Math.log(powerRatio) / 2;
  else direct.power *= powerRatio;
  return { ...path, direct, sigma2: path.sigma2 * powerRatio };
}

/** One path, or one for each tap. A tap's `powerDb` is relative to the mean power of the state without taps. */
export function pathsOf(state: StateSettings): PathModel[] {
  const main = singlePath(state);
  return (
    state.taps?.map((tap) => {
      const path = singlePath(tapState(state, tap));
      const powerRatio = (powerOf(main) * fromDb(tap.powerDb ?? 0)) / (powerOf(path) || 1);
      return { ...scaled(path, powerRatio), delayS: tap.delay ?? 0 };
    }) ?? [main]
  );
}
