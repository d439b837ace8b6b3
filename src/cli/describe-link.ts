// A scenario's link and measured weather in words.
import { geometryOf, greatestDopplerHz } from '../link/geometry.js';
import { formatUtc } from '../link/orbit/tle-pass.js';
import { stationFaults, type StationSpan, stationSpans } from '../link/station/faults.js';
import type { LinkSettings, Station } from '../scenario/link-schema.js';
import { presetNamed, satdumpCommand } from '../scenario/presets.js';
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

const SPANS_SHOWN = 3;

function describeSpans(spans: StationSpan[]): string {
  if (spans.length === 0) return 'it never costs this pass 1 dB';
  const time = (timeS: number): string => formatTime(Math.round(timeS));
  const some = spans.slice(0, SPANS_SHOWN).map(({ fromS, toS }) => `from ${time(fromS)} to ${time(toS)}`);
  const more = spans.length > SPANS_SHOWN ? `, and ${spans.length - SPANS_SHOWN} more times` : '';
  return `it costs over 1 dB ${some.join(', ')}${more}`;
}

function describeStationFaults(scenario: Scenario): string[] {
  const faults = stationFaults(scenario);
  if (faults.length === 0) return [];
  const setS = geometryOf(scenario.link!, scenario.carrier!)!.pass?.setS ?? 0;
  const spans = stationSpans(scenario, 0, setS);
  return faults.map(({ name, words, gain }) => {
    const first = gain(0);
    let isSteady = true;
    for (let timeS = 1; timeS < setS && isSteady; timeS++) isSteady = gain(timeS) === first;
    if (!isSteady) return `${words}; ${describeSpans(spans.filter((span) => span.name === name))}`;
    return `${words}; ${first > 0 ? `its loss is ${toDb(first ** -2).toFixed(2)} dB` : 'no signal gets through'}`;
  });
}

export function describeLink(scenario: Scenario): string[] {
  const { link = {}, carrier = 0, source, sampleRate } = scenario;
  const preset = presetNamed(link.preset);
  const off = Object.entries(SWITCHES).flatMap(([key, name]) =>
    link[key as keyof LinkSettings] === false ? name : [],
  );
  return [
    preset?.title,
    preset && source.framing?.code === (preset.coding.code ?? 'ccsds')
      ? `decode it with: ${satdumpCommand(preset, sampleRate)}`
      : undefined,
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
