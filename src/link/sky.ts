// The atmosphere's loss and noise in one state of the weather, against time.
import type { Scenario, StateSettings } from '../scenario/schema.js';
import { hasOwnRain } from '../scenario/states.js';
import { absorptionDb, type Atmosphere, totalDb } from './atmosphere.js';
import { polyline, recalling, remembered, type TimeFunction } from './curves.js';
import type { Geometry } from './geometry.js';
import { rainSeries } from './itu/rain-series.js';
import { scintillationDb, scintillationProcess, skewed } from './itu/scintillation-process.js';

export interface Sky {
  lossDb(state: StateSettings): TimeFunction;
  noiseRise(state: StateSettings): TimeFunction | undefined;
}

/** What changes with nothing but the elevation. It is costly, so it is worked out once a second. */
interface Slant {
  elevationDeg: number;
  totalDb: number;
  absorptionDb: number;
  rainDb: number;
  scintillationStdDb: number;
}

export function measuredSeries(
  { weather: { measured } }: Scenario,
  quantity: string,
): TimeFunction | undefined {
  return measured?.quantity === quantity ? polyline(measured.timesS, measured.values) : undefined;
}

export function skyOf(scenario: Scenario, geometry: Geometry, atmosphere: Atmosphere): Sky {
  const measuredMmH = measuredSeries(scenario, 'rainRateMmH');
  const measuredDb = measuredSeries(scenario, 'attenuationDb');
  const unit = scenario.link!.scintillation === false ? undefined : scintillationProcess(scenario.seed);
  const twinkle = unit && recalling((timeS) => skewed(unit(timeS)));
  const elevationDeg: TimeFunction = (timeS) => Math.max(geometry.elevationDeg(timeS), 0);
  const wetPercent = atmosphere.wetPercent(elevationDeg(geometry.highestS));

  function slantOf(state: StateSettings, degrees: number): Slant {
    const steady = atmosphere.steadyLosses(state, degrees);
    return {
      elevationDeg: degrees,
      totalDb: totalDb(steady),
      absorptionDb: absorptionDb(steady),
      rainDb: steady.rainDb,
      scintillationStdDb: atmosphere.scintillationStdDb(degrees),
    };
  }

  /** P.618 has small steps in elevation, at 5° and 25°. On a pass, each is spread over a second. */
  function along(state: StateSettings, valueAt: (slant: Slant, timeS: number) => number): TimeFunction {
    const slantAt = remembered((second) => slantOf(state, elevationDeg(second)), 4);
    if (!geometry.pass) return (timeS) => valueAt(slantAt(0), timeS);
    return (timeS) => {
      const second = Math.floor(timeS);
      const before = valueAt(slantAt(second), timeS);
      return before + (valueAt(slantAt(second + 1), timeS) - before) * (timeS - second);
    };
  }

  /** The part of a state's loss that changes at one elevation too. It all counts as rain. Absent, there is none. */
  function movingRainDb(state: StateSettings): ((slant: Slant, timeS: number) => number) | undefined {
    const { rain } = atmosphere;
    const seriesDb =
      state.rainSeries && rainSeries(state.rainSeries, { rain, wetPercent, elevationDeg }, scenario.seed);
    const rateMmH = hasOwnRain(state) ? undefined : measuredMmH;
    if (!seriesDb && !measuredDb && !rateMmH) return undefined;
    return (slant, timeS) =>
      (seriesDb?.(timeS) ?? 0) +
      (measuredDb?.(timeS) ?? 0) +
      (rateMmH ? rain.lossAtRateDb(rateMmH(timeS), slant.elevationDeg) : 0);
  }

  return {
    lossDb(state) {
      const movingDb = movingRainDb(state);
      // A yearly figure has its scintillation in it already.
      const stirred = state.exceededPercent === undefined ? twinkle : undefined;
      return along(state, (slant, timeS) => {
        const rainDb = movingDb?.(slant, timeS) ?? 0;
        if (!stirred) return slant.totalDb + rainDb;
        return (
          slant.totalDb +
          rainDb +
          scintillationDb(stirred(timeS), slant.scintillationStdDb, slant.rainDb + rainDb)
        );
      });
    },
    noiseRise(state) {
      if (scenario.link!.skyNoise === false) return undefined;
      const movingDb = movingRainDb(state);
      if (movingDb) {
        return recalling(
          along(state, (slant, timeS) => atmosphere.noiseRise(slant.absorptionDb + movingDb(slant, timeS))),
        );
      }
      const steadyRise = recalling(atmosphere.noiseRise);
      return along(state, (slant) => steadyRise(slant.absorptionDb));
    },
  };
}
