// A scenario's link as functions of time. In dB, with positive a fade:
//   loss = range + gas + cloud + rain + measured attenuation + scintillation + the station's faults
import type { Reporter } from '../errors.js';
import type { LinkEffects } from '../fading/link-effects.js';
import type { Scenario } from '../scenario/schema.js';
import { fromDb } from '../scenario/units.js';
import { pastEdge } from './angles.js';
import { type Atmosphere, atmosphereOf } from './atmosphere.js';
import { recalling, type TimeFunction } from './curves.js';
import { type Geometry, geometryOf } from './geometry.js';
import { LIGHT_M_PER_S } from './orbit/orbit.js';
import { measuredSeries, skyOf } from './sky.js';
import { faultsAlong } from './station/faults.js';
import { warnOfPass, warnOfRanges } from './warnings.js';

const HEADROOM_DEVIATIONS = 3;
/** No low orbit brings a satellite back sooner after it sets. */
const SHORTEST_REVISIT_S = 3600;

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
  const measuredDb = measuredSeries(scenario, 'attenuationDb');
  if (!geometry && !measuredDb) return undefined;
  const atmosphere = geometry && atmosphereOf(link, carrier, geometry.elevationDeg(geometry.highestS));
  const sky = atmosphere && skyOf(scenario, geometry, atmosphere);
  const pass = geometry?.pass;
  if (pass) warnOfPass(scenario, pass, reporter);
  if (atmosphere) warnOfRanges(scenario, Object.values(scenario.states), geometry, atmosphere, reporter);
  const firstRangeM = pass?.rangeM.value(0) ?? 0;
  const faults = geometry ? faultsAlong(link, carrier, geometry) : [];

  function amplitudeOf(lossDb: TimeFunction | undefined): TimeFunction | undefined {
    if (!pass) return lossDb && ((timeS) => fromDb(-lossDb(timeS) / 2));
    return (timeS) =>
      pastEdge(-geometry.elevationDeg(timeS)) *
      fromDb(-(pass.rangeLossDb(timeS) + (lossDb?.(timeS) ?? 0)) / 2);
  }

  return {
    amplitude(state) {
      const arriving = amplitudeOf(sky?.lossDb(state) ?? measuredDb);
      if (!arriving) return undefined;
      return recalling(
        faults.reduce(
          (before, { gain }) =>
            (timeS) =>
              before(timeS) * gain(timeS),
          arriving,
        ),
      );
    },
    noiseRise: (state) => sky?.noiseRise(state),
    amplitudeBound: faults.reduce(
      (bound, { peakGain }) => bound * peakGain,
      fromDb(headroomDb(scenario, geometry, atmosphere) / 2),
    ),
    ...(pass &&
      link.doppler !== false && {
        delayS: (timeS) => (pass.rangeM.value(timeS) - firstRangeM) / LIGHT_M_PER_S,
      }),
    endS: pass?.setS,
    geometry: (timeS) =>
      geometry && { elevationDeg: geometry.elevationDeg(timeS), dopplerHz: pass?.dopplerHz(timeS) ?? 0 },
  };
}
