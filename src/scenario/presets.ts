// Weather-satellite downlinks. The figures are those of SatDump's pipelines and of goestools; docs/links.md
// says which are a receiver's settings and not a transmitter's.

export interface Preset {
  name: PresetName;
  title: string;
  carrierHz: number;
  modulation: 'bpsk' | 'qpsk' | 'oqpsk';
  symbolRate: number;
  rolloff: number;
  sampleRate: number;
  orbitHeightKm: number;
  /** Present only where the generated framing is the link's own. */
  framing?: { nrzm: boolean; invertC2: boolean; interleave: number };
}

export const GEOSTATIONARY_HEIGHT_KM = 35_786;

const GEO = GEOSTATIONARY_HEIGHT_KM;
const NRZ_M = { nrzm: true, invertC2: false, interleave: 4 };
const NRZ_L = { ...NRZ_M, nrzm: false };

type Row = [string, string, number, Preset['modulation'], number, number, number, number, Preset['framing']?];

// prettier-ignore
const ROWS = [
  // name          title                        carrier Hz  modulation symbols/s  roll-off samples/s height km
  ['goes-hrit',    'GOES-R HRIT',               1694.1e6,  'bpsk',     927_000,    0.3,  2.4e6, GEO, NRZ_M],
  ['goes-lrit',    'GOES-N LRIT',               1691e6,    'bpsk',     293_883,    0.5,  2.4e6, GEO, NRZ_L],
  ['gk2a-lrit',    'GK-2A LRIT',                1692.14e6, 'bpsk',     128_000,    0.5,  1e6,   GEO, NRZ_L],
  ['gk2a-hrit',    'GK-2A HRIT',                1695.4e6,  'qpsk',     3_000_000,  0.5,  6e6,   GEO],
  ['elektro-lrit', 'Elektro-L LRIT',            1691e6,    'bpsk',     294_000,    0.5,  1e6,   GEO, NRZ_L],
  ['elektro-hrit', 'Elektro-L HRIT',            1691e6,    'oqpsk',    1_150_000,  0.5,  2.4e6, GEO],
  ['elektro-rdas', 'Elektro-L RDAS',            7500e6,    'bpsk',     30_720_000, 0.5,  50e6,  GEO],
  ['fy2-svissr',   'FengYun-2 S-VISSR',         1687.5e6,  'bpsk',     660_000,    0.5,  2.4e6, GEO],
  ['fy4a-lrit',    'FengYun-4A LRIT',           1697e6,    'qpsk',     90_000,     0.25, 1e6,   GEO],
  ['fy4b-lrit',    'FengYun-4B LRIT',           1697e6,    'qpsk',     120_000,    0.25, 1e6,   GEO],
  ['fy4a-hrit',    'FengYun-4A HRIT-II/III',    1679e6,    'qpsk',     1_000_000,  0.25, 2.4e6, GEO],
  ['goes-grb',     'GOES-R GRB',                1686.6e6,  'qpsk',     8_665_938,  0.25, 20e6,  GEO],
  ['fy3ab-ahrpt',  'FengYun-3A/B AHRPT',        1704.5e6,  'qpsk',     2_800_000,  0.5,  6e6,   836],
  ['fy3c-ahrpt',   'FengYun-3C AHRPT',          1701.4e6,  'qpsk',     2_600_000,  0.5,  6e6,   838],
  ['fy3ab-mpt',    'FengYun-3A/B MPT',          7775e6,    'qpsk',     18_700_000, 0.5,  30e6,  836],
  ['fy3c-mpt',     'FengYun-3C MPT',            7780e6,    'qpsk',     18_700_000, 0.5,  30e6,  838],
  ['fy3d',         'FengYun-3D',                7820e6,    'qpsk',     30_000_000, 0.35, 45e6,  828],
  ['fy3e',         'FengYun-3E/H',              7860e6,    'qpsk',     38_400_000, 0.35, 60e6,  826],
  ['fy3f',         'FengYun-3F',                7790e6,    'qpsk',     38_400_000, 0.35, 60e6,  826],
  ['metop-ahrpt',  'MetOp AHRPT',               1701.3e6,  'qpsk',     2_333_333,  0.5,  6e6,   820],
  ['npp-hrd',      'S-NPP and NOAA-20 HRD',     7812e6,    'qpsk',     15_000_000, 0.5,  25e6,  827],
  ['jpss-hrd',     'NOAA-21 (JPSS-2) HRD',      7812e6,    'oqpsk',    25_000_000, 0.5,  40e6,  827],
  ['aqua-db',      'Aqua direct broadcast',     8160e6,    'oqpsk',    7_500_000,  0.5,  15e6,  703],
] as const satisfies Row[];

export type PresetName = (typeof ROWS)[number][0];

export const PRESETS: readonly Preset[] = ROWS.map(
  ([name, title, carrierHz, modulation, symbolRate, rolloff, sampleRate, orbitHeightKm, framing]) => ({
    name,
    title,
    carrierHz,
    modulation,
    symbolRate,
    rolloff,
    sampleRate,
    orbitHeightKm,
    framing,
  }),
);

export function presetNamed(name: string | undefined): Preset | undefined {
  return PRESETS.find((preset) => preset.name === name);
}
