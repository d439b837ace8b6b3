import { drawCurve, type Level, product, rootSumOfSquares, sum } from '../kernels/curve.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import type { Scenario } from '../scenario/schema.js';
import type { Variant } from '../weather/agenda.js';
import { type Blend, rampCurve, shareOf, variantsOf } from '../weather/blend.js';
import { type LinkEffects, linkCurve, remembered } from './link-effects.js';
import { BUILT_IN_MODELS } from './models/index.js';
import { createPaths, noiseRiseOf, type Path } from './paths.js';

/** The channel while one blend ramps, or once it is steady. */
export interface Mix {
  /** One for each delay and phase. */
  paths: Path[];
  /** The factor on the noise's amplitude, from the sky and the states' `noiseRiseDb`. */
  noiseRise: Level;
}

/**
 * Makes h. In a ramp every part goes by power: L = √(Σ share·L²) and D = Σ √share·D. The mean power then
 * moves steadily from one state's to the other's, whatever their models.
 */
export class Fading {
  private readonly paths = new WeakMap<Variant, Path[]>();

  constructor(
    private readonly space: Workspace,
    private readonly scenario: Scenario,
    private readonly link?: LinkEffects,
    private readonly models = BUILT_IN_MODELS,
  ) {}

  mix(blend: Blend, ramping: boolean): Mix {
    const { link } = this;
    const { sampleRate } = this.scenario;
    const groups = new Map<string, Omit<Path, 'direct'> & { directs: Map<Variant, Level> }>();
    const noiseRises: Level[] = [];
    const variants = ramping ? variantsOf(blend) : [blend.variant];
    for (const variant of variants) {
      const share = shareOf(blend, variant);
      const weight = ramping ? rampCurve(blend, (sample) => Math.sqrt(share(sample))) : 1;
      const shared = product(weight, linkCurve(link?.amplitude(variant.settings), sampleRate));
      const gain = variant.settings.taps ? remembered(shared) : shared;
      const rise = link?.noiseRise(variant.settings);
      const sky = linkCurve(rise && ((timeS) => Math.sqrt(rise(timeS))), sampleRate);
      noiseRises.push(product(weight, product(sky, noiseRiseOf(variant.settings))));
      for (const { delayS, phaseRad, direct, scatter } of this.pathsFor(variant)) {
        const key = `${delayS} ${phaseRad}`;
        if (!groups.has(key)) groups.set(key, { delayS, phaseRad, directs: new Map(), scatter: [] });
        const group = groups.get(key)!;
        // One state's taps add by amplitude.
        group.directs.set(variant, sum(group.directs.get(variant) ?? 0, product(gain, direct)));
        group.scatter.push(
          ...scatter.map(({ process, level }) => ({ process, level: product(gain, level) })),
        );
      }
    }
    return {
      paths: [...groups.values()].map(({ delayS, phaseRad, directs, scatter }) => ({
        delayS,
        phaseRad,
        direct: rootSumOfSquares([...directs.values()]),
        scatter,
      })),
      noiseRise:
        link || variants.some(({ settings }) => settings.noiseRiseDb) ? rootSumOfSquares(noiseRises) : 1,
    };
  }

  /** Whether a path's h is exactly 1. */
  isUnity({ direct, phaseRad, scatter }: Path): boolean {
    return direct === 1 && phaseRad === 0 && scatter.length === 0;
  }

  /** One path's h, for samples within one chunk. */
  draw(out: Pointer, firstSample: number, count: number, { direct, phaseRad, scatter }: Path): void {
    const { space } = this;
    const cosine = Math.cos(phaseRad);
    const sine = Math.sin(phaseRad);
    const steadyLevel = scatter.length === 1 ? scatter[0].level : undefined;
    if (typeof direct === 'number' && typeof steadyLevel === 'number') {
      return scatter[0].process.draw(out, firstSample, count, steadyLevel, direct * cosine, direct * sine);
    }
    const levels = space.scratch('levels');
    const values = space.scratch('scatter');
    drawCurve(space, levels, firstSample, count, direct);
    space.kernels.spread(out, count, levels, cosine, sine);
    for (const { process, level } of scatter) {
      process.draw(values, firstSample, count);
      drawCurve(space, levels, firstSample, count, level);
      space.kernels.scaleAdd(out, count, values, levels);
    }
  }

  private pathsFor(variant: Variant): Path[] {
    if (!this.paths.has(variant))
      this.paths.set(variant, createPaths(this.space, this.scenario, variant, this.models));
    return this.paths.get(variant)!;
  }
}
