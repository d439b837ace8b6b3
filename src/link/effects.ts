// A scenario's link as functions of time. In dB, with positive a fade:
//   loss = range + gas + cloud + rain + measured attenuation + scintillation
import type { Reporter } from '../errors.js';
import type { LinkEffects } from '../fading/link-effects.js';
import type { Scenario, StateSettings } from '../scenario/schema.js';
import { hasOwnRain } from '../scenario/states.js';
import { fromDb } from '../scenario/units.js';
import { absorptionDb, type Atmosphere, atmosphereOf, totalDb } from './atmosphere.js';
import { polyline } from './curves.js';
import { type Geometry, geometryOf } from './geometry.js';
import { rainSeries } from './itu/rain-series.js';
import { scintillationDb, scintillationProcess } from './itu/scintillation-process.js';
import { LIGHT_M_PER_S } from './orbit/orbit.js';
import { warnOfPass, warnOfRanges } from './warnings.js';

type Curve = (timeS: number) => number;

interface Sky {
  lossDb(state: StateSettings): Curve;
  noiseRise(state: StateSettings): Curve | undefined;
}

/** The signal dies away between the horizon and this far below it. */
const HORIZON_WIDTH_DEG = 1;
const HEADROOM_DEVIATIONS = 3;
/** No low orbit brings a satellite back sooner after it sets. */
const SHORTEST_REVISIT_S = 3600;

function horizonFactor(elevationDeg: number): number {
  const u = Math.min(Math.max(1 + elevationDeg / HORIZON_WIDTH_DEG, 0), 1);
  return u * u * (3 - 2 * u);
}

function measuredCurve({ weather: { measured } }: Scenario, quantity: string): Curve | undefined {
  return measured?.quantity === quantity ? polyline(measured.timesS, measured.values) : undefined;
}

function skyOf(scenario: Scenario, geometry: Geometry, atmosphere: Atmosphere): Sky {
  const measuredMmH = measuredCurve(scenario, 'rainRateMmH');
  const measuredDb = measuredCurve(scenario, 'attenuationDb');
  const twinkle = scenario.link!.scintillation === false ? undefined : scintillationProcess(scenario.seed);
  const elevationDeg: Curve = (timeS) => Math.max(geometry.elevationDeg(timeS), 0);
  const wetPercent = atmosphere.wetPercent(elevationDeg(geometry.highestS));

  /** P.618 has small steps in elevation, at 5° and 25°. On a pass, each is spread over a second. */
  function along(valueAt: (elevationDeg: number, timeS: number) => number): Curve {
    if (!geometry.pass) return (timeS) => valueAt(elevationDeg(0), timeS);
    return (timeS) => {
      const second = Math.floor(timeS);
      const before = valueAt(elevationDeg(second), timeS);
      return before + (valueAt(elevationDeg(second + 1), timeS) - before) * (timeS - second);
    };
  }

  /** The part of a state's loss that changes at one elevation too. It all counts as rain. */
  function movingRainDb(state: StateSettings): (elevationDeg: number, timeS: number) => number {
    const { rain } = atmosphere;
    const seriesDb =
      state.rainSeries && rainSeries(state.rainSeries, { rain, wetPercent, elevationDeg }, scenario.seed);
    const rateMmH = hasOwnRain(state) ? undefined : measuredMmH;
    return (degrees, timeS) =>
      (seriesDb?.(timeS) ?? 0) +
      (measuredDb?.(timeS) ?? 0) +
      rain.lossAtRateDb(rateMmH?.(timeS) ?? 0, degrees);
  }

  return {
    lossDb(state) {
      const movingDb = movingRainDb(state);
      return along((degrees, timeS) => {
        const steady = atmosphere.steadyLosses(state, degrees);
        const rainDb = movingDb(degrees, timeS);
        // A yearly figure has its scintillation in it already.
        if (!twinkle || state.exceededPercent !== undefined) return totalDb(steady) + rainDb;
        const stdDb = atmosphere.scintillationStdDb(degrees);
        return totalDb(steady) + rainDb + scintillationDb(twinkle(timeS), stdDb, steady.rainDb + rainDb);
      });
    },
    noiseRise(state) {
      if (scenario.link!.skyNoise === false) return undefined;
      const movingDb = movingRainDb(state);
      return along((degrees, timeS) =>
        atmosphere.noiseRise(
          absorptionDb(atmosphere.steadyLosses(state, degrees)) + movingDb(degrees, timeS),
        ),
      );
    },
  };
}

/** How far above its unfaded level the signal is likely to rise. */
function headroomDb(scenario: Scenario, geometry?: Geometry, atmosphere?: Atmosphere): number {
  const { measured } = scenario.weather;
  const measuredDb = -(measured?.values ?? []).reduce((least, value) => Math.min(least, value), 0);
  if (!geometry) return measuredDb;
  const { pass, highestS, lowestS, elevationDeg } = geometry;
  const twinkleDb = (timeS: number): number =>
    HEADROOM_DEVIATIONS * (atmosphere?.scintillationStdDb(elevationDeg(timeS)) ?? 0) -
    (pass?.rangeLossDb(timeS) ?? 0);
  const seesLaterPasses =
    pass?.setS !== undefined && (scenario.duration ?? 0) > pass.setS + SHORTEST_REVISIT_S;
  const nearerDb =
    seesLaterPasses && scenario.link!.rangeLoss !== false
      ? 20 * Math.log10(pass.nearestRangeM / pass.leastRangeM)
      : 0;
  return measuredDb + Math.max(nearerDb, 0) + Math.max(twinkleDb(highestS), twinkleDb(lowestS), 0);
}

/** Undefined for a scenario whose link does nothing to the channel. */
export function createLinkEffects(scenario: Scenario, reporter: Reporter): LinkEffects | undefined {
  const { link = {}, carrier = 0 } = scenario;
  const geometry = geometryOf(link, carrier);
  const measuredDb = measuredCurve(scenario, 'attenuationDb');
  if (!geometry && !measuredDb) return undefined;
  const atmosphere = geometry && atmosphereOf(link, carrier, geometry.elevationDeg(geometry.highestS));
  const sky = atmosphere && skyOf(scenario, geometry, atmosphere);
  const pass = geometry?.pass;
  if (pass) warnOfPass(scenario, pass, reporter);
  if (atmosphere) warnOfRanges(scenario, Object.values(scenario.states), geometry, atmosphere, reporter);
  const firstRangeM = pass?.rangeM.value(0) ?? 0;

  return {
    amplitude(state) {
      const lossDb = sky?.lossDb(state) ?? measuredDb;
      if (!pass) return lossDb && ((timeS) => fromDb(-lossDb(timeS) / 2));
      return (timeS) =>
        horizonFactor(geometry.elevationDeg(timeS)) *
        fromDb(-(pass.rangeLossDb(timeS) + (lossDb?.(timeS) ?? 0)) / 2);
    },
    noiseRise: (state) => sky?.noiseRise(state),
    amplitudeBound: fromDb(headroomDb(scenario, geometry, atmosphere) / 2),
    ...(pass &&
      link.doppler !== false && {
        delayS: (timeS) => (pass.rangeM.value(timeS) - firstRangeM) / LIGHT_M_PER_S,
      }),
    endS: pass?.setS,
    geometry: (timeS) =>
      geometry && { elevationDeg: geometry.elevationDeg(timeS), dopplerHz: pass?.dopplerHz(timeS) ?? 0 },
  };
}
