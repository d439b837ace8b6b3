// The keys of `link`, of a state in weather's own terms, and of measured weather.
import { z } from 'zod';
import { stationFaultFields, type StationFaultKey } from '../link/station/list.js';
import { presetFields } from '../sources/links/with-preset.js';
import {
  choice,
  complain,
  decibels,
  flag,
  isMap,
  list,
  number,
  section,
  shorthand,
  text,
  time,
} from './fields.js';
import { LIMITS } from './limits.js';
import { SITE_NAMES } from './sites.js';
import { quote } from './text.js';
import { parseUtc, tleLines } from './tle.js';

const airSchema = section({
  temperatureC: number(-40, 50, '°C').describe('The air’s mean temperature.'),
  humidityPercent: number(0, 100, '%').describe('Its mean relative humidity.'),
  pressureHpa: number(400, 1100, 'hPa').default(1013).describe('Its mean pressure.'),
});

const stationSchema = section({
  site: choice(SITE_NAMES).optional().describe('A known climate, which the other keys change.'),
  latitudeDeg: number(-90, 90, 'deg').optional().describe('North is positive.'),
  longitudeDeg: number(-180, 360, 'deg').optional().describe('East is positive. Only a TLE needs it.'),
  altitudeKm: number(-0.5, 9, 'km').optional().describe('The height above sea level.'),
  rainHeightKm: number(0, 10, 'km').optional().describe('The 0 °C isotherm plus 0.36 km.'),
  rainRate001MmH: number(0, LIMITS.rainRateMmH, 'mm/h').optional().describe('Exceeded 0.01 % of the year.'),
  rainProbabilityPercent: number(0.05, 50, '%').optional().describe('How much of the year it rains.'),
  nWet: number(0, 500).optional().describe('The median wet term of the refractivity.'),
  waterVapourGM3: number(0, 50, 'g/m3').optional().describe('At the surface; 7.5 if absent.'),
  air: airSchema.optional().describe('Monthly means, from which nWet and waterVapourGM3 follow.'),
  cloudWaterKgM2: number(0, 20, 'kg/m2').optional().describe('The cloud in yearly figures; 1 if absent.'),
  dishDiameterM: number(0.01, 100, 'm')
    .optional()
    .describe('It sets the beam’s width, and averages scintillation; 1.2 if absent.'),
  dishEfficiency: number(0.01, 1)
    .optional()
    .describe('The share of the dish’s area that counts; 0.5 if absent.'),
  systemTemperatureK: number(10, 1e5, 'K').optional().describe('Under a clear sky; 200 if absent.'),
  ...stationFaultFields,
});

const elementsMap = z.record(z.string(), z.unknown());

/** YAML reads an OMM that is pasted as JSON as a map, or a list of maps. */
const tleSchema = z
  .union([z.string(), z.array(z.string()), elementsMap, z.array(elementsMap)], {
    error: 'must be a file’s path, or the text of a TLE or an OMM.',
  })
  .transform((typed) =>
    tleLines([typed].flat().some(isMap) ? JSON.stringify(typed) : (typed as string | string[])),
  );

const utcSchema = text(64).transform(
  (typed, context) =>
    parseUtc(typed) ??
    complain(context, `${quote(typed)} is not a date and time. Write one such as 2024-06-17T14:05:00Z.`),
);

export const linkSchema = section({
  ...presetFields,
  station: shorthand('site', stationSchema)
    .optional()
    .describe('The ground station: the name of a site, or its climate and dish.'),
  polarisation: choice(['circular', 'horizontal', 'vertical'])
    .optional()
    .describe('The signal’s; circular if absent.'),
  elevationDeg: number(0, 90, 'deg').optional().describe('A satellite that stands still.'),
  maxElevationDeg: number(0, 90, 'deg').optional().describe('A pass, by its highest elevation.'),
  orbitHeightKm: number(150, 30_000, 'km').optional().describe('For maxElevationDeg; else the preset’s.'),
  azimuthDeg: number(0, 360, 'deg')
    .optional()
    .describe('Where the satellite stands, or its pass peaks. North is 0.'),
  tle: tleSchema
    .optional()
    .describe('A pass, by the satellite’s elements: a TLE or an OMM, as text or a file’s path.'),
  satellite: text(80).optional().describe('Picks one from a tle of several, by name or catalogue number.'),
  time: utcSchema.optional().describe('tle: the run starts then, or at the next rise. UTC.'),
  minElevationDeg: number(0, 89, 'deg').optional().describe('Where a pass begins and ends; 5 if absent.'),
  doppler: flag().optional().describe('false: the station corrects carrier and clock.'),
  rangeLoss: flag().optional().describe('false: a distant satellite is as strong as a near one.'),
  scintillation: flag().optional().describe('The troposphere’s, not the ionosphere’s.'),
  skyNoise: flag().optional().describe('false: a loss in the atmosphere does not raise the noise.'),
});

