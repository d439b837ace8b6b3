// A pass from a TLE or an OMM, by SGP4. A Date resolves 1 ms and a Julian date 40 µs, which are 7 m and
// 0.3 m of orbit, so time goes to SGP4 as minutes since the epoch, and the Earth turns at a steady rate.
import { DAY_S } from '../../scenario/units.js';
import {
  ecfToLookAngles,
  eciToEcf,
  gstime,
  json2satrec,
  type OMMJsonObject,
  sgp4,
  twoline2satrec,
  type SatRec,
} from 'satellite.js';
import { FadecastError } from '../../errors.js';
import { isOmm, ommEpoch, readOmms } from '../../scenario/omm.js';
import { asinDeg, RADIANS_PER_DEGREE, sinDeg } from '../angles.js';
import { EARTH_RADIUS_M, type Look, type Orbit } from './orbit.js';

export interface Place {
  latitudeDeg: number;
  longitudeDeg: number;
  altitudeKm: number;
}

const PASS_SEARCH_DAYS = 7;

const SEARCH_STEP_S = 20;
const JULIAN_DATE_OF_1970 = 2_440_587.5;
const EARTH_RADIANS_PER_S = 7.2921158553e-5;
/** How far short-period terms and the station's altitude can bring a satellite inside its mean perigee. */
const PERIGEE_MARGIN_M = 20_000;

function elementsOf(lines: readonly string[]): SatRec {
  if (!isOmm(lines)) return twoline2satrec(lines.at(-2)!, lines.at(-1)!);
  const [omm] = readOmms(lines);
  // SGP4 makes no use of these three.
  const unused = { NORAD_CAT_ID: 0, MEAN_MOTION_DOT: 0, MEAN_MOTION_DDOT: 0 };
  return json2satrec({ ...omm, ...unused, EPOCH: ommEpoch(omm) } as OMMJsonObject);
}

export function epochMsOf(lines: readonly string[]): number {
  return (elementsOf(lines).jdsatepoch - JULIAN_DATE_OF_1970) * DAY_S * 1000;
}

export const formatUtc = (ms: number): string => `${new Date(ms).toISOString().slice(0, 19)}Z`;

/** The look at a number of seconds after `originMs`. */
function lookFrom(lines: readonly string[], place: Place, originMs: number): (timeS: number) => Look {
  const elements = elementsOf(lines);
  const epochMs = epochMsOf(lines);
  const siderealAngle = gstime(JULIAN_DATE_OF_1970 + originMs / 1000 / DAY_S);
  const station = {
    latitude: place.latitudeDeg * RADIANS_PER_DEGREE,
    longitude: place.longitudeDeg * RADIANS_PER_DEGREE,
    height: place.altitudeKm,
  };
  return (timeS) => {
    const position = sgp4(elements, ((originMs - epochMs) / 1000 + timeS) / 60)?.position;
    if (!position || !Number.isFinite(position.x)) {
      throw new FadecastError(
        'BAD_TLE',
        `link.tle gives no orbit at ${formatUtc(originMs + 1000 * timeS)}: by its elements the satellite has ` +
          `decayed or cannot fly. Its epoch is ${formatUtc(epochMs)}; use a TLE from near the time of the run.`,
      );
    }
    const angles = ecfToLookAngles(station, eciToEcf(position, siderealAngle + EARTH_RADIANS_PER_S * timeS));
    return {
      rangeM: 1000 * angles.rangeSat,
      sinElevation: Math.sin(angles.elevation),
      east: Math.cos(angles.elevation) * Math.sin(angles.azimuth),
      north: Math.cos(angles.elevation) * Math.cos(angles.azimuth),
    };
  };
}

/** The first time after `fromS` at which `holds`, to a millisecond. */
function firstTimeS(holds: (timeS: number) => boolean, fromS: number): number | undefined {
  for (
    let afterS = fromS + SEARCH_STEP_S;
    afterS < fromS + PASS_SEARCH_DAYS * DAY_S;
    afterS += SEARCH_STEP_S
  ) {
    if (!holds(afterS)) continue;
    for (let beforeS = afterS - SEARCH_STEP_S; afterS - beforeS > 1e-3;) {
      const middleS = (beforeS + afterS) / 2;
      if (holds(middleS)) afterS = middleS;
      else beforeS = middleS;
    }
    return afterS;
  }
  return undefined;
}

/** Time 0 is `timeMs` if the satellite is then above `minElevationDeg`, and otherwise its next rise. */
export function tlePass(
  lines: readonly string[],
  place: Place,
  timeMs: number,
  minElevationDeg: number,
): Orbit {
  const look = lookFrom(lines, place, timeMs);
  let highestSine = -1;
  const isUp = (timeS: number): boolean => {
    const { sinElevation } = look(timeS);
    highestSine = Math.max(highestSine, sinElevation);
    return sinElevation >= sinDeg(minElevationDeg);
  };
  const riseS = isUp(0) ? 0 : firstTimeS(isUp, 0);
  if (riseS === undefined) {
    throw new FadecastError(
      'NEVER_RISES',
      `The satellite in link.tle never rises above ${minElevationDeg}° at latitude ${place.latitudeDeg}°, ` +
        `longitude ${place.longitudeDeg}° in the ${PASS_SEARCH_DAYS} days from ${formatUtc(timeMs)}: its highest ` +
        `elevation is ${asinDeg(highestSine).toFixed(1)}°. Check link.station (north ` +
        `and east are positive), or lower link.minElevationDeg.`,
    );
  }
  const setS = firstTimeS((timeS) => !isUp(timeS), riseS);
  return {
    look: (timeS) => look(riseS + timeS),
    setS: setS === undefined ? undefined : setS - riseS,
    leastRangeM: EARTH_RADIUS_M * elementsOf(lines).altp - PERIGEE_MARGIN_M,
    startMs: timeMs + 1000 * riseS,
  };
}
