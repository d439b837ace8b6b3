// Makes the runs that a campaign still lacks, and saves each as it ends.
import { setMaxListeners } from 'node:events';
import type { Reporter } from '../../errors.js';
import { findReplay } from '../run/replay.js';
import { isShortfall, LONGEST_TIMER_MS, type Replay, type RunSpec, type RunSummary } from '../types.js';
import { verdictName } from '../words.js';
import { plannedRun, replaySpec, runNumbers } from './plan.js';
import { localRunner, threadRunner, type Runner } from './runner.js';
import { awaitsReplay, type CampaignStore } from './store.js';

export interface Execution {
  jobs: number;
  threads: RunSpec['threads'];
  /** Wall time to spend on each failure's replay. */
  replayTimeS: number;
  signal: AbortSignal;
  reporter: Reporter;
  /** Samples fed since the last call, in any run. */
  onFed(samples: number): void;
  onSaved(): void;
}

/** A decoder that was not found may have been installed since, so that result does not stand. */
const stands = (summary?: RunSummary): boolean => summary !== undefined && summary.verdict !== 'not-found';

/** Those of `runs` that have no result yet, or still need their replay. */
export function unfinished(store: CampaignStore, runs: readonly number[]): number[] {
  const done = store.summaries();
  return runs.filter((run) => !stands(done.get(run)) || awaitsReplay(done.get(run)!));
}

async function searchReplay(
  runner: Runner,
  spec: RunSpec,
  whole: RunSummary,
  how: Execution,
): Promise<Replay> {
  const search = new AbortController();
  const stop = (): void => search.abort();
  const timer = setTimeout(stop, Math.min(1000 * how.replayTimeS, LONGEST_TIMER_MS));
  how.signal.addEventListener('abort', stop);
  try {
    return await findReplay(spec, whole, async (window) => {
      how.signal.throwIfAborted();
      if (how.replayTimeS === 0) return undefined;
      try {
        return (await runner.run({ ...spec, window }, search.signal)).summary;
      } catch (error) {
        if (how.signal.aborted || !search.signal.aborted) throw error;
        return undefined;
      }
    });
  } finally {
    clearTimeout(timer);
    how.signal.removeEventListener('abort', stop);
  }
}

export async function execute(
  store: CampaignStore,
  runs: readonly number[],
  options: Execution,
): Promise<void> {
  const { campaign } = store;
  const { reporter } = options;
  const total = campaign.search ? '' : ` of ${runNumbers(campaign).length}`;
  const done = store.summaries();
  const queue = [...runs];
  // One job's error, such as a full disk, stops the others too.
  const halt = new AbortController();
  const how = { ...options, signal: halt.signal };
  setMaxListeners(0, halt.signal);
  if (options.signal.aborted) return;
  const stop = (): void => halt.abort();
  options.signal.addEventListener('abort', stop);

  const finish = async (runner: Runner, run: number): Promise<void> => {
    const { spec, label } = plannedRun(campaign, run);
    spec.threads = jobs > 1 && options.threads === 'auto' ? 1 : options.threads;
    let fed = spec.window.startSample;
    const onSample = (sample: number): void => {
      options.onFed(sample - fed);
      fed = sample;
    };
    const outcome =
      (stands(done.get(run)) && store.read(run)) ||
      (await runner.run({ ...spec, keepsPictures: !campaign.search }, halt.signal, onSample));
    const { summary } = outcome;
    onSample(spec.window.startSample + spec.window.samples);
    store.save(run, outcome);
    reporter.info(`run ${run}${total} (${label}): ${verdictName(summary)}. ${summary.reason}`);
    options.onSaved();
    if (!awaitsReplay(summary)) return;
    const replayTimeS = campaign.search && isShortfall(summary.verdict) ? 0 : options.replayTimeS;
    if (replayTimeS > 0) reporter.info(`run ${run}: looking for a short window that fails alike`);
    const replay = await searchReplay(runner, replaySpec(spec, summary), summary, { ...how, replayTimeS });
    store.save(run, { ...outcome, summary: { ...summary, replay } });
    options.onSaved();
  };

  const jobs = Math.min(options.jobs, queue.length);
  const errors: unknown[] = [];
  const job = async (): Promise<void> => {
    const runner = jobs > 1 ? threadRunner() : localRunner();
    try {
      while (queue.length > 0 && !halt.signal.aborted) await finish(runner, queue.shift()!);
    } catch (error) {
      if (!halt.signal.aborted) errors.push(error);
      halt.abort();
    } finally {
      await runner.close();
    }
  };
  await Promise.all(Array.from({ length: jobs }, job));
  options.signal.removeEventListener('abort', stop);
  if (errors.length > 0) throw errors[0];
}
