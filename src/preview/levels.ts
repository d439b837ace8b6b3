// The channel's mean gain and SNR through a run, from the fold and the models' theory. No sample is made.
import { NoiseLevel } from '../emulator/noise-level.js';
import { FadecastError } from '../errors.js';
import type { LinkEffects } from '../fading/link-effects.js';
import type { ModelSet } from '../fading/model.js';
import { meanPowerOfTaps, noiseRiseOf } from '../fading/paths.js';
import { envelopeLaw, envelopeQuantile } from '../fading/theory/envelope.js';
import { meanPowerOf, summedLaw } from '../fading/theory/laws.js';
import type { Scenario } from '../scenario/schema.js';
import { formatTime, fromDb, toDb } from '../scenario/units.js';
import { Agenda } from '../weather/agenda.js';
import { type Blend, blendTowards, rampEnd, shareOf, steadyBlend, variantsOf } from '../weather/blend.js';
import type { Cue, Order, Variant } from '../weather/course.js';

/** The gain is below `fadeDb` for this share of the time. */
export const FADE_PROBABILITY = 0.01;
/** Steps of the weather that are replayed, which take a second or two. */
const MAX_TAKES = 3_000_000;

export interface Levels {
  gainDb: number;
  /** NaN for a model with no law. */
  fadeDb: number;
  /** After fading; NaN with no noise. */
  snrDb: number;
}

/** One kind of weather as powers. The link's factors are those of `linkTimeS`. */
interface Powers {
  mean: number;
  fade: number;
  amplitude?: (timeS: number) => number;
  skyRise?: (timeS: number) => number;
  linkTimeS: number;
  linkGain: number;
  noiseRise: number;
}

/** Reads the levels in order of time. */
export class LevelReader {
  private agenda!: Agenda;
  private blend: Blend;
  private takes = 0;
  private readonly noise: NoiseLevel;
  private readonly signalPower: number;
  private readonly powers = new WeakMap<Variant, Powers>();

  constructor(
    private readonly scenario: Scenario,
    private readonly models: ModelSet,
    private readonly link?: LinkEffects,
  ) {
    this.signalPower = fromDb(scenario.noise?.signalPowerDb ?? 0);
    const follow = (listener: (order: Order) => void): void =>
      void (this.agenda = new Agenda(scenario, listener));
    this.noise = new NoiseLevel(scenario, () => this.signalPower, { follow });
    this.blend = steadyBlend(this.agenda.variant);
  }

  get state(): string {
    return this.blend.variant.state;
  }

  get nextSample(): number {
    return this.agenda.nextSample;
  }

  /** Takes everything up to and including `sample`. */
  moveTo(sample: number): void {
    const onCue = (cue: Cue): unknown => (this.blend = blendTowards(this.blend, cue));
    for (; this.nextSample <= sample; this.agenda.seek(sample + 1, onCue, 1)) {
      if (++this.takes <= MAX_TAKES) continue;
      const reached = formatTime(this.nextSample / this.scenario.sampleRate);
      throw new FadecastError(
        'TOO_MANY_SPELLS',
        `The weather takes ${MAX_TAKES} steps in its first ${reached}, which is the most that plot replays. Draw less with --duration.`,
      );
    }
  }

  /** The levels at `sample`, which is before `nextSample`, under the link as it is at `linkTimeS`. */
  at(sample: number, linkTimeS: number): Levels {
    const { blend } = this;
    let [mean, fade, rise] = [0, 0, 0];
    for (const variant of sample < rampEnd(blend) ? variantsOf(blend) : [blend.variant]) {
      const share = shareOf(blend, variant)(sample);
      const powers = this.powersOf(variant, linkTimeS);
      mean += share * powers.mean * powers.linkGain;
      fade += share * powers.fade * powers.linkGain;
      rise += share * powers.noiseRise;
    }
    const noisePower = 2 * this.noise.sigmaAt(sample) ** 2 * rise;
    const snrDb = noisePower > 0 ? toDb((mean * this.signalPower) / noisePower) : NaN;
    return { gainDb: toDb(mean), fadeDb: toDb(fade), snrDb };
  }

  private powersOf(variant: Variant, timeS: number): Powers {
    const { settings } = variant;
    let powers = this.powers.get(variant);
    if (!powers) {
      const law = summedLaw(settings);
      powers = {
        mean: meanPowerOf(settings) ?? meanPowerOfTaps(settings, this.models),
        fade: law ? envelopeQuantile(envelopeLaw(law.path), FADE_PROBABILITY) ** 2 : NaN,
        amplitude: this.link?.amplitude(settings),
        skyRise: this.link?.noiseRise(settings),
        linkTimeS: NaN,
        linkGain: 1,
        noiseRise: 1,
      };
      this.powers.set(variant, powers);
    }
    if (powers.linkTimeS !== timeS) {
      powers.linkTimeS = timeS;
      powers.linkGain = (powers.amplitude?.(timeS) ?? 1) ** 2;
      powers.noiseRise = (powers.skyRise?.(timeS) ?? 1) * noiseRiseOf(settings) ** 2;
    }
    return powers;
  }
}
