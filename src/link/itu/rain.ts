// ITU-R P.618-14: rain on a slant path.
import { inverseGaussianTail } from '../../math/special.js';
import { cosDeg, EFFECTIVE_EARTH_RADIUS_KM, RADIANS_PER_DEGREE, sinDeg } from '../angles.js';
import { rainPowerLaw } from './specific-rain.js';

export interface RainClimate {
  latitudeDeg: number;
  altitudeKm: number;
  rainHeightKm: number;
  /** The rain rate that is exceeded 0.01 % of the year. */
  rainRate001MmH: number;
}

export interface RainPath {
  /** γ(R) times the effective length, which P.618 defines at R = R0.01 and this applies at any rate. */
  lossAtRateDb(rateMmH: number, elevationDeg: number): number;
  /** The loss that is exceeded `percent` of the year, for 0.001 to 5 %. */
  lossExceededDb(percent: number, elevationDeg: number): number;
  /** The part of the path that is under the rain height, projected on the ground. */
  groundLengthKm(elevationDeg: number): number;
}

export function rainPath(climate: RainClimate, frequencyGhz: number, tiltDeg: number): RainPath {
  const depthKm = Math.max(climate.rainHeightKm - climate.altitudeKm, 0);
  const tropicalDeg = Math.max(36 - Math.abs(climate.latitudeDeg), 0);
  const powerLaw = rainPowerLaw(frequencyGhz, tiltDeg);

  function groundLengthKm(elevationDeg: number): number {
    if (depthKm === 0) return 0;
    const sine = sinDeg(elevationDeg);
    const curved = elevationDeg < 5 ? Math.sqrt(sine ** 2 + (2 * depthKm) / EFFECTIVE_EARTH_RADIUS_KM) : sine;
    return ((2 * depthKm) / (curved + sine)) * cosDeg(elevationDeg);
  }

  function lossAtRateDb(rateMmH: number, elevationDeg: number): number {
    if (depthKm === 0 || rateMmH === 0) return 0;
    const { k, alpha } = powerLaw(elevationDeg);
    const dbPerKm = k * rateMmH ** alpha;
    const groundKm = groundLengthKm(elevationDeg);
    const cellKm =
      groundKm /
      (1 + 0.78 * Math.sqrt((groundKm * dbPerKm) / frequencyGhz) - 0.38 * (1 - Math.exp(-2 * groundKm)));
    const leavesBySide = Math.atan2(depthKm, cellKm) > elevationDeg * RADIANS_PER_DEGREE;
    const wetKm = leavesBySide ? cellKm / cosDeg(elevationDeg) : depthKm / sinDeg(elevationDeg);
    const steepness = 1 - Math.exp(-elevationDeg / (1 + tropicalDeg));
    const vertical = (31 * steepness * Math.sqrt(wetKm * dbPerKm)) / frequencyGhz ** 2 - 0.45;
    return (dbPerKm * wetKm) / (1 + Math.sqrt(sinDeg(elevationDeg)) * vertical);
  }

  function lossExceededDb(percent: number, elevationDeg: number): number {
    const loss001Db = lossAtRateDb(climate.rainRate001MmH, elevationDeg);
    if (loss001Db === 0) return 0;
    const sine = sinDeg(elevationDeg);
    const lowPath = elevationDeg < 25 ? 1.8 - 4.25 * sine : 0;
    const beta = percent >= 1 || tropicalDeg === 0 ? 0 : 0.005 * tropicalDeg + lowPath;
    const exponent = 0.655 + 0.033 * Math.log(percent) - 0.045 * Math.log(loss001Db);
    return loss001Db * (percent / 0.01) ** (beta * (1 - percent) * sine - exponent);
  }

  return { lossAtRateDb, lossExceededDb, groundLengthKm };
}

const SIMPSON_INTERVALS = 64;

/** How much of the year it rains somewhere on the path, given how much of it rains at the station. */
export function wetPathPercent(stationPercent: number, groundLengthKm: number): number {
  const p0 = stationPercent / 100;
  const threshold = inverseGaussianTail(p0);
  const correlation = 0.59 * Math.exp(-groundLengthKm / 31) + 0.41 * Math.exp(-groundLengthKm / 800);
  // The covariance of "it rains" at the path's two ends, as an integral over the arcsine of the correlation.
  const step = Math.asin(Math.min(correlation, 1)) / SIMPSON_INTERVALS;
  let sum = 0;
  for (let i = 0; i <= SIMPSON_INTERVALS; i++) {
    const weight = i === 0 || i === SIMPSON_INTERVALS ? 1 : 2 + 2 * (i % 2);
    sum += weight * Math.exp(-(threshold ** 2) / (1 + Math.sin(i * step)));
  }
  const covariance = (sum * step) / (6 * Math.PI);
  return 100 * (1 - (1 - p0) * (covariance / (p0 * (1 - p0))) ** p0);
}
