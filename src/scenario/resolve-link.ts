// Defaults and cross-checks for `link` and for measured weather.
import type { Reporter } from '../errors.js';
import { faultsIn } from '../link/station/list.js';
import { LIMITS } from './limits.js';
import type { GivenLink, GivenMeasured, GivenStation } from './link-schema.js';
import type { LinkSettings, MeasuredSeries, Station } from './link-schema.js';
import { GEOSTATIONARY_HEIGHT_KM, presetNamed } from './presets.js';
import { ScenarioProblem } from './problem.js';
import type { GivenScenario } from './schema.js';
import { siteNamed } from './sites.js';
import { quote } from './text.js';
import { namesFile } from './tle.js';
import { pickElements } from './tle-sets.js';

export const GEOMETRIES = ['elevationDeg', 'maxElevationDeg', 'tle'] as const;

const DEFAULT_SITE = 'london';
const DEFAULT_ELEVATION_DEG = 30;
const DEFAULT_MIN_ELEVATION_DEG = 5;
const DEFAULT_ORBIT_HEIGHT_KM = 830;
const STATION_DEFAULTS = {
  cloudWaterKgM2: 1,
  dishDiameterM: 1.2,
  dishEfficiency: 0.5,
  systemTemperatureK: 200,
};
const STANDARD_VAPOUR_G_M3 = 7.5;

/** The keys that only some geometries use. */
const GEOMETRY_KEYS = {
  orbitHeightKm: ['maxElevationDeg'],
  azimuthDeg: ['elevationDeg', 'maxElevationDeg'],
  time: ['tle'],
  satellite: ['tle'],
  minElevationDeg: ['maxElevationDeg', 'tle'],
};

function resolveStation(given: GivenStation, reporter: Reporter): Station {
  const { longitudeDeg, nWet, ...climate } = siteNamed(given.site ?? DEFAULT_SITE);
  const station = {
    ...(given.site && { site: given.site, longitudeDeg }),
    ...climate,
    ...(!given.air && { nWet, waterVapourGM3: STANDARD_VAPOUR_G_M3 }),
    ...STATION_DEFAULTS,
    ...given,
  };
  const borrowed = (['latitudeDeg', 'altitudeKm', 'rainHeightKm', 'rainRate001MmH', 'nWet'] as const).filter(
    (key) => given[key] === undefined && station[key] !== undefined,
  );
  if (!given.site && borrowed.length > 0) {
    const values = borrowed.map((key) => `${key} ${station[key]}`).join(', ');
    reporter.warn(`link.station takes ${values} from ${DEFAULT_SITE}. Give your own, or name a site.`);
  }
  return station;
}

function resolvePass(link: GivenLink): GivenLink {
  const { maxElevationDeg, station, minElevationDeg = DEFAULT_MIN_ELEVATION_DEG } = link;
  if (maxElevationDeg === undefined) {
    if (station?.site || (station?.latitudeDeg !== undefined && station.longitudeDeg !== undefined)) {
      return { minElevationDeg };
    }
    const reason = 'needs to know where the station is. Give link.station a latitudeDeg and a longitudeDeg.';
    throw new ScenarioProblem(['link', 'tle'], reason);
  }
  const { orbitHeightKm = presetNamed(link.preset)?.orbitHeightKm ?? DEFAULT_ORBIT_HEIGHT_KM } = link;
  if (orbitHeightKm === GEOSTATIONARY_HEIGHT_KM) {
    const reason = `${link.preset} is geostationary, so it makes no pass. Use link.elevationDeg.`;
    throw new ScenarioProblem(['link', 'maxElevationDeg'], reason);
  }
  if (maxElevationDeg <= minElevationDeg) {
    const reason = `the satellite never rises above link.minElevationDeg, ${minElevationDeg}°. Raise one or lower the other.`;
    throw new ScenarioProblem(['link', 'maxElevationDeg'], reason, 'NEVER_RISES');
  }
  return { minElevationDeg, orbitHeightKm };
}

