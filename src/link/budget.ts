// A link's losses as figures, from the same functions that fade its samples.
import type { Reporter } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { BUILT_IN_MODELS } from '../fading/models/index.js';
import { meanPowerOfTaps } from '../fading/paths.js';
import { lawsOf, meanPowerOf, meanPowerOfPaths } from '../fading/theory/laws.js';
import { LIMITS } from '../scenario/limits.js';
import { takesInput } from '../scenario/resolve-signal.js';
import { statesInUse } from '../scenario/resolve-weather.js';
import type { Scenario, StateSettings } from '../scenario/schema.js';
import { hasOwnRain } from '../scenario/states.js';
import { toDb } from '../scenario/units.js';
import { absorptionDb, atmosphereOf, type Losses, totalDb } from './atmosphere.js';
import { geometryOf, greatestDopplerHz } from './geometry.js';
import { faultsAlong } from './station/faults.js';
import { warnOfRanges } from './warnings.js';

export interface BudgetLine extends Losses {
  elevationDeg: number;
  /** Against the nearest point of a pass. */
  rangeDb: number;
  /** Pointing, the rotator, the skyline and the ground's reflection, at that moment. */
  stationDb: number;
  /** What the state's fading model takes from the mean power at the carrier. The direct paths of taps add in phase. */
  modelDb: number;
  totalDb: number;
  /** What the sky and the state add to the noise. Signal over noise falls by this and the total together. */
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
  /**
   * Each state in use, at the highest elevation. `varies` marks one with a series on top of these figures.
   * `signalModelDb` is `modelDb` for the scenario's own signal, where its width or frequency makes that differ.
   */
  states: (BudgetLine & { state: string; varies: boolean; signalModelDb?: number })[];
}

/** The raised cosine, which is the autocorrelation of random symbols in root-raised-cosine pulses. */
function raisedCosine(symbols: number, rolloff: number): number {
  const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  return (sinc(symbols) * Math.PI * (sinc(rolloff * symbols + 0.5) + sinc(rolloff * symbols - 0.5))) / 4;
}

/** What a state's taps take from a built-in source. Echoes of a wide signal add by power once they are a symbol apart. */
function signalModelDb(state: StateSettings, { source }: Scenario): number | undefined {
  const paths = lawsOf(state);
  const { symbolRate = 0, rolloff = 0, frequencyHz = 0 } = source;
  if (!paths || takesInput(source)) return undefined;
  const coherence = (lagS: number, angleRad: number): number =>
    raisedCosine(lagS * symbolRate, rolloff) * Math.cos(angleRad - 2 * Math.PI * frequencyHz * lagS);
  return lossDb(meanPowerOfPaths(paths, coherence));
}

/** Taps that cancel, and a blocked beam, have no finite loss, and JSON has no infinity. */
const lossDb = (power: number): number => Math.min(LIMITS.decibels, toDb(1 / power));

/** The scenario must have a station. */
export function linkBudget(
  scenario: Scenario,
  percent: number,
  reporter: Reporter,
  models: ModelSet = BUILT_IN_MODELS,
): Budget {
  const [link, carrierHz] = [scenario.link!, scenario.carrier!];
  const geometry = geometryOf(link, carrierHz)!;
  const { pass, highestS, lowestS } = geometry;
  const highestDeg = geometry.elevationDeg(highestS);
  const atmosphere = atmosphereOf(link, carrierHz, highestDeg)!;
  const faults = faultsAlong(link, carrierHz, geometry);
  const yearly: StateSettings = { model: 'none', exceededPercent: percent };
  warnOfRanges(scenario, [yearly, ...Object.values(scenario.states)], geometry, atmosphere, reporter);

  function lineOf(state: StateSettings, timeS: number): BudgetLine {
    const elevationDeg = Math.max(geometry.elevationDeg(timeS), 0);
    const losses = atmosphere.steadyLosses(state, elevationDeg);
    const rangeDb = Math.max(pass?.rangeLossDb(timeS) ?? 0, 0);
    const stationDb = lossDb(faults.reduce((power, { gain }) => power * gain(timeS) ** 2, 1));
    const modelDb = lossDb(meanPowerOf(state) ?? meanPowerOfTaps(state, models));
    const noiseRiseDb = toDb(atmosphere.noiseRise(absorptionDb(losses))) + (state.noiseRiseDb ?? 0);
    return {
      elevationDeg,
      ...losses,
      rangeDb,
      stationDb,
      modelDb,
      totalDb: totalDb(losses) + rangeDb + stationDb + modelDb,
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
      const line = lineOf(settings, highestS);
      const signalDb = signalModelDb(settings, scenario) ?? line.modelDb;
      return {
        state,
        ...line,
        ...(Math.abs(signalDb - line.modelDb) > 0.001 && { signalModelDb: signalDb }),
        varies: followsFile || settings.rainSeries !== undefined || !lawsOf(settings),
      };
    }),
  };
}
