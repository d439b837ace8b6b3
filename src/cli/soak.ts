import type { Command } from 'commander';
import { BIT_FORMAT_CHOICES } from '../analysis/score/formats.js';
import { SAMPLE_FORMATS } from '../kernels/formats.js';
import { THREADS_HELP } from '../render/crew.js';
import { ADAPTERS } from '../soak/adapters/list.js';
import { ROUTES } from '../soak/feeds/routes.js';
import { DEFAULT_STALL_TIMEOUT_S } from '../soak/settings.js';
import { addRunFlags, collect } from './run-flags.js';
import { DEFAULT_REPLAY_TIME_S, soak } from './soak-run.js';

export function register(program: Command): void {
  const command = program
    .command('soak')
    .summary('run a decoder through the weather and report how it held')
    .description(
      'Feeds a decoder the faded signal as fast as it reads, and catches crashes, hangs, leaks, and lost or corrupt frames. ' +
        'Exits with 0 if the decoder held, and with 1 if it did not.',
    )
    .argument('[SCENARIO]', 'a path, or the name of a ready scenario or a preset')
    .optionsGroup('Decoder:')
    .option(
      '--with <NAME>',
      `a decoder that fadecast knows how to run: ${ADAPTERS.map(({ name }) => name).join(', ')}`,
    )
    .option(
      '--decoder <COMMAND>',
      'a shell command; may use {rate} {format} {seed} {dir}, and {file}, {port} or {url} in place of stdin',
    )
    .option('--format <F>', `${SAMPLE_FORMATS.join(', ')} (default: cf32, or the transport’s own)`)
    .option('--via <ROUTE>', `${ROUTES.join(', ')} (default: as the command implies)`)
    .option('--port <PORT>', 'for a network decoder whose port is fixed')
    .option('--stop-after <TIME>', 'stop a decoder that never exits, this long after the end of the signal')
    .option(
      '--pace <PACE>',
      'realtime, max, or a factor (default: realtime for rtl-tcp, nanomsg and --event, else max)',
    )
    .option(
      '--event <EVENT=REGEX>',
      'raise an event of the scenario’s chart at each line that matches (repeatable)',
      collect,
    )
    .optionsGroup('Verdict:')
    .option(
      '--frames-file <PATH>',
      'the binary frames that the decoder writes, such as {dir}/out.cadu, or - for stdout',
    )
    .option('--match <REGEX>', 'the output line of a good frame; (?<frame>\\d+) captures its counter')
    .option('--expect-frames <N>', 'how many frames a recording holds (default: those found in it unfaded)')
    .option('--max-loss <FRACTION>', 'fail a run that loses more, such as 0.05 or 5%')
    .option('--allow-corrupt', 'count corrupt frames only as lost, for a decoder that passes them on')
    .option(
      '--bits [FORMAT]',
      `score the bits that the decoder writes to stdout: ${BIT_FORMAT_CHOICES.join(', ')}`,
    )
    .option('--max-ber <RATE>', 'fail a run with a higher bit error rate, such as 1e-3; implies --bits')
    .option('--lead-in <TIME>', 'count nothing in this much of the beginning, while the decoder locks')
    .option('--tail <TIME>', 'send this much more signal, uncounted, to flush the decoder')
    .option(
      '--stall-timeout <TIME>',
      `how long without progress is a hang (default: ${DEFAULT_STALL_TIMEOUT_S}s)`,
    )
    .option(
      '--max-growth <MB>',
      'steady growth of memory allowed in a run (default: 8, or 40 in a run under a minute)',
    )
    .option('--max-memory <MB>', 'stop and fail a decoder that uses more (default: half of the machine’s)')
    .optionsGroup('Campaign:')
    .option('-o, --out <DIR>', 'the folder for results; a campaign in it is resumed')
    .option('--fresh', 'discard the results in --out first')
    .option('--seeds <LIST>', 'one run for each, such as 1..100')
    .option('--sweep <KEY=A,B,C>', 'one run for each value of a scenario key (repeatable)', collect)
    .option(
      '--find <KEY=A..B>',
      'search for the value at which the loss is --max-loss, or the error rate --max-ber',
    )
    .option('--baseline <DIR>', 'fail if the decoder is significantly worse than in this earlier campaign')
    .option('--jobs <N>', 'runs at a time (default: 1)')
    .option('--shard <I/N>', 'make only share I of N, for `fadecast merge`')
    .option(
      '--replay-time <TIME>',
      `time to spend on shortening each failure (default: ${DEFAULT_REPLAY_TIME_S}s)`,
    )
    .option('--once', 'make one run, and look for no replay; --out is then optional')
    .optionsGroup('Signal:')
    .option('--threads <N>', THREADS_HELP, 'auto');
  addRunFlags(command).action(soak);
}
