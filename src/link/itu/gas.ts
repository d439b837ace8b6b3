// Oxygen and water vapour above a station at sea level, from 1 to 10 GHz. The oxygen term and the 22 GHz line
// are those of ITU-R P.676-10 Annex 2; the continuum and the two heights are a fit to ray tracing by P.676-13.
import { cosDeg, EFFECTIVE_EARTH_RADIUS_KM, sinDeg } from '../angles.js';

const OXYGEN_HEIGHT_KM = 5.2;
const VAPOUR_HEIGHT_KM = 1.7;

/** The path through an exponential layer: height / sin(elevation) above 10°, and finite at the horizon. */
function pathKm(heightKm: number, elevationDeg: number): number {
  const sine = sinDeg(elevationDeg);
  const curvature = (5.51 * heightKm * cosDeg(elevationDeg) ** 2) / EFFECTIVE_EARTH_RADIUS_KM;
  return heightKm / (0.661 * sine + 0.339 * Math.sqrt(sine ** 2 + curvature));
}

/** The loss in dB against elevation. The formula has no value from 54 GHz up. */
export function gasLoss(frequencyGhz: number, vapourGM3: number): (elevationDeg: number) => number {
  const f = frequencyGhz;
  const oxygenDbPerKm = 1e-3 * f ** 2 * (7.2 / (f ** 2 + 0.34) + 0.62 / ((54 - f) ** 1.16 + 0.83));
  const width = 0.955 + 0.006 * vapourGM3;
  const line = (3.98 * width * (1 + ((f - 22) / (f + 22)) ** 2)) / ((f - 22.235) ** 2 + 9.42 * width ** 2);
  const vapourDbPerKm = 1e-4 * vapourGM3 * f ** 2 * (line + 0.042 + 0.00132 * vapourGM3);
  return (elevationDeg) =>
    oxygenDbPerKm * pathKm(OXYGEN_HEIGHT_KM, elevationDeg) +
    vapourDbPerKm * pathKm(VAPOUR_HEIGHT_KM, elevationDeg);
}
