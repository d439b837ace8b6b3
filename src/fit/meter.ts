// What one kind of weather did to P = |h|², gathered in one pass and in fixed memory.

const BINS = 400;
/** The histogram and ln P stop 90 dB under the greatest power. */
const DEPTH = 1e-9;
const MIN_WIDTH_NEPERS = 1e-3;
const HISTORY = 2 ** 17;
/** About four to an octave. */
const LAGS = [...new Set(Array.from({ length: 68 }, (_, step) => Math.round(2 ** (step / 4))))];
/** A lag is measured at this many instants along its own length, since nearer ones add nothing. */
const ORIGINS_PER_LAG = 4;

class Mean {
  count = 0;
  private sum = 0;

  add(value: number): void {
    this.count++;
    this.sum += value;
  }

  get value(): number {
    return this.sum / this.count;
  }
}

/** A real function of h: its moments, and its mean square change over each lag. */
export class Wander {
  readonly lags = LAGS;
  readonly changes = LAGS.map(() => new Mean());
  private readonly history = new Float64Array(HISTORY);
  private readonly moments = { count: 0, mean: 0, squares: 0 };

  get mean(): number {
    return this.moments.mean;
  }

  get variance(): number {
    return this.moments.squares / this.moments.count;
  }

  /** `first` counts from the start of an unbroken stretch. */
  add(values: Float64Array, first: number): void {
    const { history, moments } = this;
    for (let n = 0; n < values.length; n++) {
      const step = values[n] - moments.mean;
      moments.mean += step / ++moments.count;
      moments.squares += step * (values[n] - moments.mean);
    }
    LAGS.forEach((lag, index) => {
      const stride = Math.ceil(lag / ORIGINS_PER_LAG);
      for (
        let n = Math.max(lag, Math.ceil(first / stride) * stride) - first;
        n < values.length;
        n += stride
      ) {
        const earlier = n >= lag ? values[n - lag] : history[(first + n - lag) % HISTORY];
        this.changes[index].add((values[n] - earlier) ** 2);
      }
    });
    for (let n = 0; n < values.length; n++) history[(first + n) % HISTORY] = values[n];
  }
}

/** The means of h over runs of one length. */
export class Runs {
  /** |mean|², which keeps a direct path and loses the scatter. */
  readonly power = new Mean();
  /** The square of the second difference of the means: along h, and across it. A steady turning adds nothing across. */
  readonly along = new Mean();
  readonly across = new Mean();
  /** The same for |mean|. It is the part of `along` that no turning makes. */
  readonly radial = new Mean();
  /** For runs twice as long. */
  longer?: Runs;
  private seen = 0;
  private readonly before = new Float64Array(4);

  restart(): void {
    this.seen = 0;
    this.longer?.restart();
  }

  add(i: number, q: number): void {
    const { before } = this;
    const lastI = before[0];
    const lastQ = before[1];
    const lastPower = lastI * lastI + lastQ * lastQ;
    this.power.add(i * i + q * q);
    if (this.seen >= 2 && lastPower > 0) {
      const bendI = i - 2 * lastI + before[2];
      const bendQ = q - 2 * lastQ + before[3];
      this.along.add((bendI * lastI + bendQ * lastQ) ** 2 / lastPower);
      const outer = Math.sqrt(i * i + q * q) + Math.sqrt(before[2] ** 2 + before[3] ** 2);
      this.radial.add((outer - 2 * Math.sqrt(lastPower)) ** 2);
      this.across.add((bendQ * lastI - bendI * lastQ) ** 2 / lastPower);
    }
    if (++this.seen % 2 === 0) (this.longer ??= new Runs()).add((i + lastI) / 2, (q + lastQ) / 2);
    before[2] = lastI;
    before[3] = lastQ;
    before[0] = i;
    before[1] = q;
  }
}

export class Meter {
  count = 0;
  readonly power = new Wander();
  /** Of ln P. */
  readonly level = new Wander();
  readonly runs = new Runs();
  /** Counts of ln P, in bins of `width` from `from`. */
  readonly histogram: { from: number; width: number; counts: Float64Array };
  private inStretch = 0;

  constructor(leastPower: number, mostPower: number) {
    const from = Math.log(Math.max(leastPower, DEPTH * mostPower, Number.MIN_VALUE));
    const width = Math.max(Math.log(mostPower) - from, MIN_WIDTH_NEPERS) / BINS;
    this.histogram = { from, width, counts: new Float64Array(BINS) };
  }

  /** The next samples do not follow on from the last. */
  restart(): void {
    this.inStretch = 0;
    this.runs.restart();
  }

  add(iq: Float32Array): void {
    const { from, width, counts } = this.histogram;
    const [powers, levels] = [0, 0].map(() => new Float64Array(iq.length / 2));
    for (let n = 0; n < powers.length; n++) {
      powers[n] = iq[2 * n] ** 2 + iq[2 * n + 1] ** 2;
      levels[n] = Math.max(from, Math.log(powers[n]));
      counts[Math.min(BINS - 1, Math.floor((levels[n] - from) / width))]++;
      this.runs.add(iq[2 * n], iq[2 * n + 1]);
    }
    this.power.add(powers, this.inStretch);
    this.level.add(levels, this.inStretch);
    this.inStretch += powers.length;
    this.count += powers.length;
  }
}
