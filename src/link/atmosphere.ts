// The troposphere above one station at one carrier, against elevation.
import type { LinkSettings, Station } from '../scenario/link-schema.js';
import type { StatePatch } from '../scenario/state-schema.js';
import { cloudCoefficient, cloudLossDb } from './itu/cloud.js';
import { gasLoss } from './itu/gas.js';
import { humidityOf } from './itu/humidity.js';
import { rainPath, type RainPath, wetPathPercent } from './itu/rain.js';
import { scintillationFadeFactor, scintillationStdDb } from './itu/scintillation.js';
import { skyTemperatureK } from './itu/sky-noise.js';
import { heldTo, RANGES } from './ranges.js';

export interface Losses {
  rainDb: number;
  cloudDb: number;
  gasDb: number;
  /** The fade exceeded some share of the time. Scintillation that moves is not in here. */
  scintillationDb: number;
}

export interface Atmosphere {
  rain: RainPath;
  /** The part of a state's loss that changes with nothing but the elevation. */
  steadyLosses(state: StatePatch, elevationDeg: number): Losses;
  scintillationStdDb(elevationDeg: number): number;
  /** How much of the year it rains somewhere on the path. */
  wetPercent(elevationDeg: number): number;
  /** The noise power over that of a clear sky at the link's highest elevation. */
  noiseRise(absorptionDb: number): number;
}

const TILTS_DEG = { horizontal: 0, circular: 45, vertical: 90 };
/** The oxygen term has no value above this. */
const GAS_LIMIT_GHZ = 54;

/** P.618's total of yearly figures. With no scintillation it is their sum. */
export function totalDb({ rainDb, cloudDb, gasDb, scintillationDb }: Losses): number {
  return gasDb + Math.hypot(rainDb + cloudDb, scintillationDb);
}

export const absorptionDb = ({ rainDb, cloudDb, gasDb }: Losses): number => rainDb + cloudDb + gasDb;

function moistureOf({ air, nWet, waterVapourGM3 }: Station): { nWet: number; waterVapourGM3: number } {
  const humidity = air && humidityOf(air.temperatureC, air.humidityPercent, air.pressureHpa);
  return { nWet: nWet ?? humidity!.nWet, waterVapourGM3: waterVapourGM3 ?? humidity!.waterVapourGM3 };
}

export function atmosphereOf(
  link: LinkSettings,
  carrierHz: number,
  highestDeg: number,
): Atmosphere | undefined {
  const { station, polarisation = 'circular' } = link;
  if (!station) return undefined;
  const carrierGhz = carrierHz / 1e9;
  const site = { ...station, ...moistureOf(station) };
  const rain = rainPath(site, heldTo(RANGES.rainGhz, carrierGhz), TILTS_DEG[polarisation]);
  const cloudDbPerKgM2 = cloudCoefficient(heldTo(RANGES.cloudGhz, carrierGhz));
  const gasDbAt = gasLoss(Math.min(carrierGhz, GAS_LIMIT_GHZ), site.waterVapourGM3);
  const clearSkyK = skyTemperatureK(gasDbAt(highestDeg));
  const stdDbAt = (elevationDeg: number): number =>
    link.scintillation === false
      ? 0
      : scintillationStdDb(site, carrierGhz, heldTo(RANGES.elevationDeg, elevationDeg));

  function steadyLosses(state: StatePatch, elevationDeg: number): Losses {
    const { exceededPercent: percent, rainRateMmH = 0 } = state;
    const { cloudWaterKgM2 = percent === undefined ? 0 : site.cloudWaterKgM2 } = state;
    const cloudDb = cloudLossDb(cloudDbPerKgM2, cloudWaterKgM2, heldTo(RANGES.elevationDeg, elevationDeg));
    const gasDb = gasDbAt(elevationDeg);
    if (percent === undefined) {
      return { rainDb: rain.lossAtRateDb(rainRateMmH, elevationDeg), cloudDb, gasDb, scintillationDb: 0 };
    }
    const isDry = percent > RANGES.rainPercent.max;
    const rainDb = isDry ? 0 : rain.lossExceededDb(heldTo(RANGES.rainPercent, percent), elevationDeg);
    const scintillationDb = stdDbAt(elevationDeg) * Math.max(scintillationFadeFactor(percent), 0);
    return { rainDb, cloudDb, gasDb, scintillationDb };
  }

  return {
    rain,
    steadyLosses,
    scintillationStdDb: stdDbAt,
    wetPercent: (elevationDeg) =>
      wetPathPercent(site.rainProbabilityPercent, rain.groundLengthKm(elevationDeg)),
    noiseRise: (lossDb) =>
      link.skyNoise === false
        ? 1
        : Math.max(1 + (skyTemperatureK(lossDb) - clearSkyK) / site.systemTemperatureK, 1),
  };
}
