/** The satellite as the station sees it. Angles have a cusp overhead; the unit vector towards it is smooth. */
export interface Look {
  rangeM: number;
  sinElevation: number;
  east: number;
  north: number;
}

/** A satellite's motion over a station. Times count from sample 0. */
export interface Orbit {
  look(timeS: number): Look;
  /** When the first pass ends. Absent for a satellite that stays up. */
  setS?: number;
  /** The least range that any later pass can have. */
  leastRangeM: number;
  /** For a TLE, the time of sample 0, in milliseconds since 1970 UTC. */
  startMs?: number;
}

export const EARTH_RADIUS_M = 6_378_137;
export const LIGHT_M_PER_S = 299_792_458;

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** When `height` is greatest between two times: the best of a scan in steps of `stepS`, refined to a millisecond. */
export function peakTimeS(
  height: (timeS: number) => number,
  fromS: number,
  toS: number,
  stepS: number,
): number {
  let [bestS, best] = [toS, height(toS)];
  for (let timeS = fromS; timeS < toS; timeS += stepS) {
    const value = height(timeS);
    if (value > best) [bestS, best] = [timeS, value];
  }
  let [lowS, highS] = [Math.max(bestS - stepS, fromS), Math.min(bestS + stepS, toS)];
  while (highS - lowS > 1e-3) {
    const insetS = (highS - lowS) * GOLDEN_SECTION;
    if (height(lowS + insetS) < height(highS - insetS)) lowS += insetS;
    else highS -= insetS;
  }
  return (lowS + highS) / 2;
}
