import { drawCurve, type Level, product, rootSumOfSquares, sum } from '../kernels/curve.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import type { Scenario } from '../scenario/schema.js';
import type { Variant } from '../weather/agenda.js';
import { type Blend, rampCurve, shareOf, variantsOf } from '../weather/blend.js';
import { type LinkEffects, linkCurve } from './link-effects.js';
import { createPaths, type Path } from './path.js';

/** The channel while one blend ramps, or once it is steady. */
export interface Mix {
  /** One for each delay. */
  paths: Path[];
  /** The factor on the noise's amplitude, from the sky. */
  noiseRise: Level;
}

/**
 * Makes h. In a ramp every part goes by power: L = √(Σ share·L²) and D = Σ √share·D. The mean power then
 * moves steadily from one state's to the other's, whatever their models.
 */
export class Fading {
  private readonly paths = new WeakMap<Variant, Path[]>();
  private readonly cosine: number;
  private readonly sine: number;

  constructor(
    private readonly space: Workspace,
    private readonly scenario: Scenario,
    private readonly link?: LinkEffects,
  ) {
    this.cosine = Math.cos(scenario.phase);
    this.sine = Math.sin(scenario.phase);
  }

  mix(blend: Blend, ramping: boolean): Mix {
    const { link } = this;
    const { sampleRate } = this.scenario;
    const byDelay = new Map<number, { directs: Map<Variant, Level>; scatter: Path['scatter'] }>();
    const noiseRises: Level[] = [];
    for (const variant of ramping ? variantsOf(blend) : [blend.variant]) {
      const share = shareOf(blend, variant);
      const weight = ramping ? rampCurve(blend, (sample) => Math.sqrt(share(sample))) : 1;
      const gain = product(weight, linkCurve(link?.amplitude(variant.settings), sampleRate));
      const rise = link?.noiseRise(variant.settings);
      noiseRises.push(product(weight, linkCurve(rise && ((timeS) => Math.sqrt(rise(timeS))), sampleRate)));
      for (const { delayS, direct, scatter } of this.pathsOf(variant)) {
        const group = byDelay.get(delayS) ?? { directs: new Map<Variant, Level>(), scatter: [] };
        byDelay.set(delayS, group);
        // One state's taps at one delay add in phase.
        group.directs.set(variant, sum(group.directs.get(variant) ?? 0, product(gain, direct)));
        group.scatter.push(
          ...scatter.map(({ process, level }) => ({ process, level: product(gain, level) })),
        );
      }
    }
    return {
      paths: [...byDelay].map(([delayS, { directs, scatter }]) => ({
        delayS,
        direct: rootSumOfSquares([...directs.values()]),
        scatter,
      })),
      noiseRise: link ? rootSumOfSquares(noiseRises) : 1,
    };
  }

  /** One path's h, for samples within one chunk. */
  draw(out: Pointer, firstSample: number, count: number, { direct, scatter }: Path): void {
    const { space, cosine, sine } = this;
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

  private pathsOf(variant: Variant): Path[] {
    if (!this.paths.has(variant)) this.paths.set(variant, createPaths(this.space, this.scenario, variant));
    return this.paths.get(variant)!;
  }
}
