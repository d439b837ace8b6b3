// Weather-satellite downlinks. The figures are those of SatDump's pipelines and of goestools; docs/downlinks.md
// says which are a receiver's settings and not a transmitter's.
import type { FramingSettings } from '../sources/framings/kinds.js';
import { CONTENTS } from '../sources/pictures/index.js';

export interface Preset {
  name: PresetName;
  title: string;
  carrierHz: number;
  modulation: 'bpsk' | 'qpsk' | 'oqpsk' | 'split-phase';
  symbolRate: number;
  /** Absent for split phase. */
  rolloff?: number;
  sampleRate: number;
  orbitHeightKm: number;
  /** What `link.preset` alone sends. Absent, that is random bits. */
  framing?: FramingSettings;
  /** The link's real coding, and the instrument whose data it then carries. */
  coding: FramingSettings;
  content?: string;
  /** The default `delay` with the real coding. */
  delayS?: number;
  /** The pipeline that decodes it, the file of frames that this writes, and the settings that it needs. */
  satdump: { pipeline: string; file: string; args: readonly string[] };
}

export const GEOSTATIONARY_HEIGHT_KM = 35_786;

const GEO = GEOSTATIONARY_HEIGHT_KM;
const NRZ_L = { nrzm: false, invertC2: false, interleave: 4 };
const NRZ_M = { ...NRZ_L, nrzm: true };

type Row = [
  name: string,
  title: string,
  carrierHz: number,
  modulation: Preset['modulation'],
  symbolRate: number,
  rolloff: number | undefined,
  sampleRate: number,
  orbitHeightKm: number,
  pipeline: string,
  coding: FramingSettings,
];

// prettier-ignore
const ROWS = [
  ['goes-hrit',    'GOES-R HRIT',            1694.1e6,  'bpsk',  927_000,    0.3,  2.4e6, GEO, 'goes_hrit',         NRZ_M],
  ['goes-lrit',    'GOES-N LRIT',            1691e6,    'bpsk',  293_883,    0.5,  2.4e6, GEO, 'goes_lrit',         NRZ_L],
  ['gk2a-lrit',    'GK-2A LRIT',             1692.14e6, 'bpsk',  128_000,    0.5,  1e6,   GEO, 'gk2a_lrit',         NRZ_L],
  ['gk2a-hrit',    'GK-2A HRIT',             1695.4e6,  'qpsk',  3_000_000,  0.5,  6e6,   GEO, 'gk2a_hrit',         NRZ_L],
  ['elektro-lrit', 'Elektro-L LRIT',         1691e6,    'bpsk',  294_000,    0.5,  1e6,   GEO, 'elektro_lrit',      NRZ_L],
  ['elektro-hrit', 'Elektro-L HRIT',         1691e6,    'oqpsk', 1_150_000,  0.5,  2.4e6, GEO, 'elektro_hrit',      NRZ_L],
  ['elektro-rdas', 'Elektro-L RDAS',         7500e6,    'bpsk',  30_720_000, 0.5,  50e6,  GEO, 'elektro_rdas',      { code: 'rdas' }],
  ['fy2-svissr',   'FengYun-2 S-VISSR',      1687.5e6,  'bpsk',  660_000,    0.5,  2.4e6, GEO, 'fengyun_svissr',    { code: 'svissr' }],
  ['fy4a-lrit',    'FengYun-4A LRIT',        1697e6,    'qpsk',  90_000,     0.25, 1e6,   GEO, 'fengyun4_a_lrit',   { code: 'dvbs2-ts', codeRate: '2/5', pid: 3004 }],
  ['fy4b-lrit',    'FengYun-4B LRIT',        1697e6,    'qpsk',  120_000,    0.25, 1e6,   GEO, 'fengyun4_b_lrit',   { code: 'dvbs2-ts', codeRate: '8/9', pid: 3000 }],
  ['fy4a-hrit',    'FengYun-4A HRIT-II/III', 1679e6,    'qpsk',  1_000_000,  0.25, 2.4e6, GEO, 'fengyun4_a_hrit23', { code: 'dvbs2-ts', codeRate: '5/6', pid: 3002 }],
  ['goes-grb',     'GOES-R GRB',             1686.6e6,  'qpsk',  8_665_938,  0.25, 20e6,  GEO, 'goes_grb',          { code: 'dvbs2-grb', codeRate: '9/10' }],
  ['fy3ab-ahrpt',  'FengYun-3A/B AHRPT',     1704.5e6,  'qpsk',  2_800_000,  0.5,  6e6,   836, 'fengyun3_ab_ahrpt', { code: 'fengyun3', spacecraft: 50 }],
  ['fy3c-ahrpt',   'FengYun-3C AHRPT',       1701.4e6,  'qpsk',  2_600_000,  0.5,  6e6,   838, 'fengyun3_c_ahrpt',  { code: 'fengyun3', spacecraft: 51 }],
  ['fy3ab-mpt',    'FengYun-3A/B MPT',       7775e6,    'qpsk',  18_700_000, 0.5,  30e6,  836, 'fengyun3_abc_mpt',  { code: 'fengyun3-mpt', spacecraft: 50 }],
  ['fy3c-mpt',     'FengYun-3C MPT',         7780e6,    'qpsk',  18_700_000, 0.5,  30e6,  838, 'fengyun3_abc_mpt',  { code: 'fengyun3-mpt', spacecraft: 51 }],
  ['fy3d',         'FengYun-3D',             7820e6,    'qpsk',  30_000_000, 0.35, 45e6,  828, 'fengyun3_d_ahrpt',  { code: 'fengyun3', spacecraft: 52 }],
  ['fy3e',         'FengYun-3E/H',           7860e6,    'qpsk',  38_400_000, 0.35, 60e6,  826, 'fengyun3_e_ahrpt',  { code: 'fengyun3', spacecraft: 56 }],
  ['fy3f',         'FengYun-3F',             7790e6,    'qpsk',  38_400_000, 0.35, 60e6,  826, 'fengyun3_f_ahrpt',  { code: 'fengyun3', spacecraft: 60 }],
  ['metop-ahrpt',  'MetOp AHRPT',            1701.3e6,  'qpsk',  2_333_333,  0.5,  6e6,   820, 'metop_ahrpt',       { code: 'metop', spacecraft: 11 }],
  ['npp-hrd',      'S-NPP and NOAA-20 HRD',  7812e6,    'qpsk',  15_000_000, 0.5,  25e6,  827, 'npp_hrd',           { ...NRZ_M, spacecraft: 157, channel: 2 }],
  ['jpss-hrd',     'NOAA-21 (JPSS-2) HRD',   7812e6,    'oqpsk', 25_000_000, 0.5,  40e6,  827, 'jpss_hrd',          { ...NRZ_M, interleave: 5, spacecraft: 177, channel: 2 }],
  ['aqua-db',      'Aqua direct broadcast',  8160e6,    'oqpsk', 7_500_000,  0.5,  15e6,  703, 'aqua_db',           { code: 'aqua' }],
  ['terra-db',     'Terra direct broadcast', 8212.5e6,  'bpsk',  26_250_000, 0.5,  40e6,  705, 'terra_db',          { code: 'terra' }],
  ['meteor-lrpt',  'Meteor-M2 LRPT',         137.9e6,   'oqpsk', 72_000,     0.5,  1e6,   818, 'meteor_m2-x_lrpt',  { ...NRZ_M, basis: 'conventional' }],
  ['meteor-hrpt',  'Meteor-M HRPT',          1700e6,    'split-phase', 665_400, undefined, 3e6, 818, 'meteor_hrpt', { code: 'meteor-hrpt' }],
  ['noaa-hrpt',    'NOAA-18 HRPT',           1707e6,    'split-phase', 665_400, undefined, 3e6, 848, 'noaa_hrpt',   { code: 'noaa-hrpt' }],
] as const satisfies Row[];

