import type { PathModel } from '../../fading/path-model.js';
import { envelopeLaw, envelopeQuantile } from '../../fading/theory/envelope.js';
import { evenlySpaced } from '../../math/quadrature.js';

const BINS = 40;
const CURVE_POINTS = 161;
/** The axis leaves out this much probability at each end. */
const TAIL = 0.001;
const MARGIN = 0.12;

/** Roughly how long the slowest part of a path takes to forget its value: the area under its correlation. */
export function memoryS({ direct, sigma2, dopplerHz, shadow }: PathModel): number {
  const shadowingS = direct.kind === 'lognormal' ? direct.correlationTimeS : (shadow?.correlationTimeS ?? 0);
  const scatterS = sigma2 > 0 || direct.kind === 'nakagami' ? 1 / (Math.sqrt(2 * Math.PI) * dopplerHz) : 0;
  return Math.max(Math.sqrt(Math.PI) * shadowingS, scatterS);
}

/** Counts of one model's envelope, on an axis that fits its law. */
export class Histogram {
  readonly from: number;
  readonly to: number;
  /** Present when the model's envelope does not vary. */
  readonly constant?: number;
  /** The law's density, as [r, p(r)]. */
  readonly curve: [number, number][];
  readonly #counts = new Float64Array(BINS);
  /** Counts readings off the axis too, so that a bar is a true density. */
  total = 0;

  constructor(path: PathModel) {
    const law = envelopeLaw(path);
    const [low, high] = [TAIL, 1 - TAIL].map((probability) => envelopeQuantile(law, probability));
    const margin = law.constant === undefined ? MARGIN * (high - low) : high / 2 || 1;
    this.from = low < 3 * margin ? 0 : low - margin;
    this.to = high + margin;
    this.constant = law.constant;
    this.curve = evenlySpaced(this.from, this.to, CURVE_POINTS).map((r) => [r, law.pdf(r)]);
  }

  get binWidth(): number {
    return (this.to - this.from) / BINS;
  }

  add(envelope: number): void {
    const bin = Math.floor((envelope - this.from) / this.binWidth);
    if (bin >= 0 && bin < BINS) this.#counts[bin]++;
    this.total++;
  }

  densities(): Float64Array {
    return this.#counts.map((count) => count / (Math.max(1, this.total) * this.binWidth));
  }
}
