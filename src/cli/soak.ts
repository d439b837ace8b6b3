import { constants } from 'node:os';
import type { Command } from 'commander';
import { SAMPLE_FORMATS } from '../kernels/formats.js';
import { parseCount, parseTime } from '../scenario/units.js';
import { execute, unfinished } from '../soak/campaign/execute.js';
import { parseShard } from '../soak/campaign/lists.js';
import { campaignOf, plannedRun, runNumbers, type Plan } from '../soak/campaign/plan.js';
import { preparePlan, type PlanFlags } from '../soak/campaign/prepare.js';
import { openStore, readCampaign } from '../soak/campaign/store.js';
import { ReportWriter } from '../soak/report/write.js';
import { runOnce } from '../soak/run/run-once.js';
import {
  badFlag,
  DEFAULT_STALL_TIMEOUT_S,
  readFlag,
  ROUTES,
  settingsFrom,
  type SettingFlags,
} from '../soak/settings.js';
import { plural } from '../soak/words.js';
import { log } from './log.js';
import { showProgress } from './progress.js';
import { addRunFlags, collect } from './run-flags.js';
import { printReport, printRun } from './soak-results.js';

const DEFAULT_REPLAY_TIME_S = 300;
const MAX_JOBS = 256;

interface SoakFlags extends SettingFlags, PlanFlags {
  out?: string;
  jobs?: string;
  replayTime?: string;
  fresh?: boolean;
  once?: boolean;
}

/** Aborts with the signal's name, so that decoders are stopped and the report is written before we exit. */
function abortOnSignals(): AbortSignal {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => stop.abort(name));
  // Node undoes nohup. With no terminal to lose, a hang-up is ignored, as nohup meant it to be.
  const onTerminal = process.stdout.isTTY || process.stderr.isTTY;
  process.on('SIGHUP', () => onTerminal && stop.abort('SIGHUP'));
  return stop.signal;
}

const statusAfter = (signal: AbortSignal): number => 128 + constants.signals[signal.reason as NodeJS.Signals];

async function soakOnce(plan: Plan): Promise<number> {
  const signal = abortOnSignals();
  try {
    const outcome = await runOnce(plannedRun(plan, 1).spec, signal);
    printRun(outcome);
    return outcome.summary.failure ? 1 : 0;
  } catch (error) {
    if (!signal.aborted) throw error;
    return statusAfter(signal);
  }
}

async function soakCampaign(plan: Plan, name: string, out: string, flags: SoakFlags): Promise<number> {
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const jobs =
    readFlag('--jobs', flags.jobs, parseCount, `from 1 to ${MAX_JOBS}`, (n) => n >= 1 && n <= MAX_JOBS) ?? 1;
  const replayTimeS = readFlag(
    '--replay-time',
    flags.replayTime,
    parseTime,
    '0 or more',
    (time) => time >= 0,
  );
  if (jobs > 1 && plan.settings.port)
    throw badFlag('Jobs cannot share one --port. Put {port} in the decoder command.');
  const store = openStore(out, campaignOf(plan, name), flags.fresh ?? false, log);
  if (shard) store.markShard(shard);
  const ours = runNumbers(plan, shard);
  const runs = unfinished(store, ours);
  if (runs.length === 0 && ours.length > 0) {
    log.warn(`The decoder was not run: ${out} has all the results already. Add --fresh to run it again.`);
  } else if (runs.length < ours.length) {
    log.info(`Resuming: ${ours.length - runs.length} of ${plural(ours.length, 'run')} already done.`);
  }

  const signal = abortOnSignals();
  const writer = new ReportWriter(store, shard);
  let report = writer.write();
  let fedSamples = 0;
  const totalSamples = runs.reduce((sum, run) => sum + plannedRun(plan, run).spec.window.samples, 0);
  const wipe = showProgress(() => fedSamples, totalSamples, plan.points[0].scenario.sampleRate);
  await execute(store, runs, {
    jobs,
    replayTimeS: flags.once ? 0 : (replayTimeS ?? DEFAULT_REPLAY_TIME_S),
    signal,
    reporter: log,
    onFed: (samples) => (fedSamples += samples),
    onSaved: () => writer.refresh(),
  }).finally(() => {
    wipe();
    report = writer.write();
  });
  if (signal.aborted) log.info(`Stopped by ${signal.reason}. The same command resumes the campaign.`);
  printReport(report, out, (run) => store.read(run));
  if (signal.aborted) return statusAfter(signal);
  return ours.some((run) => store.summaries().get(run)?.failure) ? 1 : 0;
}

async function soak(name: string | undefined, flags: SoakFlags): Promise<void> {
  const { out, once } = flags;
  const settings = settingsFrom(flags);
  if (!out && !once) {
    throw badFlag('Add --out DIR for the report, or --once to only print the verdict of one run.');
  }
  const earlier = out && !flags.fresh ? readCampaign(out) : undefined;
  const plan = await preparePlan(name, flags, settings, log, earlier?.seeds[0]);
  if (once && (runNumbers(plan).length > 1 || flags.shard)) {
    throw badFlag('--once makes one run. Remove it, or remove --seeds, --sweep and --shard.');
  }
  if (plan.seeds.length === 1) log.info(`seed ${plan.seeds[0]}`);
  process.exitCode = await (out
    ? soakCampaign(plan, name ?? flags.input ?? 'default', out, flags)
    : soakOnce(plan));
}

export function register(program: Command): void {
  const command = program
    .command('soak')
    .summary('run a decoder through the weather and report how it held')
    .description(
      'Feeds a decoder the faded signal as fast as it reads, and catches crashes, hangs, leaks and lost frames. ' +
        'Exits with 0 if the decoder held, and with 1 if it did not.',
    )
    .argument('[SCENARIO]', 'a path, or the name of a scenario in config')
    .optionsGroup('Decoder:')
    .requiredOption(
      '--decoder <COMMAND>',
      'a shell command; may use {rate} {format} {seed} {dir}, and {file}, {port} or {url} in place of stdin',
    )
    .option('--format <F>', `${SAMPLE_FORMATS.join(', ')} (default: cf32, or the transport’s own)`)
    .option('--via <ROUTE>', `${ROUTES.join(', ')} (default: as the command implies)`)
    .option('--port <PORT>', 'for a network decoder whose port is fixed')
    .option('--stop-after <TIME>', 'stop a decoder that never exits, this long after the end of the signal')
    .optionsGroup('Verdict:')
    .option('--match <REGEX>', 'the output line of a good frame; (?<frame>\\d+) captures its counter')
    .option('--expect-frames <N>', 'how many frames a recording holds')
    .option('--max-loss <FRACTION>', 'fail a run that loses more, such as 0.05 or 5%')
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
    .option('--jobs <N>', 'runs at a time (default: 1)')
    .option('--shard <I/N>', 'make only share I of N, for `fadecast merge`')
    .option(
      '--replay-time <TIME>',
      `time to spend on shortening each failure (default: ${DEFAULT_REPLAY_TIME_S}s)`,
    )
    .option('--once', 'make one run, and look for no replay; --out is then optional')
    .optionsGroup('Signal:');
  addRunFlags(command).action(soak);
}
