import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { BIT_FORMAT_CHOICES } from '../analysis/score/formats.js';
import { scoreLines, scoreRows } from '../analysis/score/report.js';
import { Scorer } from '../analysis/score/scorer.js';
import { FadecastError } from '../errors.js';
import { unreadable } from '../recordings/open-file.js';
import { choice, parseAt } from '../scenario/fields.js';
import { openRun, type RunFlags } from '../setup/open-run.js';
import { log, printable } from './log.js';
import { addRunFlags } from './run-flags.js';
import { formatTable } from './table.js';

const READ_BYTES = 2 ** 20;

interface ScoreFlags extends RunFlags {
  bits: string;
  format: string;
  ideal: boolean;
  json?: boolean;
}

async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  if (path === '-' && process.stdin.isTTY) {
    const mend = 'Pipe the receiver’s bits in, or name a file with --bits.';
    throw new FadecastError('BAD_USAGE', `The standard input is a terminal. ${mend}`);
  }
  try {
    yield* path === '-' ? process.stdin : createReadStream(path, { highWaterMark: READ_BYTES });
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function run(name: string, flags: ScoreFlags): Promise<void> {
  const format = parseAt(choice(BIT_FORMAT_CHOICES), flags.format, ['--format']);
  const { emulator } = await openRun(name, flags, { reporter: log });
  try {
    const scorer = new Scorer(emulator, { format, ideal: flags.ideal });
    for await (const bytes of bytesOf(flags.bits)) await scorer.push(bytes);
    const score = await scorer.finish();
    if (!score.locked) process.exitCode = 1;
    if (flags.json) return console.log(JSON.stringify(score, null, 2));
    console.log(scoreLines(score).map(printable).join('\n'));
    if (score.locked) process.stdout.write(`\n${formatTable(scoreRows(score))}`);
  } finally {
    await emulator.stop();
  }
}

export function register(program: Command): void {
  const command = program
    .command('score')
    .description('count a receiver’s bit errors, by weather state and beside an ideal receiver’s')
    .argument(
      '<SCENARIO>',
      'the one that made the samples: a file, a ready one, or a SigMF recording made here',
    )
    .requiredOption('--bits <FILE>', 'the receiver’s hard bits or soft symbols; - is stdin')
    .option('--format <FORMAT>', BIT_FORMAT_CHOICES.join(', '), 'auto')
    .option('--no-ideal', 'leave out the ideal receiver, which is several times quicker')
    .option('--json', 'print the figures as JSON');
  addRunFlags(command).action(run);
}
