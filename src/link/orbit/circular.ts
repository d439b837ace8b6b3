// A circular orbit over a round Earth that does not turn. The angle γ between station and satellite, seen
// from the Earth's centre, follows cos γ = cos γ₀·cos ω(t − t₀), so the same pass returns every orbit.
import { cosDeg, RADIANS_PER_DEGREE, sinDeg } from '../angles.js';
import { EARTH_RADIUS_M, type Orbit } from './orbit.js';

const EARTH_GM_M3_PER_S2 = 3.986004418e14;

/** A pass that rises through `minElevationDeg` at time 0, and moves clockwise through `peakAzimuthDeg`. */
export function circularPass(
  heightKm: number,
  maxElevationDeg: number,
  minElevationDeg: number,
  peakAzimuthDeg: number,
): Orbit {
  const radiusM = EARTH_RADIUS_M + 1000 * heightKm;
  const radiansPerS = Math.sqrt(EARTH_GM_M3_PER_S2 / radiusM ** 3);
  const cosAngleAt = (elevationDeg: number): number =>
    Math.cos(
      Math.acos((EARTH_RADIUS_M / radiusM) * cosDeg(elevationDeg)) - elevationDeg * RADIANS_PER_DEGREE,
    );
  const cosNearest = cosAngleAt(maxElevationDeg);
  const culminationS = Math.acos(cosAngleAt(minElevationDeg) / cosNearest) / radiansPerS;
  const sinNearest = Math.sqrt(1 - cosNearest ** 2);
  const [peakEast, peakNorth] = [sinDeg(peakAzimuthDeg), cosDeg(peakAzimuthDeg)];
  const look: Orbit['look'] = (timeS) => {
    const angle = radiansPerS * (timeS - culminationS);
    const upM = radiusM * cosNearest * Math.cos(angle);
    const rangeM = Math.sqrt(radiusM ** 2 + EARTH_RADIUS_M ** 2 - 2 * EARTH_RADIUS_M * upM);
    const across = (radiusM * sinNearest * Math.cos(angle)) / rangeM;
    const along = (radiusM * Math.sin(angle)) / rangeM;
    return {
      rangeM,
      sinElevation: (upM - EARTH_RADIUS_M) / rangeM,
      east: across * peakEast + along * peakNorth,
      north: across * peakNorth - along * peakEast,
    };
  };
  return { look, setS: 2 * culminationS, leastRangeM: look(culminationS).rangeM };
}
