import { FadecastError } from '../../errors.js';
import type { ScenarioFiles } from '../../scenario/files.js';
import { findName, quote } from '../../scenario/text.js';
import type { FadingModel, ModelSet } from '../model.js';
import { gauss } from './gauss.js';
import { lognormal } from './lognormal.js';
import { loo } from './loo.js';
import { nakagami } from './nakagami.js';
import { none } from './none.js';
import { rayleigh } from './rayleigh.js';
import { recorded } from './recorded.js';
import { rice } from './rice.js';
import { scintillation } from './scintillation.js';
import { suzuki } from './suzuki.js';

/** A new model is a file in this folder, and an entry here. */
export const MODELS = [
  gauss,
  rice,
  lognormal,
  rayleigh,
  loo,
  nakagami,
  suzuki,
  scintillation,
  recorded(),
  none,
] as const;

export const BUILT_IN_MODELS: ModelSet = new Map(MODELS.map((model) => [model.name, model]));

export interface ModelOptions {
  /** Fading models of your own, which states can then name. */
  models?: readonly FadingModel[];
  /** The content of each file that the scenario names, by its path. */
  files?: ScenarioFiles;
}

/** What is wrong with a user's descriptor, which may come from plain JavaScript. */
function flawOf(model: FadingModel, taken: string[]): string | undefined {
  if (typeof model?.name !== 'string') return 'has no name. Make it with defineModel.';
  if (findName(model.name, taken)) return 'has the name of another. Rename it.';
  const lacking = (['generate', 'meanPower', 'headroom'] as const).find(
    (key) => typeof model[key] !== 'function',
  );
  if (lacking) return `needs a function ${lacking}(settings).`;
  return model.parameters ? undefined : 'needs `parameters`, which may be {}.';
}

/** Ours and a user's own, for checking a scenario whose files have not been read yet. */
export function modelsWith(models: readonly FadingModel[] = []): ModelSet {
  const set = new Map(BUILT_IN_MODELS);
  for (const model of models) {
    const flaw = flawOf(model, [...set.keys()]);
    if (flaw) throw new FadecastError('BAD_USAGE', `The fading model ${quote(model?.name)} ${flaw}`);
    set.set(model.name, model);
  }
  return set;
}

/** The models that one run can use, which play only the files that it was given. */
export function modelsFor({ models, files = new Map() }: ModelOptions): ModelSet {
  return new Map(modelsWith(models)).set('recorded', recorded(files));
}
