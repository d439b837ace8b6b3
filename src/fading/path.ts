// The random processes behind one path of one state.
import { type Level, product } from '../kernels/curve.js';
import type { Workspace } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import type { Scenario } from '../scenario/schema.js';
import { correlationTimeOf } from '../scenario/states.js';
import type { Variant } from '../weather/agenda.js';
import { GaussianProcess } from './gaussian-process.js';
import { nakagamiMap } from './nakagami.js';
import type { PathModel, Spectrum } from './path-model.js';
import { pathsOf } from './state-model.js';

/** h = direct·e^(jθ) + Σ level·process */
export interface Path {
  delayS: number;
  direct: Level;
  scatter: { process: GaussianProcess; level: Level }[];
}

/** A function of a process bends more sharply than the process does, so its cubics are shorter. */
const CELLS_PER_KNOT = 4;

type ProcessMaker = (part: string, spectrum: Spectrum, dopplerHz: number) => GaussianProcess;

function mapped(process: GaussianProcess, map: (normal: number) => number): Level {
  return { at: (sample) => map(process.realAt(sample)), cellSamples: process.knotSamples / CELLS_PER_KNOT };
}

function lognormal(make: ProcessMaker, part: string, mu: number, sigma: number, timeS: number): Level {
  if (sigma === 0) return Math.exp(mu);
  return mapped(make(part, 'gaussian', correlationTimeOf(timeS)), (normal) => Math.exp(mu + sigma * normal));
}

function directLevel({ direct, spectrum, dopplerHz }: PathModel, make: ProcessMaker): Level {
  if (direct.kind === 'fixed') return direct.amplitude;
  if (direct.kind === 'lognormal') {
    return lognormal(make, 'direct', direct.mu, direct.sigma, direct.correlationTimeS);
  }
  return product(Math.sqrt(direct.power), mapped(make('direct', spectrum, dopplerHz), nakagamiMap(direct.m)));
}

/** Each process is keyed by the state's name, so other states and the weather's course do not change it. */
export function createPaths(space: Workspace, { seed, sampleRate }: Scenario, variant: Variant): Path[] {
  return pathsOf(variant.settings).map((model, tap) => {
    const make: ProcessMaker = (part, spectrum, dopplerHz) => {
      const key = streamKey(seed, `${part} ${tap} ${variant.revision} ${variant.state}`);
      return new GaussianProcess(space, key, spectrum, dopplerHz / sampleRate);
    };
    const { delayS, sigma2, spectrum, dopplerHz, shadow } = model;
    const path: Path = { delayS, direct: directLevel(model, make), scatter: [] };
    if (sigma2 > 0) {
      const shadowing = shadow ? lognormal(make, 'shadow', 0, shadow.sigma, shadow.correlationTimeS) : 1;
      const level = product(Math.sqrt(sigma2), shadowing);
      path.scatter.push({ process: make('scatter', spectrum, dopplerHz), level });
    }
    return path;
  });
}
