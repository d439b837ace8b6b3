import type { Command } from 'commander';
import { formatTime } from '../scenario/units.js';
import { readScenarioFile, readyPath, readyScenarios } from '../setup/scenario-file.js';
import { formatTable } from './table.js';

const LEGEND = `
Give a name in place of a file: \`fadecast serve demo\`. \`fadecast init --from NAME\` copies one for you to change,
and \`fadecast check NAME\` says what it does. Every link that \`fadecast presets\` lists is a scenario too, in clear weather.
`;

/** The first sentence, or as many as it takes to say something. */
function opening(description: string): string {
  const text = description.replace(/\s+/g, ' ').trim();
  return /^.{50,}?\.(?= [A-Z])/.exec(text)?.[0] ?? text;
}

async function summaryOf(
  name: string,
): Promise<{ name: string; title?: string; description?: string; durationS?: number }> {
  const given = (await readScenarioFile(readyPath(name))).draft.given();
  return { name, title: given.name, description: given.description, durationS: given.duration };
}

export function register(program: Command): void {
  program
    .command('scenarios')
    .description('list the ready scenarios')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const scenarios = await Promise.all(readyScenarios().map(summaryOf));
      const rows = scenarios.map(({ name, description = '', durationS }) => [
        name,
        durationS === undefined ? '' : formatTime(durationS),
        opening(description),
      ]);
      const table = formatTable([['scenario', 'duration', 'what it is'], ...rows]);
      process.stdout.write(json ? `${JSON.stringify({ scenarios }, null, 2)}\n` : table + LEGEND);
    });
}
