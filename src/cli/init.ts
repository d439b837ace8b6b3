import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { codeOf, FadecastError } from '../errors.js';
import { unwritable } from '../recordings/output-file.js';
import { starterText } from '../setup/starter.js';
import { log } from './log.js';

async function init(path: string, { from }: { from?: string }): Promise<void> {
  const text = starterText(path, from);
  if (path === '-') return void process.stdout.write(text);
  if (/\.(json|sigmf(-\w+)?)$/i.test(path)) {
    const mend = 'Name a .yaml file; `fadecast check SCENARIO --json` prints JSON.';
    throw new FadecastError(
      'BAD_USAGE',
      `init writes YAML with comments, which ${path} cannot hold. ${mend}`,
    );
  }
  await writeFile(path, text, { flag: 'wx' }).catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw unwritable(path, error, 2);
    throw new FadecastError('FILE_EXISTS', `${path} exists, and is left as it is. Name another file.`);
  });
  log.info(`Wrote ${path}. Edit it, and see what it does with \`fadecast check\` and \`fadecast plot\`.`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a commented scenario to start from')
    .argument('[FILE]', 'a file that does not exist yet, or - for stdout', 'scenario.yaml')
    .option('--from <NAME>', 'copy a ready scenario or a preset')
    .action(init);
}
