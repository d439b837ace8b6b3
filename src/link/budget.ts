// A link's losses as figures, from the same functions that fade its samples.
import type { Reporter } from '../errors.js';
import { pathsOf } from '../fading/state-model.js';
import { envelopeLaw } from '../fading/theory/envelope.js';
import { statesInUse } from '../scenario/resolve-weather.js';
import type { Scenario, StateSettings } from '../scenario/schema.js';
import { hasOwnRain } from '../scenario/states.js';
import { toDb } from '../scenario/units.js';
import { absorptionDb, atmosphereOf, type Losses, totalDb } from './atmosphere.js';
import { geometryOf, greatestDopplerHz } from './geometry.js';
import { warnOfRanges } from './warnings.js';

export interface BudgetLine extends Losses {
  elevationDeg: number;
  /** Against the nearest point of a pass. */
  rangeDb: number;
  /** What the state's fading model takes from the mean power. */
  modelDb: number;
  totalDb: number;
  /** What the sky adds to the noise. Signal over noise falls by this and the total together. */
  noiseRiseDb: number;
}

/** The line at the top is the one exceeded `percent` of the year, at the highest elevation. */
export interface Budget extends BudgetLine {
  carrierHz: number;
  percent: number;
  scintillationStdDb: number;
  pass?: {
    startTime?: string;
    durationS?: number;
    highestAtS: number;
    maxDopplerHz: number;
    lowest: BudgetLine;
  };
  /** Each state in use, at the highest elevation. `varies` marks one with a series on top of these figures. */
  states: (BudgetLine & { state: string; varies: boolean })[];
}

/** The scenario must have a station. */
export function linkBudget(scenario: Scenario, percent: number, reporter: Reporter): Budget {
  const [link, carrierHz] = [scenario.link!, scenario.carrier!];
  const geometry = geometryOf(link, carrierHz)!;
  const { pass, highestS, lowestS } = geometry;
  const highestDeg = geometry.elevationDeg(highestS);
  const atmosphere = atmosphereOf(link, carrierHz, highestDeg)!;
  const yearly: StateSettings = { model: 'none', exceededPercent: percent };
  warnOfRanges(scenario, [yearly, ...Object.values(scenario.states)], geometry, atmosphere, reporter);

  function lineOf(state: StateSettings, timeS: number): BudgetLine {
    const elevationDeg = Math.max(geometry.elevationDeg(timeS), 0);
    const losses = atmosphere.steadyLosses(state, elevationDeg);
    const rangeDb = Math.max(pass?.rangeLossDb(timeS) ?? 0, 0);
    const modelDb = toDb(1 / pathsOf(state).reduce((sum, path) => sum + envelopeLaw(path).meanPower, 0));
    const noiseRiseDb = toDb(atmosphere.noiseRise(absorptionDb(losses)));
    return {
      elevationDeg,
      ...losses,
      rangeDb,
      modelDb,
      totalDb: totalDb(losses) + rangeDb + modelDb,
      noiseRiseDb,
    };
  }

  const measured = scenario.weather.measured?.quantity;
  return {
    carrierHz,
    percent,
    ...lineOf(yearly, highestS),
    scintillationStdDb: atmosphere.scintillationStdDb(highestDeg),
    pass: pass && {
      startTime: pass.startMs === undefined ? undefined : new Date(pass.startMs).toJSON(),
      durationS: pass.setS,
      highestAtS: highestS,
      maxDopplerHz: greatestDopplerHz(pass),
      lowest: lineOf(yearly, lowestS),
    },
    states: statesInUse(scenario).map((state) => {
      const settings = scenario.states[state];
      const followsFile = measured === 'attenuationDb' || (measured !== undefined && !hasOwnRain(settings));
      return {
        state,
        ...lineOf(settings, highestS),
        varies: followsFile || settings.rainSeries !== undefined,
      };
    }),
  };
}
