import type { Command } from 'commander';

/** For an option that may be given more than once. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Declares the flags that setup/run-flags.ts reads. */
export function addRunFlags(command: Command): Command {
  return command
    .option(
      '--input <FILE>',
      'fade a recording (raw, WAV, SigMF), - for stdin, or tcp://HOST:PORT for ZeroMQ',
    )
    .option('--input-format <FORMAT>', 'such as cf32, cs16, cs8 or cu8, where the input does not say')
    .option('--sample-rate <RATE>', 'such as 2.4M; overrides the recording and the scenario')
    .option('--carrier <FREQUENCY>', 'such as 1694.1MHz; overrides the recording and the scenario')
    .option('--seed <SEED>', 'a whole number or text')
    .option('--set <KEY=VALUE>', 'change a scenario key, such as noise.snrDb=10; repeatable', collect)
    .option('--start <TIME>', 'begin this far in, such as 9h30m')
    .option('--start-sample <N>', 'begin at this sample')
    .option('--duration <TIME>', 'how long to run from the start')
    .option('--samples <N>', 'how many samples to make');
}
