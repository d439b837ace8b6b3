// Costly functions of time, evaluated on a fixed grid and interpolated, so that a value depends on nothing
// but its time.

export type TimeFunction = (timeS: number) => number;

/** `compute` for whole numbers, remembering a few neighbouring results. `slots` is a power of two. */
export function remembered<T>(compute: (index: number) => T, slots = 16): (index: number) => T {
  const indices = new Float64Array(slots).fill(NaN);
  const values = new Array<T>(slots);
  return (index) => {
    const slot = index & (slots - 1);
    if (indices[slot] !== index) {
      values[slot] = compute(index);
      indices[slot] = index;
    }
    return values[slot];
  };
}

const RECENT_TIMES = 4;

/** `compute`, remembering its last four results. Each part of a channel asks about the same four instants of a cell. */
export function recalling(compute: TimeFunction): TimeFunction {
  const timesS = new Float64Array(RECENT_TIMES).fill(NaN);
  const values = new Float64Array(RECENT_TIMES);
  let oldest = 0;
  return (timeS) => {
    for (let slot = 0; slot < RECENT_TIMES; slot++) if (timesS[slot] === timeS) return values[slot];
    const value = compute(timeS);
    timesS[oldest] = timeS;
    values[oldest] = value;
    oldest = (oldest + 1) % RECENT_TIMES;
    return value;
  };
}

/** Straight lines between the values at multiples of `stepS`. */
export function linearSpline(stepS: number, knot: (index: number) => number): TimeFunction {
  const knotAt = remembered(knot);
  return (timeS) => {
    const index = Math.floor(timeS / stepS);
    const start = knotAt(index);
    return start + (knotAt(index + 1) - start) * (timeS / stepS - index);
  };
}

export interface Spline {
  value(timeS: number): number;
  /** Per second. */
  slope(timeS: number): number;
}

/** Hermite cubics with five-point slopes: value and slope have no step, and the error falls as stepS⁴. */
export function spline(stepS: number, knot: (index: number) => number): Spline {
  const knotAt = remembered(knot);
  const slopeAt = (k: number): number =>
    (8 * (knotAt(k + 1) - knotAt(k - 1)) - (knotAt(k + 2) - knotAt(k - 2))) / 12;
  const cubicAt = remembered((index) => {
    const rise = knotAt(index + 1) - knotAt(index);
    const [first, last] = [slopeAt(index), slopeAt(index + 1)];
    return { c0: knotAt(index), c1: first, c2: 3 * rise - 2 * first - last, c3: first + last - 2 * rise };
  });
  return {
    value(timeS) {
      const index = Math.floor(timeS / stepS);
      const u = timeS / stepS - index;
      const { c0, c1, c2, c3 } = cubicAt(index);
      return c0 + u * (c1 + u * (c2 + u * c3));
    },
    slope(timeS) {
      const index = Math.floor(timeS / stepS);
      const u = timeS / stepS - index;
      const { c1, c2, c3 } = cubicAt(index);
      return (c1 + u * (2 * c2 + 3 * u * c3)) / stepS;
    },
  };
}

/** Straight lines between points at rising times, level before the first and after the last. */
export function polyline(timesS: readonly number[], values: readonly number[]): TimeFunction {
  return (timeS) => {
    let [low, high] = [0, timesS.length - 1];
    if (timeS <= timesS[low]) return values[low];
    if (timeS >= timesS[high]) return values[high];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (timesS[middle] <= timeS) low = middle;
      else high = middle;
    }
    return (
      values[low] + ((values[high] - values[low]) * (timeS - timesS[low])) / (timesS[high] - timesS[low])
    );
  };
}
