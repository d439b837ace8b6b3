// What the channel, `check`, `plot` and `soak` ask of a station's faults. None of it makes a sample.
import type { LinkSettings } from '../../scenario/link-schema.js';
import type { Scenario } from '../../scenario/schema.js';
import { fromDb } from '../../scenario/units.js';
import type { TimeFunction } from '../curves.js';
import { type Geometry, geometryOf } from '../geometry.js';
import type { Antenna } from './fault.js';
import { faultsIn } from './list.js';

export interface ActiveStationFault {
  /** Such as `skyline`. */
  name: string;
  words: string;
  /** The factor on the signal's amplitude. */
  gain: TimeFunction;
  peakGain: number;
}

export interface StationSpan {
  name: string;
  fromS: number;
  toS: number;
}

/** A fault counts as active while it costs more than this. */
const ACTIVE_LOSS_DB = 1;
const SCAN_STEP_S = 0.25;
/** A satellite that is this far below the horizon is still below it after `HIDDEN_STEP_S`. */
const [HIDDEN_DEG, HIDDEN_STEP_S] = [-5, 20];

export function faultsAlong(link: LinkSettings, carrierHz: number, geometry: Geometry): ActiveStationFault[] {
  const { station, polarisation = 'circular' } = link;
  if (!station) return [];
  const { elevationDeg, azimuthDeg, lowestS, highestS } = geometry;
  const antenna: Antenna = {
    carrierHz,
    diameterM: station.dishDiameterM,
    polarisation,
    elevationDeg,
    azimuthDeg,
    lowestDeg: elevationDeg(lowestS),
    highestDeg: elevationDeg(highestS),
  };
  return faultsIn(station).map(({ fault, settings }) => ({
    name: fault.label,
    words: fault.describe(settings, antenna),
    gain: fault.gain(settings, antenna),
    peakGain: fault.peakGain?.(settings, antenna) ?? 1,
  }));
}

type Linked = Pick<Scenario, 'link' | 'carrier'>;

function survey({ link, carrier = 0 }: Linked): { faults: ActiveStationFault[]; geometry?: Geometry } {
  const geometry = link?.station && faultsIn(link.station).length > 0 ? geometryOf(link, carrier) : undefined;
  return { faults: geometry ? faultsAlong(link!, carrier, geometry) : [], geometry };
}

/** Each fault's own curve. The link's `amplitude` has them all in it already. */
export const stationFaults = (scenario: Linked): ActiveStationFault[] => survey(scenario).faults;

/** The instant at which `holds` changes between two times, to a millisecond. */
function edgeS(holds: (timeS: number) => boolean, beforeS: number, afterS: number): number {
  const after = holds(afterS);
  while (afterS - beforeS > 1e-3) {
    const middleS = (beforeS + afterS) / 2;
    if (holds(middleS) === after) afterS = middleS;
    else beforeS = middleS;
  }
  return afterS;
}

/** When each fault costs a risen satellite over 1 dB, in order of beginning. `toS` is finite. */
export function stationSpans(scenario: Linked, fromS: number, toS: number): StationSpan[] {
  const { faults, geometry } = survey(scenario);
  if (!geometry) return [];
  const { elevationDeg, pass } = geometry;
  const stepS = (timeS: number): number =>
    !pass
      ? Infinity
      : pass.setS === undefined || elevationDeg(timeS) < HIDDEN_DEG
        ? HIDDEN_STEP_S
        : SCAN_STEP_S;
  const least = fromDb(-ACTIVE_LOSS_DB / 2);
  const spans: StationSpan[] = [];
  for (const { name, gain } of faults) {
    const isActive = (timeS: number): boolean => elevationDeg(timeS) >= 0 && gain(timeS) < least;
    let sinceS = isActive(fromS) ? fromS : undefined;
    for (let timeS = fromS; timeS < toS;) {
      const nextS = Math.min(timeS + stepS(timeS), toS);
      if (isActive(nextS) !== (sinceS !== undefined)) {
        const atS = edgeS(isActive, timeS, nextS);
        if (sinceS !== undefined) spans.push({ name, fromS: sinceS, toS: atS });
        sinceS = sinceS === undefined ? atS : undefined;
      }
      timeS = nextS;
    }
    if (sinceS !== undefined && sinceS < toS) spans.push({ name, fromS: sinceS, toS });
  }
  return spans.sort((a, b) => a.fromS - b.fromS);
}
