import type { z } from 'zod';
import type { StationFault } from './fault.js';
import { ground } from './ground.js';
import { pointingErrorDeg } from './pointing.js';
import { rotator } from './rotator.js';
import { skyline } from './skyline.js';

/** By their keys in `link.station`. */
const STATION_FAULTS = { skyline, pointingErrorDeg, rotator, ground };

type Faults = typeof STATION_FAULTS;
export type StationFaultKey = keyof Faults;

export const stationFaultFields = Object.fromEntries(
  Object.entries(STATION_FAULTS).map(([key, { schema }]) => [
    key,
    schema.optional().describe(schema.description!),
  ]),
) as { [Key in StationFaultKey]: z.ZodOptional<Faults[Key]['schema']> };

/** The faults that a station has, each with its settings. */
export function faultsIn(
  station: Partial<Record<StationFaultKey, unknown>>,
): { key: StationFaultKey; fault: StationFault<unknown>; settings: unknown }[] {
  return (Object.keys(STATION_FAULTS) as StationFaultKey[])
    .filter((key) => station[key] !== undefined)
    .map((key) => ({ key, fault: STATION_FAULTS[key], settings: station[key] }));
}
