// Joins the folders of a campaign's shards.
import { existsSync } from 'node:fs';
import { FadecastError, type Reporter } from '../../errors.js';
import type { RunSummary } from '../types.js';
import { plural, ranges } from '../words.js';
import { differences } from './compare.js';
import { runNumbers, shardOf, type Campaign } from './plan.js';
import { awaitsReplay, CampaignStore, readCampaign } from './store.js';

/** The campaign that most of the folders hold; in a tie, the first. */
function commonest(stores: readonly CampaignStore[]): Campaign {
  const votes = ({ campaign }: CampaignStore): number =>
    stores.filter((other) => !differences(other.campaign, campaign)).length;
  return stores.reduce((best, store) => (votes(store) > votes(best) ? store : best)).campaign;
}

/** A failure is worse than any loss, and fewer frames are worse than more. */
function severity({ failure, frames, bits }: RunSummary): number {
  return (failure ? 2 ** 48 : 0) - (frames?.received ?? 0) - (bits ? bits.bits - bits.errors : 0);
}

/** Names the runs that none of `stores` has, and their shards. */
export function describeMissing(campaign: Campaign, stores: readonly CampaignStore[]): string | undefined {
  const done = stores.map((store) => store.summaries());
  const missing = runNumbers(campaign).filter((run) => !done.some((summaries) => summaries.has(run)));
  if (missing.length === 0) return undefined;
  const runs = `${plural(missing.length, 'run')} (${ranges(missing)})`;
  const counts = new Set(stores.flatMap((store) => store.shards().map(({ count }) => count)));
  if (counts.size !== 1) return `Missing: ${runs}.`;
  const [count] = counts;
  const shards = [...new Set(missing.map((run) => shardOf(run, count)))].sort((a, b) => a - b);
  const names = shards.map((index) => `${index}/${count}`).join(', ');
  return `Missing or unfinished: shard${shards.length > 1 ? 's' : ''} ${names}, with ${runs}.`;
}

/** Copies every finished run into `out`. Nothing is written if any folder holds another campaign. */
export function mergeShards(folders: readonly string[], out: string, reporter: Reporter): CampaignStore {
  const stores = folders.flatMap((folder) => {
    const campaign = readCampaign(folder);
    if (!campaign) reporter.warn(`${folder} ${existsSync(folder) ? 'holds no campaign' : 'does not exist'}.`);
    return campaign ? [new CampaignStore(folder, campaign, reporter)] : [];
  });
  if (stores.length === 0) {
    throw new FadecastError(
      'NO_CAMPAIGN',
      'Nothing to merge. Name the --out folders of `fadecast soak --shard`.',
    );
  }
  const campaign = commonest(stores);
  if (campaign.search)
    throw new FadecastError('NO_CAMPAIGN', 'A --find campaign has no shards, so there is nothing to merge.');
  const existing = readCampaign(out);
  const merged = new CampaignStore(out, existing ?? campaign, reporter);
  const own = stores.filter((store) => !differences(store.campaign, campaign));
  const foreign = [...stores, merged].filter((store) => differences(store.campaign, campaign));
  if (foreign.length > 0) {
    const lines = foreign.map(
      (store) =>
        `${store.folder} is from another campaign than ${own[0].folder}: it differs in ${differences(store.campaign, campaign)}.`,
    );
    const mend =
      'Nothing was merged. Leave such folders out, or run their shards again with the same command.';
    const missing = describeMissing(campaign, own) ?? [];
    throw new FadecastError('FOREIGN_SHARD', [...new Set(lines)].concat(missing, mend).join('\n'));
  }

  merged.saveCampaign();
  const have = merged.summaries();
  for (const store of own) {
    for (const shard of store.shards()) merged.markShard(shard);
    for (const [run, summary] of store.summaries()) {
      const kept = have.get(run);
      const order = kept ? severity(summary) - severity(kept) : 1;
      if (kept && order !== 0)
        reporter.warn(`run ${run} was made twice with different results. The worse is kept.`);
      const outcome = (order > 0 || (order === 0 && awaitsReplay(kept!))) && store.read(run);
      if (outcome) merged.save(run, outcome);
    }
  }
  return merged;
}
