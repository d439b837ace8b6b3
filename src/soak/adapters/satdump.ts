// SatDump 1.2. It opens its input several times, so it is given a file.
import type { Adapter, Recipe } from './adapter.js';
import { downlinkOf } from './downlink.js';

type Quirks = Pick<Recipe, 'allowCorrupt' | 'tailSymbols' | 'unreliableAfter'>;

/** The last step needs instrument data and time stamps, of which few or none are sent. */
const INSTRUMENTS = { unreliableAfter: /Processing data to level products/ };
/** It writes the frames that fail their check too, or the link has no check. */
const UNCHECKED = { allowCorrupt: true };

/** By the name of the pipeline. The first row that fits counts. */
const QUIRKS: [RegExp, Quirks][] = [
  // Its DVB-S2 demodulator can be ten million symbols ahead of its decoder, and drops those at the end.
  [/^goes_grb|^fengyun4.*hrit/, { ...UNCHECKED, tailSymbols: 12e6 }],
  [/^fengyun4/, { ...UNCHECKED, tailSymbols: 2e6 }],
  [/_[lh]rit$/, { tailSymbols: 300e3 }],
  [/_hrd$/, { ...INSTRUMENTS, tailSymbols: 2e6 }],
  [/_lrpt$/, { ...INSTRUMENTS, tailSymbols: 100e3 }],
  [/_hrpt$|svissr/, { ...INSTRUMENTS, ...UNCHECKED, tailSymbols: 1e6 }],
  [/./, { ...INSTRUMENTS, ...UNCHECKED, tailSymbols: 2e6 }],
];

/** GOES and GK-2A pictures, and the first channel of a scanner. */
const PICTURES = /^out\/(IMAGES\/.*|VIRR\/VIRR-1|AVHRR\/AVHRR-1)\.png$/;

/** A home of its own, where an empty list of keys and one of orbits leave it nothing to download. */
const FILES = {
  '.config/satdump/gk2a_keys.bin': '\0\0',
  '.config/satdump/settings.json': JSON.stringify({
    satdump_general: { log_level: { value: 'info' }, log_to_file: { value: false } },
    tle_settings: { urls_to_fetch: [], tles_to_fetch: [] },
  }),
  'no-orbits.tle': '',
};

/** A launcher that keeps SatDump in the user's cache or data folder must still find it there. */
const ENVIRONMENT =
  'XDG_CACHE_HOME="${XDG_CACHE_HOME:-$HOME/.cache}" XDG_DATA_HOME="${XDG_DATA_HOME:-$HOME/.local/share}" HOME={dir}';

export const satdump: Adapter = {
  name: 'satdump',
  program: 'satdump',
  install: 'run `apt install satdump` on Debian 13 or later, or see https://www.satdump.org',
  via: 'file',
  format: 'cs16',
  decodes: 'the downlinks that `fadecast presets` lists, with their own coding',
  recipe(scenario) {
    const preset = downlinkOf(scenario);
    if (!preset) return undefined;
    const { pipeline, file, args } = preset.satdump;
    const options = [
      '--samplerate {rate} --baseband_format {format} --tle_override {dir}/no-orbits.tle',
      ...args,
    ];
    return {
      command: `${ENVIRONMENT} {program} ${pipeline} baseband {file} {dir}/out ${options.join(' ')}`,
      files: FILES,
      framesFile: `{dir}/out/${file}`,
      pictures: PICTURES,
      ...QUIRKS.find(([names]) => names.test(pipeline))![1],
    };
  },
};
