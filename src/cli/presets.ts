import type { Command } from 'commander';
import { GEOSTATIONARY_HEIGHT_KM, type Preset, PRESETS, satdumpCommand } from '../scenario/presets.js';
import { SITE_NAMES, siteNamed } from '../scenario/sites.js';
import { formatNumber } from '../scenario/units.js';
import { contentNamed } from '../sources/framings/content.js';
import { takesPicture } from '../sources/links/with-preset.js';
import { sourceKindOf } from '../sources/source-kinds.js';
import { formatTable } from './table.js';

const HEADINGS = [
  'preset',
  'link',
  'MHz',
  'modulation',
  'ksym/s',
  'roll-off',
  'MS/s',
  'orbit',
  'coding',
  'carries',
];

function rowOf(preset: Preset): string[] {
  return [
    preset.name,
    preset.title,
    formatNumber(preset.carrierHz / 1e6, 7),
    sourceKindOf({ type: preset.modulation }).label,
    formatNumber(preset.symbolRate / 1e3, 8),
    String(preset.rolloff ?? '-'),
    formatNumber(preset.sampleRate / 1e6),
    preset.orbitHeightKm === GEOSTATIONARY_HEIGHT_KM ? 'GEO' : `${preset.orbitHeightKm} km`,
    preset.coding.code ?? 'ccsds',
    takesPicture(preset) ? 'a picture' : (contentNamed(preset.content)?.label ?? 'seeded bytes'),
  ];
}

const LEGEND = `
A preset's name is a scenario, which sends the link's real coding: fadecast serve fy3d
In a scenario of your own, write link: { preset: fy3d, framing: real }.
SatDump needs extra settings for some links: fadecast presets --satdump gives each command.

Sites for link.station: ${SITE_NAMES.join(', ')}.
`;

export function register(program: Command): void {
  program
    .command('presets')
    .description('list the satellite links and the sites that a scenario can name')
    .option('--json', 'print JSON')
    .option('--satdump', 'print the SatDump command that decodes each link')
    .action(({ json, satdump }: { json?: boolean; satdump?: boolean }) => {
      if (satdump && !json) {
        const rows = PRESETS.map((preset) => [preset.name, satdumpCommand(preset)]);
        process.stdout.write(formatTable([['preset', 'command'], ...rows]));
        return;
      }
      const presets = PRESETS.map((preset) => ({ ...preset, decodable: preset.framing !== undefined }));
      const sites = SITE_NAMES.map((name) => ({ name, ...siteNamed(name) }));
      const table = formatTable([HEADINGS, ...PRESETS.map(rowOf)]);
      process.stdout.write(json ? `${JSON.stringify({ presets, sites }, null, 2)}\n` : table + LEGEND);
    });
}
