import type { z } from 'zod';
import type { TimeFunction } from '../curves.js';

/** The station's antenna, and what it is pointed at. */
export interface Antenna {
  carrierHz: number;
  diameterM: number;
  polarisation: 'circular' | 'horizontal' | 'vertical';
  elevationDeg: TimeFunction;
  /** Clockwise from north, 0 to 360. */
  azimuthDeg: TimeFunction;
  /** The range of elevations in the run's first pass. */
  lowestDeg: number;
  highestDeg: number;
}

/**
 * A key of `link.station` that weakens the signal. To add one, write a file like skyline.ts and name it in
 * list.ts. The schema, `check`, `plot`, the output's headroom and soak's report all read it from there.
 */
export interface StationFault<Settings, Given = unknown> {
  schema: z.ZodType<Settings, Given>;
  /** Its name in reports. */
  label: string;
  /** Whether it depends on the satellite's compass direction. */
  needsAzimuth?(settings: Settings): boolean;
  describe(settings: Settings, antenna: Antenna): string;
  /** The factor on the signal's amplitude. It is continuous, and depends on nothing but the time. */
  gain(settings: Settings, antenna: Antenna): TimeFunction;
  /** The most that `gain` reaches, if that is over 1. */
  peakGain?(settings: Settings, antenna: Antenna): number;
}

/** Infers `Settings` from the schema. */
export const stationFault = <Settings, Given>(
  fault: StationFault<Settings, Given>,
): StationFault<Settings, Given> => fault;
