// The statistics of oversampled gains need only one sample in many. These checks see all the others too.
import type { PathModel } from '../../fading/path-model.js';
import { motionsOf, rmsWidthHz } from '../../fading/theory/correlation.js';
import { envelopeLaw } from '../../fading/theory/envelope.js';
import { atMost, type Check, type GainRecord, within } from './check.js';
import { isHeavilyShadowed, powerCheck } from './envelope-checks.js';

/** A Gaussian slope is this far out once in 10¹⁴ samples, and a shadow this far once in 10⁹ spells. */
const DEVIATIONS = { slope: 8, shadow: 6 };
/** What rounding may add to a step of floats, over the level of h. */
const FLOAT_ROUNDING = 2 ** -20;
/** A path that is judged as steady may still move by this much. */
const UNRESOLVED = 5e-4;
/** A smooth h is up to this much rougher than its thinned record, by its curvature. Holding each value twice adds 1. */
const CURVATURE = 0.5;

/** The most that h can move in a second, as a fixed part and a part for each unit of |h|. */
function speedLimit(path: PathModel): { fixed: number; relative: number } {
  const { scatter, direct, shadow } = motionsOf(path);
  const [scatterRate, directRate, shadowRate] = [scatter, direct, shadow].map((motion) =>
    motion ? DEVIATIONS.slope * 2 * Math.PI * rmsWidthHz(motion) : 0,
  );
  const shadowSigma = path.shadow?.sigma ?? 0;
  const sigma = Math.sqrt(path.sigma2) * Math.exp(DEVIATIONS.shadow * shadowSigma);
  const law = path.direct;
  const ofLogarithm = law.kind === 'lognormal' ? law.sigma * directRate : 0;
  const ofNakagami = law.kind === 'nakagami' ? Math.sqrt(law.power / (2 * law.m)) * directRate : 0;
  return {
    // L may be larger than |h| by the scatter.
    fixed: sigma * (scatterRate + DEVIATIONS.slope * ofLogarithm) + ofNakagami,
    relative: ofLogarithm + shadowSigma * shadowRate,
  };
}

export class EverySample {
  count = 0;
  private power = 0;
  /** Sums of squared steps: from each sample to the next, and from one in `stride` to the next. */
  private steps = 0;
  private strides = 0;
  private largest = { ratio: 0, sample: 0 };
  private last = { i: 0, q: 0, strideI: 0, strideQ: 0 };
  private readonly rounding: number;
  private readonly limit: { fixed: number; relative: number };

  /** @param codeStep The distance between two values of an integer format, or 0. */
  constructor(
    private readonly path: PathModel,
    sampleRate: number,
    private readonly stride: number,
    codeStep: number,
  ) {
    const { fixed, relative } = speedLimit(path);
    const rms = Math.sqrt(envelopeLaw(path).meanPower);
    this.rounding = Math.max(codeStep, FLOAT_ROUNDING * rms);
    const slack = Math.max(2 * codeStep, UNRESOLVED * rms, Number.MIN_VALUE);
    this.limit = { fixed: fixed / sampleRate + slack, relative: relative / sampleRate + FLOAT_ROUNDING };
  }

  /** Takes the next samples, which must be finite. */
  add(block: Float32Array): void {
    const { stride, limit } = this;
    let { i, q, strideI, strideQ } = this.last;
    if (this.count === 0) [i, q, strideI, strideQ] = [block[0], block[1], block[0], block[1]];
    let before = i * i + q * q;
    let untilStride = (stride - (this.count % stride)) % stride;
    for (let at = 0; at < block.length; at += 2) {
      const step = (block[at] - i) ** 2 + (block[at + 1] - q) ** 2;
      i = block[at];
      q = block[at + 1];
      const power = i * i + q * q;
      const ratio = Math.sqrt(step) / (limit.fixed + limit.relative * Math.sqrt(Math.max(power, before)));
      if (ratio > this.largest.ratio) this.largest = { ratio, sample: this.count + at / 2 };
      this.power += before = power;
      this.steps += step;
      if (untilStride-- > 0) continue;
      this.strides += (i - strideI) ** 2 + (q - strideQ) ** 2;
      strideI = i;
      strideQ = q;
      untilStride = stride - 1;
    }
    this.last = { i, q, strideI, strideQ };
    this.count += block.length / 2;
  }

  /** `record` is the part that was kept, which sets the tolerance on the power. */
  checks(record: GainRecord): Check[] {
    const { path, count, stride, largest } = this;
    const where = largest.ratio > 1 ? ` (at sample ${largest.sample})` : '';
    const checks = [atMost(`largest step, over the most possible${where}`, largest.ratio, 1)];
    if (count > record.iq.length / 2 && !isHeavilyShadowed(path))
      checks.push({
        ...powerCheck(record, path, this.power / count),
        name: 'mean power of every sample, dB',
      });
    if (stride > 1) {
      // A straight line between the kept samples is the smoothest way through them.
      const smooth = this.strides / stride;
      const tolerance = CURVATURE + (2 * count * this.rounding ** 2) / smooth;
      checks.push({
        ...within('mean square step, over a smooth h’s', this.steps / smooth, 1, tolerance),
        low: 0,
      });
    }
    return checks;
  }
}
