// Where the satellite is, against the time since sample 0.
import { DAY_S } from '../scenario/units.js';
import type { LinkSettings } from '../scenario/link-schema.js';
import { asinDeg, clockwiseDeg, RADIANS_PER_DEGREE } from './angles.js';
import { remembered, type Spline, spline } from './curves.js';
import { circularPass } from './orbit/circular.js';
import { LIGHT_M_PER_S, type Look, type Orbit, peakTimeS } from './orbit/orbit.js';
import { epochMsOf, tlePass } from './orbit/tle-pass.js';

export interface Pass extends Pick<Orbit, 'setS' | 'leastRangeM' | 'startMs'> {
  rangeM: Spline;
  nearestRangeM: number;
  /** Against the nearest point of the pass. */
  rangeLossDb(timeS: number): number;
  dopplerHz(timeS: number): number;
}

export interface Geometry {
  elevationDeg(timeS: number): number;
  /** Clockwise from north, 0 to 360. */
  azimuthDeg(timeS: number): number;
  /** The extremes of the first pass. */
  highestS: number;
  lowestS: number;
  /** Absent for a fixed elevation. */
  pass?: Pass;
}

const ORBIT_STEP_S = 1;
const SCAN_POINTS = 64;
/** A scenario that could tell one direction from another must give its own. */
const ANY_AZIMUTH_DEG = 90;

function orbitOf({ tle, time, station, maxElevationDeg, ...link }: LinkSettings): Orbit | undefined {
  if (maxElevationDeg !== undefined) {
    return circularPass(
      link.orbitHeightKm!,
      maxElevationDeg,
      link.minElevationDeg!,
      link.azimuthDeg ?? ANY_AZIMUTH_DEG,
    );
  }
  if (!tle) return undefined;
  const place = { ...station!, longitudeDeg: station!.longitudeDeg! };
  return tlePass(tle, place, time ? Date.parse(time) : epochMsOf(tle), link.minElevationDeg!);
}

export function geometryOf(link: LinkSettings, carrierHz: number): Geometry | undefined {
  const { elevationDeg, azimuthDeg = ANY_AZIMUTH_DEG } = link;
  if (elevationDeg !== undefined)
    return { elevationDeg: () => elevationDeg, azimuthDeg: () => azimuthDeg, highestS: 0, lowestS: 0 };
  const orbit = orbitOf(link);
  if (!orbit) return undefined;
  const lookAt = remembered((index) => orbit.look(index * ORBIT_STEP_S));
  const splineOf = (key: keyof Look): Spline => spline(ORBIT_STEP_S, (index) => lookAt(index)[key]);
  const [rangeM, sine, east, north] = (['rangeM', 'sinElevation', 'east', 'north'] as const).map(splineOf);
  const { setS, leastRangeM, startMs } = orbit;
  // The extremes for a satellite that stays up are those of a day.
  const peakOf = (height: (timeS: number) => number): number =>
    peakTimeS(height, 0, setS ?? DAY_S, (setS ?? DAY_S) / SCAN_POINTS);
  const nearestRangeM = rangeM.value(peakOf((timeS) => -rangeM.value(timeS)));
  return {
    elevationDeg: (timeS) => asinDeg(sine.value(timeS)),
    azimuthDeg: (timeS) =>
      clockwiseDeg(0, Math.atan2(east.value(timeS), north.value(timeS)) / RADIANS_PER_DEGREE),
    highestS: peakOf(sine.value),
    lowestS: peakOf((timeS) => -sine.value(timeS)),
    pass: {
      setS,
      leastRangeM,
      startMs,
      rangeM,
      nearestRangeM,
      rangeLossDb: (timeS) =>
        link.rangeLoss === false ? 0 : 20 * Math.log10(rangeM.value(timeS) / nearestRangeM),
      dopplerHz: (timeS) => (link.doppler === false ? 0 : (-carrierHz * rangeM.slope(timeS)) / LIGHT_M_PER_S),
    },
  };
}

/** A pass's Doppler is greatest at its ends. */
export function greatestDopplerHz({ dopplerHz, setS = 0 }: Pass): number {
  return Math.max(Math.abs(dopplerHz(0)), Math.abs(dopplerHz(setS)));
}
