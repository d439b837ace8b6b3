import { Option, type Command } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT } from '../client/address.js';
import { mountDashboard } from '../dashboard/mount.js';
import { paceFactor } from '../emulator/pacer.js';
import type { Emulator, Pace } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import { openOutputFile, type OutputFile } from '../recordings/output-file.js';
import { parseThreads, threadCrew, THREADS_HELP } from '../render/crew.js';
import { holdYoungGeneration } from '../render/young-generation.js';
import { blockRing } from '../server/block-ring.js';
import { startServer, Uplink, type OutputRequest, type RunningServer } from '../server/index.js';
import { collectSpentBuffers } from '../server/spent-buffers.js';
import { TRANSPORTS } from '../server/transports/index.js';
import { openRun, type RunFlags } from '../setup/open-run.js';
import { parseFlag } from '../setup/run-flags.js';
import { log } from './log.js';
import { addRunFlags, collect } from './run-flags.js';
import { announce, logWeather } from './serve-log.js';

interface ServeFlags extends RunFlags {
  host: string;
  port: string;
  pace: string;
  threads: string;
  waitFor?: string;
  save?: string;
  token?: string;
  allowOrigin?: string[];
  allowHost?: string[];
}

function parsePace(text: string): Pace {
  const word = text.trim().toLowerCase();
  const pace = (Number(word.replace(/[x×]$/, '')) || word) as Pace;
  paceFactor(pace);
  return pace;
}

function outputsOf(command: Command): OutputRequest[] {
  const valueOf = (flag: string): string | undefined =>
    command.getOptionValue(new Option(flag).attributeName());
  return TRANSPORTS.flatMap(({ name, argument }) => {
    const [address, format, size] = ['', '-format', '-size'].map((part) => valueOf(`--${name}${part}`));
    if (address !== undefined) return { transport: name, address, format, size };
    if ((format ?? size) === undefined) return [];
    throw new FadecastError(
      'BAD_USAGE',
      `--${name}-${format === undefined ? 'size' : 'format'} has no output to apply to. Add --${name} ${argument}.`,
    );
  });
}

/** Writes a scenario that ends where this run did. */
async function save(file: OutputFile, emulator: Emulator): Promise<void> {
  const samples = emulator.status().sample - emulator.startSample;
  await file.write(`${JSON.stringify({ ...emulator.saveScenario(), samples }, null, 2)}\n`);
  await file.commit();
  log.info(`saved the run to ${file.name}`);
}

async function untilDone(server: RunningServer): Promise<void> {
  // Under `npm start` one Ctrl-C arrives twice. Closing takes two seconds at most, so a repeat does nothing.
  const stop = (): void => void server.close().catch(() => {});
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, stop);
  await server.done;
}

async function serve(scenario: string | undefined, flags: ServeFlags, command: Command): Promise<void> {
  holdYoungGeneration();
  collectSpentBuffers();
  const pace = parseFlag('--pace', flags.pace, parsePace);
  const outputs = outputsOf(command);
  let uplink: Uplink | undefined;
  const { emulator, files } = await openRun(scenario, flags, {
    pace,
    allocate: blockRing(),
    crew: threadCrew(parseThreads(flags.threads), { reporter: log }),
    reporter: log,
    uplink: (format) => (uplink = new Uplink({ format, reporter: log })),
  });
  try {
    const saved = flags.save === undefined ? undefined : await openOutputFile(flags.save, files);
    const server = await startServer(emulator, {
      host: flags.host,
      port: flags.port,
      waitFor: Number(flags.waitFor ?? 0),
      token: flags.token || undefined,
      allowOrigins: flags.allowOrigin,
      allowHosts: flags.allowHost,
      outputs,
      uplink,
      reporter: log,
    });
    mountDashboard(server);
    const done = untilDone(server);
    announce(server, { uplink, showToken: !flags.token });
    logWeather(emulator);
    // A run that failed is the one most worth repeating.
    await done.finally(() => saved && save(saved, emulator));
    log.info(`ended at sample ${emulator.status().sample}`);
  } finally {
    await emulator.stop();
  }
}

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('stream a scenario live, over WebSocket and to SDR programs')
    .argument('[SCENARIO]', 'a file, or the name of a ready one such as demo')
    .option('--host <ADDRESS>', 'where to listen; off loopback, control needs a token', DEFAULT_HOST)
    .option(
      '--port <PORT>',
      'for WebSocket, control and the dashboard; 0 takes a free one',
      `${DEFAULT_PORT}`,
    )
    .option(
      '--pace <PACE>',
      'realtime, a factor such as 0.5, or max, which waits for the slowest client',
      'realtime',
    )
    .option('--threads <N>', THREADS_HELP, 'auto')
    .option('--wait-for <CLIENTS>', 'hold the first sample until this many clients are connected')
    .option('--save <FILE>', 'at the end, write a scenario that renders this run again');
  addRunFlags(command);

  command.optionsGroup('More outputs:');
  for (const { name, argument, description, formats, sizeDescription } of TRANSPORTS) {
    command.option(`--${name} <${argument}>`, description);
    const [first, ...others] = formats;
    if (others.length > 0)
      command.option(`--${name}-format <FORMAT>`, `${first} (default), ${others.join(', ')}`);
    if (sizeDescription) command.option(`--${name}-size <BYTES>`, sizeDescription);
  }

  command
    .optionsGroup('Access:')
    .option(
      '--allow-origin <ORIGIN>',
      'let in a web page, such as http://localhost:5173; repeatable',
      collect,
    )
    .option('--allow-host <NAME>', 'answer to one more host name; repeatable', collect)
    .addOption(
      new Option('--token <TOKEN>', 'guard control and the uplink; off loopback, one is drawn if absent').env(
        'FADECAST_TOKEN',
      ),
    )
    .action(serve);
}
