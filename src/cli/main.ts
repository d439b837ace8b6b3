#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { codeOf, FadecastError, messageOf } from '../errors.js';
import { describeKernels } from '../kernels/accelerator.js';
import { packageVersion } from '../setup/package.js';
import { COMMANDS } from './commands.js';
import { log, printable } from './log.js';

/** Only help, and the search for a mistyped name, need them all. */
function commandsFor(first: string): string[] {
  if (first === '--version' || first === '-V') return [];
  return COMMANDS.includes(first) ? [first] : COMMANDS;
}

async function main(args: string[]): Promise<void> {
  const program = new Command('fadecast')
    .description('Puts the weather between a satellite and a receiver: IQ samples in, faded IQ samples out.')
    // Scripts read the bare number from stdout.
    .on('option:version', () => log.info(`kernels: ${describeKernels()}`))
    .version(packageVersion(), '-V, --version', 'print the version, and on stderr which kernels are in use')
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride();
  for (const name of commandsFor(args[0])) {
    const command = (await import(`./${name}.js`)) as { register(program: Command): void };
    command.register(program);
  }
  await program.parseAsync(args, { from: 'user' });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (process.env.FADECAST_DEBUG) console.error(error);
  process.stderr.write(`error: ${messageOf(error).split('\n').map(printable).join('\n')}\n`);
  return error instanceof FadecastError ? error.exitCode : 1;
}

// A reader that has seen enough (`| head`) is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = 1;
  });
}
process.on('uncaughtException', (error) => process.exit(exitCodeFor(error)));
main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitCodeFor(error);
});
