// From a state's settings to the processes behind each of its paths.
import { type Curve, drawCurve, type Level, product } from '../kernels/curve.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import type { Scenario, StateSettings } from '../scenario/schema.js';
import { tapState } from '../scenario/states.js';
import { fromDb } from '../scenario/units.js';
import type { Variant } from '../weather/agenda.js';
import { GaussianProcess } from './gaussian-process.js';
import type { FadingModel, ModelContext, ModelSet, Parts, Shadowing } from './model.js';
import { BUILT_IN_MODELS } from './models/index.js';
import type { Spectrum } from './path-model.js';
import { gaussianDopplerHz } from './parts.js';

export interface ComplexProcess {
  /** out = bias + scale·process, for samples within one chunk. */
  draw(
    out: Pointer,
    firstSample: number,
    count: number,
    scale?: number,
    biasI?: number,
    biasQ?: number,
  ): void;
}

/** h = direct·e^(j·phaseRad) + Σ level·process */
export interface Path {
  delayS: number;
  phaseRad: number;
  direct: Level;
  scatter: { process: ComplexProcess; level: Level }[];
}

/** A function of a process bends more sharply than the process does, so its cubics are shorter. */
const CELLS_PER_KNOT = 4;

interface Tap {
  model: FadingModel;
  settings: StateSettings;
  /** The factor on the model's power. */
  powerRatio: number;
  delayS: number;
  phaseRad: number;
}

/** The state's one path, or its taps. A tap's `powerDb` is relative to the mean power of the state without taps. */
function tapsOf(state: StateSettings, models: ModelSet): Tap[] {
  const main = models.get(state.model)!;
  if (!state.taps) return [{ model: main, settings: state, powerRatio: 1, delayS: 0, phaseRad: 0 }];
  return state.taps.map((tap) => {
    const settings = tapState(state, tap, [], { models });
    const model = models.get(settings.model)!;
    const gain = fromDb(tap.powerDb ?? 0);
    const powerRatio = model.ownLevel
      ? gain
      : (main.meanPower(state) * gain) / (model.meanPower(settings) || 1);
    return { model, settings, powerRatio, delayS: tap.delay ?? 0, phaseRad: tap.phase ?? 0 };
  });
}

/** How large a state's h gets, over all its paths, and its factor on the noise's amplitude. */
export function headroomOf(
  state: StateSettings,
  models = BUILT_IN_MODELS,
): { direct: number; scatterVariance: number; noiseRise: number } {
  const total = { direct: 0, scatterVariance: 0, noiseRise: noiseRiseOf(state) };
  for (const { model, settings, powerRatio } of tapsOf(state, models)) {
    const { direct, scatterVariance = 0 } = model.headroom(settings);
    total.direct += direct * Math.sqrt(powerRatio);
    total.scatterVariance += scatterVariance * powerRatio;
  }
  return total;
}

/** The sum of the paths' mean powers, for a state with no law to say how they combine. */
export function meanPowerOfTaps(state: StateSettings, models: ModelSet): number {
  return tapsOf(state, models).reduce(
    (sum, tap) => sum + tap.powerRatio * tap.model.meanPower(tap.settings),
    0,
  );
}

/** A state's factor on the noise's amplitude. */
export const noiseRiseOf = ({ noiseRiseDb = 0 }: StateSettings): number => fromDb(noiseRiseDb / 2);

function shadowed(context: ModelContext, name: string, { mu, sigma, correlationTimeS }: Shadowing): Level {
  if (sigma === 0) return Math.exp(mu);
  const { at, cellSamples } = context.gaussian(name, 'gaussian', gaussianDopplerHz(correlationTimeS));
  return { at: (sample) => Math.exp(mu + sigma * at(sample)), cellSamples };
}

function directLevel(context: ModelContext, direct: Parts['direct'] = 0, powerRatio: number): Level {
  if (typeof direct === 'number' || 'at' in direct) return product(Math.sqrt(powerRatio), direct);
  return shadowed(context, 'direct', { ...direct, mu: direct.mu + Math.log(powerRatio) / 2 });
}

/** A model's own complex gain, turned by the path's phase. */
function fieldProcess(space: Workspace, { i, q }: { i: Curve; q: Curve }, phaseRad: number): ComplexProcess {
  const cellSamples = Math.min(i.cellSamples, q.cellSamples);
  const mixed = (bias: number, ofI: number, ofQ: number): Curve => ({
    at: (sample) => bias + (ofI && ofI * i.at(sample)) + (ofQ && ofQ * q.at(sample)),
    cellSamples,
  });
  return {
    draw(out, firstSample, count, scale = 1, biasI = 0, biasQ = 0) {
      const [cosine, sine] = [scale * Math.cos(phaseRad), scale * Math.sin(phaseRad)];
      drawCurve(space, out, firstSample, count, mixed(biasI, cosine, -sine));
      drawCurve(space, out + space.planeBytes, firstSample, count, mixed(biasQ, sine, cosine));
    },
  };
}

/** Each process is keyed by the state's name, so other states and the weather's course do not change it. */
export function createPaths(
  space: Workspace,
  scenario: Scenario,
  variant: Variant,
  models: ModelSet,
): Path[] {
  const { seed, sampleRate } = scenario;
  return tapsOf(variant.settings, models).map(({ model, settings, powerRatio, ...tap }, index) => {
    const processOf = (name: string, spectrum: Spectrum, dopplerHz: number): GaussianProcess => {
      const key = streamKey(seed, `${name} ${index} ${variant.revision} ${variant.state}`);
      return new GaussianProcess(space, key, spectrum, dopplerHz / sampleRate);
    };
    const context: ModelContext = {
      sampleRate,
      gaussian(name, spectrum, dopplerHz) {
        const process = processOf(name, spectrum, dopplerHz);
        return { at: (sample) => process.realAt(sample), cellSamples: process.knotSamples / CELLS_PER_KNOT };
      },
    };
    const { direct, scatter, field } = model.generate(settings, context);
    const phaseRad = scenario.phase + tap.phaseRad;
    const path: Path = { ...tap, phaseRad, direct: directLevel(context, direct, powerRatio), scatter: [] };
    if (scatter && scatter.variance * powerRatio > 0) {
      const { variance, spectrum, dopplerHz, shadow } = scatter;
      const level = product(
        Math.sqrt(variance * powerRatio),
        shadow ? shadowed(context, 'shadow', shadow) : 1,
      );
      path.scatter.push({ process: processOf('scatter', spectrum, dopplerHz), level });
    }
    if (field)
      path.scatter.push({ process: fieldProcess(space, field, phaseRad), level: Math.sqrt(powerRatio) });
    return path;
  });
}
