// Makes a campaign's runs: those of its plan, and with --find those that their results then call for.
import { limitOf, trialsIn } from '../report/findings.js';
import { isShortfall } from '../types.js';
import { execute, unfinished, type Execution } from './execute.js';
import { runNumbers, type Shard, type SweepPoint } from './plan.js';
import { nextValue } from './search.js';
import type { CampaignStore } from './store.js';

/** `pointAt` prepares the scenario for one more value of the searched key. */
export async function conduct(
  store: CampaignStore,
  shard: Shard | undefined,
  pointAt: (values: string[]) => Promise<SweepPoint>,
  execution: Execution,
): Promise<void> {
  const { campaign } = store;
  const { search, settings } = campaign;
  for (;;) {
    await execute(store, unfinished(store, runNumbers(campaign, shard)), execution);
    if (!search || execution.signal.aborted) return;
    // A decoder that breaks down has no threshold to find.
    if ([...store.summaries().values()].some(({ failure, verdict }) => failure && !isShortfall(verdict)))
      return;
    const value = nextValue(search, trialsIn(store)!, limitOf(settings));
    if (value === undefined) return;
    campaign.points.push(await pointAt([`${value}${search.unit}`]));
    store.saveCampaign();
  }
}
