// What `soak` does with its flags.
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseThreads } from '../render/crew.js';
import { parseCount, parseTime } from '../scenario/units.js';
import { checkBaseline, openBaseline } from '../soak/campaign/baseline.js';
import { conduct } from '../soak/campaign/conduct.js';
import { unfinished } from '../soak/campaign/execute.js';
import { parseShard } from '../soak/campaign/lists.js';
import { campaignOf, plannedRun, runNumbers, type Campaign, type Plan } from '../soak/campaign/plan.js';
import { preparePlan, type PlanFlags, type Prepared } from '../soak/campaign/prepare.js';
import { openStore, readCampaign, type CampaignStore } from '../soak/campaign/store.js';
import { searchFinding } from '../soak/report/findings.js';
import { ReportWriter } from '../soak/report/write.js';
import { runOnce } from '../soak/run/run-once.js';
import { badFlag, readFlag, settingsFrom, type SettingFlags } from '../soak/settings.js';
import { plural } from '../soak/words.js';
import { log } from './log.js';
import { showProgress } from './progress.js';
import { printReport, printRun } from './soak-results.js';

export const DEFAULT_REPLAY_TIME_S = 300;
const MAX_JOBS = 256;

interface SoakFlags extends SettingFlags, PlanFlags {
  out?: string;
  jobs?: string;
  replayTime?: string;
  fresh?: boolean;
  once?: boolean;
  baseline?: string;
  threads: string;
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

async function soakOnce(plan: Plan, flags: SoakFlags): Promise<number> {
  const signal = abortOnSignals();
  try {
    const outcome = await runOnce(
      { ...plannedRun(plan, 1).spec, threads: parseThreads(flags.threads) },
      signal,
    );
    printRun(outcome);
    return outcome.summary.failure ? 1 : 0;
  } catch (error) {
    if (!signal.aborted) throw error;
    return statusAfter(signal);
  }
}

interface Undertaking extends Pick<Prepared, 'pointAt'> {
  campaign: Campaign;
  baseline?: CampaignStore;
}

async function soakCampaign(
  { campaign, pointAt, baseline }: Undertaking,
  out: string,
  flags: SoakFlags,
): Promise<number> {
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
  const { port, framesFile = '-' } = campaign.settings;
  if (jobs > 1 && port) throw badFlag('Jobs cannot share one --port. Put {port} in the decoder command.');
  if (jobs > 1 && framesFile !== '-' && !framesFile.includes('{dir}'))
    throw badFlag('Jobs cannot share one --frames-file. Put it under {dir}.');
  const store = openStore(out, campaign, flags.fresh ?? false, log);
  const plan = store.campaign;
  if (shard) store.markShard(shard);
  const ours = runNumbers(plan, shard);
  const runs = unfinished(store, ours);
  if (runs.length === 0 && ours.length > 0 && (!plan.search || searchFinding(store))) {
    log.warn(`The decoder was not run: ${out} has all the results already. Add --fresh to run it again.`);
  } else if (runs.length < ours.length) {
    log.info(`Resuming: ${ours.length - runs.length} of ${plural(ours.length, 'run')} already done.`);
  }

  const signal = abortOnSignals();
  const writer = new ReportWriter(store, shard, baseline);
  let report = writer.write();
  let fedSamples = 0;
  const totalSamples = runs.reduce((sum, run) => sum + plannedRun(plan, run).spec.window.samples, 0);
  const wipe = showProgress(
    () => fedSamples,
    plan.search ? Infinity : totalSamples,
    plan.points[0].scenario.sampleRate,
  );
  await conduct(store, shard, pointAt, {
    jobs,
    threads: parseThreads(flags.threads),
    replayTimeS: flags.once || !flags.out ? 0 : (replayTimeS ?? DEFAULT_REPLAY_TIME_S),
    signal,
    reporter: log,
    onFed: (samples) => (fedSamples += samples),
    onSaved: () => writer.refresh(),
  }).finally(() => {
    wipe();
    report = writer.write();
  });
  if (signal.aborted)
    log.info(`Stopped by ${signal.reason}.${flags.out ? ' The same command resumes the campaign.' : ''}`);
  printReport(report, flags.out, (run) => store.read(run));
  if (signal.aborted) return statusAfter(signal);
  const hasFailed = shard
    ? report.runs.some(({ run, failure }) => failure && ours.includes(run))
    : report.verdict === 'failed';
  return hasFailed ? 1 : 0;
}

export async function soak(name: string | undefined, flags: SoakFlags): Promise<void> {
  const { out, once } = flags;
  const settings = settingsFrom(flags);
  parseThreads(flags.threads);
  if (!out && (flags.shard || !(once || flags.with || flags.find || flags.baseline))) {
    throw badFlag('Add --out DIR for the report, or --once to only print the verdict of one run.');
  }
  if (flags.baseline !== undefined && flags.shard)
    throw badFlag('A shard is only part of a campaign. Give --baseline to `fadecast merge`.');
  const baseline = flags.baseline === undefined ? undefined : openBaseline(flags.baseline, out, log);
  const earlier = baseline?.campaign ?? (out && !flags.fresh ? readCampaign(out) : undefined);
  const { plan, pointAt } = await preparePlan(name, flags, settings, log, earlier?.seeds);
  const isOneRun = runNumbers(plan).length === 1 && !flags.shard;
  if (once && !isOneRun)
    throw badFlag('--once makes one run. Remove it, or remove --seeds, --sweep, --find and --shard.');
  const campaign = campaignOf(plan, name ?? flags.input ?? 'default');
  if (baseline) checkBaseline(baseline, campaign);
  if (plan.seeds.length === 1) log.info(`seed ${plan.seeds[0]}`);
  if (!out && isOneRun && !baseline) return void (process.exitCode = await soakOnce(plan, flags));
  const folder = out || mkdtempSync(join(tmpdir(), 'fadecast-campaign-'));
  try {
    process.exitCode = await soakCampaign({ campaign, pointAt, baseline }, folder, flags);
  } finally {
    if (!out) rmSync(folder, { recursive: true, force: true });
  }
}