export type PresetName = (typeof ROWS)[number][0];

/** A stored scenario keeps its samples, so under `link.preset` alone most presets send random bits. These send frames. */
// prettier-ignore
const FRAMED_ALONE: readonly PresetName[] = [
  'goes-hrit', 'goes-lrit', 'gk2a-lrit', 'elektro-lrit', 'terra-db', 'meteor-lrpt', 'meteor-hrpt', 'noaa-hrpt',
];

/**
 * SatDump's FengYun-3 decoder first tries one of two symbol alignments. On the wrong one its error measure hovers at
 * the default threshold of 0.26, so it locks falsely, and stays so.
 */
const FIRM_LOCK = { args: ['--viterbi_ber_thresold', '0.24'] };

const SATDUMP_QUIRKS: Partial<
  Record<PresetName, { extension?: string; args?: string[]; lateSymbols?: number }>
> = {
  // A symbol's delay gives a run from zero the right alignment, which the others have already.
  'fy3ab-ahrpt': { ...FIRM_LOCK, lateSymbols: 1 },
  'fy3c-ahrpt': FIRM_LOCK,
  fy3d: FIRM_LOCK,
  fy3e: FIRM_LOCK,
  fy3f: FIRM_LOCK,
  // The pipeline assumes 293,000 symbols a second, and lacks a setting that its last step needs.
  'goes-lrit': { args: ['--symbolrate', '293883', '--max_fill_lines', '50'] },
  'fy2-svissr': { extension: 'svissr' },
  'noaa-hrpt': { extension: 'raw16' },
};

function presetOf(row: Readonly<Row>): Preset {
  const [, title, carrierHz, modulation, symbolRate, rolloff, sampleRate, orbitHeightKm, pipeline, coding] =
    row;
  const name = row[0] as PresetName;
  const { extension = 'cadu', args = [], lateSymbols } = SATDUMP_QUIRKS[name] ?? {};
  const framing = FRAMED_ALONE.includes(name) ? coding : undefined;
  const content = CONTENTS.find(({ presets }) => presets.includes(name))?.name;
  const satdump = { pipeline, file: `${pipeline}.${extension}`, args };
  return {
    name,
    title,
    carrierHz,
    modulation,
    symbolRate,
    rolloff,
    sampleRate,
    orbitHeightKm,
    framing,
    coding,
    content,
    delayS: lateSymbols && lateSymbols / symbolRate,
    satdump,
  };
}

export const PRESETS: readonly Preset[] = ROWS.map(presetOf);

export function presetNamed(name: string | undefined): Preset | undefined {
  return PRESETS.find((preset) => preset.name === name);
}

/** The command that decodes a cs16 file of this link. */
export function satdumpCommand({ satdump, sampleRate }: Preset, sampleRateHz = sampleRate): string {
  const format = `--samplerate ${sampleRateHz} --baseband_format cs16`;
  return ['satdump', satdump.pipeline, 'baseband FILE.cs16 FOLDER', format, ...satdump.args].join(' ');
}