function resolveElements(link: GivenLink, tle: string[], reporter: Reporter): string[] {
  if (!namesFile(tle)) return pickElements(tle, link, (message) => reporter.warn(message));
  const reason = `${quote(tle[0])} names a file, which is read only with a scenario’s own file. Give its text.`;
  throw new ScenarioProblem(['link', 'tle'], reason);
}

/** Only a TLE says where in the sky the satellite is. */
function checkAzimuth({ station = {}, azimuthDeg, tle }: GivenLink): void {
  const blind = faultsIn(station).find(({ fault, settings }) => fault.needsAzimuth?.(settings));
  if (!blind || tle || azimuthDeg !== undefined) return;
  const mend =
    'Set link.azimuthDeg to where it stands or its pass peaks (north is 0, east is 90), or give link.tle.';
  throw new ScenarioProblem(['link', 'station', blind.key], `needs the satellite’s direction. ${mend}`);
}

/** @param needsStation whether some weather is given in its own terms. */
export function resolveLink(
  { link: given, carrier }: GivenScenario,
  needsStation: boolean,
  reporter: Reporter,
): LinkSettings | undefined {
  if (!given && !needsStation) return undefined;
  const link = { ...given };
  const [geometry, second] = GEOMETRIES.filter((key) => link[key] !== undefined);
  if (second)
    throw new ScenarioProblem(['link', second], `cannot be given with ${geometry}. Keep one of them.`);
  for (const [key, users] of Object.entries(GEOMETRY_KEYS)) {
    if (!(key in link) || users.includes(geometry)) continue;
    reporter.warn(`link.${key} has no effect without link.${users.join(' or link.')}.`);
    delete link[key as keyof GivenLink];
  }
  const isPass = geometry !== undefined && geometry !== 'elevationDeg';
  if (link.tle) link.tle = resolveElements(link, link.tle, reporter);
  checkAzimuth(link);
  if (isPass) Object.assign(link, resolvePass(link));

  const hasStation = link.station !== undefined || needsStation;
  if (!carrier && (hasStation || (isPass && link.doppler !== false))) {
    const reason = `is needed for ${hasStation ? 'the weather’s loss' : 'Doppler'}. Add one such as 7.8GHz, or a link.preset.`;
    throw new ScenarioProblem(['carrier'], reason);
  }
  if (!hasStation) return link as LinkSettings;
  if (!geometry) {
    link.elevationDeg = DEFAULT_ELEVATION_DEG;
    reporter.warn(
      `link has no elevationDeg, maxElevationDeg or tle, so the elevation is ${link.elevationDeg}°.`,
    );
  }
  return { ...link, station: resolveStation(link.station ?? {}, reporter) };
}

export function resolveMeasured(given: GivenMeasured): MeasuredSeries {
  const { path, quantity, timesS = [], values = [], origin } = given;
  const refuse = (keys: PropertyKey[], reason: string): never => {
    throw new ScenarioProblem(['weather', 'measured', ...keys], reason);
  };
  if (path)
    refuse([], 'names a file, which is read only with a scenario’s own file. Give timesS and values.');
  if (timesS.length === 0) refuse([], 'needs the path of a CSV file, or quantity, timesS and values.');
  if (quantity !== 'rainRateMmH' && quantity !== 'attenuationDb') {
    return refuse(['quantity'], 'must be rainRateMmH or attenuationDb, to say what the values are.');
  }
  if (values.length !== timesS.length) {
    refuse(
      ['values'],
      `has ${values.length} entries, and timesS has ${timesS.length}. Give one for each time.`,
    );
  }
  const early = timesS.findIndex((timeS, index) => timeS <= timesS[index - 1]);
  if (early >= 0) refuse(['timesS', early], 'is not after the time before it. Put them in order.');
  const [min, max] = MEASURED_RANGES[quantity];
  const wild = values.findIndex((value) => value < min || value > max);
  if (wild >= 0) refuse(['values', wild], `is out of range. Use ${min} to ${max}.`);
  return { quantity, timesS, values, ...(origin && { origin }) };
}

/** A measured attenuation dips a little below zero when the signal scintillates. */
export const MEASURED_RANGES = {
  rainRateMmH: [0, LIMITS.rainRateMmH],
  attenuationDb: [-20, LIMITS.decibels],
};