export const weatherTermFields = {
  rainRateMmH: number(0, LIMITS.rainRateMmH, 'mm/h').optional().describe('Steady rain on the link.'),
  cloudWaterKgM2: number(0, 20, 'kg/m2').optional().describe('Liquid water in a column of cloud.'),
  exceededPercent: number(1e-6, 99, '%').optional().describe('The fade exceeded this much of the year.'),
  rainSeries: section({
    startPercent: number(0.001, 50, '%').optional().describe('Start in a fade that is this rare.'),
    curve: choice(['p618', 'lognormal']).default('p618').describe('The curve of loss against rarity.'),
  })
    .optional()
    .describe('Rain that comes and goes, by ITU-R P.1853.'),
};

const MEASURED_QUANTITIES = [
  'state',
  'rainRateMmH',
  'rainRateInH',
  'rainMm',
  'rainIn',
  'attenuationDb',
] as const;

const column = z.union([z.int().min(1), z.string()], { error: 'must be a name, or a number from 1.' });
const series = (min: number, max: number): z.ZodType<number[], number[]> => {
  const error = `must be a number from ${min} to ${max}.`;
  return list(z.number({ error }).min(min, error).max(max, error), LIMITS.measuredRows);
};

export const measuredSchema = shorthand(
  'path',
  section({
    path: text().optional().describe('A CSV file or a receiver’s log, relative to the scenario’s folder.'),
    column: column.optional().describe('The weather’s column.'),
    timeColumn: z
      .union([column, list(column, 6)], { error: 'must be a name, a number from 1, or a list of those.' })
      .optional()
      .describe('The time’s column, or its columns from the year down.'),
    quantity: choice(MEASURED_QUANTITIES).optional().describe('Absent, the column’s name says.'),
    unit: text(32)
      .optional()
      .describe('The column’s unit, such as mm/min or 0.1 mm. It outranks the file’s.'),
    runningTotal: flag().optional().describe('Whether amounts of rain add up from row to row.'),
    clearSnrDb: decibels()
      .optional()
      .describe('A receiver’s log: its SNR with no fade. Absent, the log’s best.'),
    interval: time(1e-6).optional().describe('A receiver’s log with no times: the time from line to line.'),
    dateOrder: choice(['dmy', 'mdy', 'ymd']).optional().describe('How to read a date such as 01/02/03.'),
    decimal: choice(['.', ',']).optional().describe('The decimal mark, where 1,200 could be read both ways.'),
    encoding: text(32).optional().describe('For a file that is not Unicode, such as gbk.'),
    maxGap: time(1e-6).optional().describe('The longest time between rows that is not a gap.'),
    timesS: series(0, LIMITS.timeS).optional().describe('With values: the rows themselves, and no file.'),
    values: series(-LIMITS.decibels, LIMITS.rainRateMmH).optional().describe('One for each of timesS.'),
    origin: text(400).optional().describe('Where the rows came from, which `check` repeats.'),
  }),
);

export type GivenLink = z.output<typeof linkSchema>;
export type GivenStation = z.output<typeof stationSchema>;
export type GivenMeasured = z.output<typeof measuredSchema>;
export type MeasuredQuantity = (typeof MEASURED_QUANTITIES)[number];

type Unsettled = 'site' | 'longitudeDeg' | 'air' | 'nWet' | 'waterVapourGM3' | StationFaultKey;
/** `nWet` and `waterVapourGM3` are absent only where `air` gives them. */
export type Station = Required<Omit<GivenStation, Unsettled>> & Pick<GivenStation, Unsettled>;
/** With a station, it has an elevation, a highest elevation or a TLE. Switches are on unless false. */
export type LinkSettings = Omit<GivenLink, 'station'> & { station?: Station };

/** Measured weather, with straight lines between its rows. */
export interface MeasuredSeries {
  quantity: 'rainRateMmH' | 'attenuationDb';
  timesS: number[];
  values: number[];
  origin?: string;
}
