// ITU-R P.618-14: the twinkling of the level that turbulence in the troposphere causes.
import { sinDeg } from '../angles.js';

export interface ScintillationSite {
  nWet: number;
  dishDiameterM: number;
  dishEfficiency: number;
}

const TURBULENCE_HEIGHT_M = 1000;
/** From here up a dish averages all of it away. */
const LARGEST_APERTURE_RATIO = 10;

/** The standard deviation of the level, from 5° up. */
export function scintillationStdDb(
  site: ScintillationSite,
  frequencyGhz: number,
  elevationDeg: number,
): number {
  const sine = sinDeg(elevationDeg);
  const pathM = (2 * TURBULENCE_HEIGHT_M) / (Math.sqrt(sine ** 2 + 2.35e-4) + sine);
  const x = (1.22 * site.dishEfficiency * site.dishDiameterM ** 2 * frequencyGhz) / pathM;
  if (x > LARGEST_APERTURE_RATIO) return 0;
  const averaging =
    3.86 * (x ** 2 + 1) ** (11 / 12) * Math.sin((11 / 6) * Math.atan2(1, x)) - 7.08 * x ** (5 / 6);
  const referenceDb = 3.6e-3 + 1e-4 * site.nWet;
  return (referenceDb * frequencyGhz ** (7 / 12) * Math.sqrt(Math.max(averaging, 0))) / sine ** 1.2;
}

/** The fade that is exceeded `percent` of the time, in standard deviations, for 0.01 to 50 %. */
export function scintillationFadeFactor(percent: number): number {
  const u = Math.log10(percent);
  return -0.061 * u ** 3 + 0.072 * u ** 2 - 1.71 * u + 3;
}
