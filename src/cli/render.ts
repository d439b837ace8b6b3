import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Emulator } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import { parseFormat } from '../kernels/formats.js';
import { MOST_STRIPE_SAMPLES, parseThreads, threadCrew, THREADS_HELP } from '../render/crew.js';
import { checkPaths, type OutputPaths, Outputs } from '../render/outputs.js';
import { render } from '../render/render.js';
import { takesInput } from '../scenario/resolve-signal.js';
import { formatNumber, formatSi, formatTime, parseCount } from '../scenario/units.js';
import { openRun } from '../setup/open-run.js';
import { parseFlag, type RunFlags } from '../setup/run-flags.js';
import { log } from './log.js';
import { showProgress } from './progress.js';
import { addRunFlags } from './run-flags.js';

interface RenderFlags extends RunFlags, OutputPaths {
  format?: string;
  blockSize?: string;
  threads: string;
}

/** One thread's blocks fit the processor's cache. Workers' are longer, since each write wakes two other threads. */
const CACHED_BLOCK_SAMPLES = 65_536;

/** At these rates a run with no end fills a disk in minutes. */
function refuseEndlessFile({ scenario: { source }, endSample }: Emulator, path: string): void {
  const isEndless = endSample === Infinity && (!takesInput(source) || source.loop);
  if (!isEndless || path === '-' || statSync(path, { throwIfNoEntry: false })?.isFile() === false) return;
  const mend = 'Add --duration or --samples, or write to a pipe with -o -.';
  throw new FadecastError('NO_END', `This scenario has no end, so ${path} would fill the disk. ${mend}`);
}

function summarise(
  emulator: Emulator,
  outputs: Outputs,
  path: string,
  clipped: number,
  elapsedS: number,
): void {
  const { samples, format } = outputs;
  if (clipped > 0) {
    const share = `${formatNumber((100 * clipped) / samples, 2)} %`;
    log.warn(
      `${clipped} samples (${share}) were clipped. For more headroom lower outputScale, or write cf32.`,
    );
  }
  const { sampleRate } = emulator.scenario;
  for (const line of outputs.dropLog.summary(sampleRate)) log.info(line);
  const length = formatTime(samples / sampleRate);
  const rate = samples > 0 ? `, at ${formatSi(samples / elapsedS, 'S/s', 3)}` : '';
  log.info(`wrote ${samples} samples (${length}) of ${format} to ${path === '-' ? 'stdout' : path}${rate}`);
}

async function run(scenario: string | undefined, flags: RenderFlags): Promise<void> {
  const { output } = flags;
  checkPaths(flags);
  const format = flags.format === undefined ? undefined : parseFlag('--format', flags.format, parseFormat);
  const threads = parseThreads(flags.threads);
  const crew = threadCrew(threads, { reporter: log, isSteered: false });
  const usual = threads === 1 ? CACHED_BLOCK_SAMPLES : MOST_STRIPE_SAMPLES;
  const blockSize = parseFlag('--block-size', flags.blockSize ?? `${usual}`, parseCount);

  const opened = await openRun(scenario, flags, { blockSize, crew, reporter: log });
  const { emulator } = opened;
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());
  try {
    refuseEndlessFile(emulator, output);
    const outputs = await Outputs.open(opened, flags, format, log);
    const total = emulator.endSample - emulator.startSample;
    const wipe = showProgress(() => outputs.runSamples, total, emulator.scenario.sampleRate);
    const startMs = performance.now();
    const options = { blockSize, signal: interruption.signal, reporter: log };
    const result = await render(emulator, outputs, options).finally(wipe);
    if (result) summarise(emulator, outputs, output, result.clipped, (performance.now() - startMs) / 1000);
  } finally {
    await emulator.stop();
    // A write to a pipe that nobody reads would keep the process alive.
    if (interruption.signal.aborted) setImmediate(() => process.exit());
  }
}

export function register(program: Command): void {
  const command = program
    .command('render')
    .description('write a scenario to a file or a pipe, as fast as it can be made')
    .argument('[SCENARIO]', 'a file, the name of a ready one such as demo, or a SigMF recording made here')
    .requiredOption('-o, --output <FILE>', 'raw, .npy, .wav, .sigmf-meta or .sigmf; - is stdout')
    .option('--format <FORMAT>', 'cf32, cs16, cs8 or cu8; by default from the extension, else cf32')
    .option('--gains <FILE>', "also write the channel's complex gain h for each sample, as cf32")
    .option('--clean <FILE>', 'also write the unfaded signal, as cf32')
    .option('--bits <FILE>', 'also write the channel bits that were sent, one byte of 0 or 1 each')
    .option('--events <FILE>', 'also write the changes of weather and the drops, as JSON lines')
    .option('--block-size <N>', 'samples computed at a time; it changes no bit')
    .option('--threads <N>', THREADS_HELP, 'auto');
  addRunFlags(command).action(run);
}
