// --baseline: an earlier campaign on the same signal, checked before any run is made.
import { resolve } from 'node:path';
import type { Reporter } from '../../errors.js';
import { searchFinding } from '../report/findings.js';
import { badFlag } from '../settings.js';
import { signalDifferences } from './compare.js';
import { describeMissing } from './merge.js';
import type { Campaign } from './plan.js';
import { CampaignStore, readCampaign } from './store.js';

export function openBaseline(folder: string, out: string | undefined, reporter: Reporter): CampaignStore {
  if (out !== undefined && resolve(out) === resolve(folder))
    throw badFlag('--baseline and --out are the same folder. Give the new results another.');
  const campaign = readCampaign(folder);
  if (!campaign)
    throw badFlag(`--baseline: ${folder} holds no campaign. Name the --out folder of an earlier one.`);
  const store = new CampaignStore(folder, campaign, reporter);
  const missing = describeMissing(campaign, [store]);
  if (missing) throw badFlag(`--baseline: ${folder} is not complete. ${missing} Finish or merge it first.`);
  if (![...store.summaries().values()].some(({ frames, bits }) => frames?.received || bits?.bits))
    throw badFlag(`--baseline: ${folder} counted no good frame or bit, so there is nothing to compare with.`);
  const search = searchFinding(store);
  if (campaign.search && (!search || search.low === null || search.high === null))
    throw badFlag(
      `--baseline: the search in ${folder} gave no interval. Finish it, or repeat it with longer runs.`,
    );
  return store;
}

export function checkBaseline(baseline: CampaignStore, campaign: Campaign): void {
  const differs = signalDifferences(baseline.campaign, campaign);
  if (differs === '') return;
  throw badFlag(
    `--baseline: ${baseline.folder} had another signal: it differs in ${differs}. Use its scenario, seeds and sweep, or make a new baseline.`,
  );
}
