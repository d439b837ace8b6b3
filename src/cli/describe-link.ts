// A scenario's link and measured weather in words.
import { geometryOf, greatestDopplerHz } from '../link/geometry.js';
import { formatUtc } from '../link/orbit/tle-pass.js';
import { stationFaults, stationSpans } from '../link/station/faults.js';
import type { LinkSettings, Station } from '../scenario/link-schema.js';
import { presetNamed } from '../scenario/presets.js';
import type { Scenario } from '../scenario/schema.js';
import { formatNumber, formatSi, formatTime, toDb } from '../scenario/units.js';

const SWITCHES = {
  doppler: 'Doppler',
  rangeLoss: 'range loss',
  scintillation: 'tropospheric scintillation',
  skyNoise: 'sky noise',
};

function describeGeometry(link: LinkSettings, carrierHz: number): string[] {
  const geometry = geometryOf(link, carrierHz);
  if (!geometry) return [];
  const { pass, highestS, lowestS } = geometry;
  const [highest, lowest] = [highestS, lowestS].map(
    (timeS) => `${formatNumber(geometry.elevationDeg(timeS), 3)}°`,
  );
  if (!pass) return [`a fixed elevation of ${link.elevationDeg}°`];
  const from =
    pass.startMs === undefined
      ? `at a height of ${link.orbitHeightKm} km`
      : `from ${formatUtc(pass.startMs)}`;
  if (pass.setS === undefined) return [`a satellite that stays up ${from}, at ${lowest} to ${highest}`];
  const doppler =
    link.doppler === false ? '' : `, with Doppler up to ${formatSi(greatestDopplerHz(pass), 'Hz', 4)}`;
  const [length, peak] = [pass.setS, highestS].map((timeS) => formatTime(Math.round(timeS)));
  return [
    `a pass of ${length} ${from}${doppler}`,
    `it peaks at ${highest} after ${peak}, and ends at ${link.minElevationDeg}°`,
  ];
}

function describeStation(station: Station, polarisation = 'circular'): string {
  const { site, latitudeDeg, rainRate001MmH, dishDiameterM } = station;
  const climate = `latitude ${latitudeDeg}°, ${rainRate001MmH} mm/h for 0.01 % of the year`;
  return `a ${dishDiameterM} m dish at ${site ? `${site} (${climate})` : climate}, ${polarisation} polarisation`;
}

function describeStationFaults(scenario: Scenario): string[] {
  const faults = stationFaults(scenario);
  const setS = faults.length > 0 ? geometryOf(scenario.link!, scenario.carrier!)!.pass?.setS : undefined;
  const spans = setS === undefined ? [] : stationSpans(scenario, 0, setS);
  return faults.map(({ name, words, gain }) => {
    const isSteady = setS === undefined || [0.25, 0.5, 1].every((share) => gain(share * setS) === gain(0));
    const lossDb = formatNumber(toDb(gain(0) ** -2), 3);
    const own = spans.filter((span) => span.name === name);
    const isWhole = own.length === 1 && own[0].toS - own[0].fromS === setS;
    if (setS === undefined || (isSteady && gain(0) !== 1 && (isWhole || own.length === 0)))
      return `${words}; ${gain(0) > 0 ? `its loss is ${lossDb} dB` : 'no signal gets through'}`;
    if (own.length === 0) return `${words}; it never costs this pass 1 dB`;
    const totalS = own.reduce((sum, { fromS, toS }) => sum + toS - fromS, 0);
    const [total, first, last] = [totalS, own[0].fromS, own.at(-1)!.toS].map((timeS) =>
      formatTime(Math.round(timeS)),
    );
    return `${words}; it costs over 1 dB for ${total}, between ${first} and ${last}`;
  });
}

export function describeLink(scenario: Scenario): string[] {
  const { link = {}, carrier = 0 } = scenario;
  const off = Object.entries(SWITCHES).flatMap(([key, name]) =>
    link[key as keyof LinkSettings] === false ? name : [],
  );
  return [
    presetNamed(link.preset)?.title,
    ...describeGeometry(link, carrier),
    link.station && describeStation(link.station, link.polarisation),
    ...describeStationFaults(scenario),
    off.length > 0 ? `without ${off.join(', ')}` : undefined,
  ].filter((line) => line !== undefined);
}

export function describeMeasured({ weather: { measured } }: Scenario): string[] {
  if (!measured) return [];
  const { quantity, timesS, values, origin } = measured;
  const [name, unit] = quantity === 'rainRateMmH' ? ['rain', 'mm/h'] : ['attenuation', 'dB'];
  const worst = values.reduce((best, value, index) => (value > values[best] ? index : best), 0);
  const peak = `${formatNumber(values[worst])} ${unit} at ${formatTime(timesS[worst])}`;
  return [
    `with measured ${name} from ${values.length} rows, which peaks at ${peak}`,
    ...(origin ? [`read from ${origin}`] : []),
  ];
}
