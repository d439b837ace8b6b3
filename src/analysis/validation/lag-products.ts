/** Mean products of the components of x(t + τ) and x(t), for each lag τ. */
export interface LagProducts {
  ii: number[];
  qq: number[];
  /** I later, Q earlier. */
  iq: number[];
  qi: number[];
}

/** Lags are 0 to `count` times `lagStep` samples. Every `originStep`-th sample serves as t. */
export function lagProducts(
  x: Float32Array,
  count: number,
  lagStep: number,
  originStep: number,
): LagProducts {
  const [ii, qq, iq, qi] = [0, 0, 0, 0].map(() => new Float64Array(count + 1));
  const end = x.length - 2 * count * lagStep;
  let origins = 0;
  for (let at = 0; at < end; at += 2 * originStep, origins++) {
    const i = x[at];
    const q = x[at + 1];
    for (let lag = 0, later = at; lag <= count; lag++, later += 2 * lagStep) {
      ii[lag] += x[later] * i;
      qq[lag] += x[later + 1] * q;
      iq[lag] += x[later] * q;
      qi[lag] += x[later + 1] * i;
    }
  }
  const mean = (sums: Float64Array): number[] => Array.from(sums, (sum) => sum / origins);
  return { ii: mean(ii), qq: mean(qq), iq: mean(iq), qi: mean(qi) };
}

/** The complex autocorrelation, over its value at lag 0. */
export function autocorrelation({ ii, qq, iq, qi }: LagProducts): { re: number[]; im: number[] } {
  const power = ii[0] + qq[0];
  return {
    re: ii.map((value, lag) => (value + qq[lag]) / power),
    im: qi.map((value, lag) => (value - iq[lag]) / power),
  };
}

/** The largest correlation of I with Q, at any lag in either direction. */
export function largestCrossCorrelation({ ii, qq, iq, qi }: LagProducts): number {
  return Math.max(...[...iq, ...qi].map(Math.abs)) / Math.sqrt(ii[0] * qq[0]);
}

/** 1 − ρ at a short lag, from differences, which keep their precision where ρ is near 1. */
export function decorrelation(x: Float32Array, lag: number): number {
  let [change, power] = [0, 0];
  for (let at = 2 * lag; at < x.length; at++) {
    change += (x[at] - x[at - 2 * lag]) ** 2;
    power += x[at] ** 2;
  }
  return change / (2 * power);
}

/** The spectrum at `cycles` a lag, from an autocorrelation under a Hann window. It integrates to 1 over one cycle. */
export function spectrumAt({ re, im }: { re: number[]; im: number[] }, cycles: number): number {
  let sum = re[0];
  for (let lag = 1; lag < re.length; lag++) {
    const angle = 2 * Math.PI * cycles * lag;
    sum +=
      (1 + Math.cos((Math.PI * lag) / re.length)) * (re[lag] * Math.cos(angle) + im[lag] * Math.sin(angle));
  }
  return sum;
}
