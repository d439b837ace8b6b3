// A campaign's folder: campaign.json, runs/N.json for each finished run, and a mark for each shard.
// Files appear whole or not at all, so a kill damages nothing and shards may share one folder.
import { randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { FadecastError, messageOf, type Reporter } from '../../errors.js';
import { FORMAT_VERSION, type RunOutcome, type RunSummary } from '../types.js';
import { VERDICT_NAMES } from '../words.js';
import { differences } from './compare.js';
import { runNumbers, type Campaign, type Shard } from './plan.js';

const CAMPAIGN_FILE = 'campaign.json';
const REPORT_FILES = ['report.html', 'report.json', 'junit.xml'];
const SHARD_MARK = /^(\d+)-of-(\d+)$/;

interface StoredRun extends RunOutcome {
  formatVersion: number;
  campaign: string;
  run: number;
}

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

const badCampaign = (folder: string, reason: string): FadecastError =>
  new FadecastError('BAD_CAMPAIGN', `${join(folder, CAMPAIGN_FILE)} ${reason}`);

/** The campaign in `folder`, of any format version. Another program's campaign.json is refused. */
function readAnyCampaign(folder: string): Campaign | undefined {
  const path = join(folder, CAMPAIGN_FILE);
  if (!existsSync(path)) return undefined;
  let campaign: Campaign | null;
  try {
    campaign = JSON.parse(readFileSync(path, 'utf8')) as Campaign | null;
  } catch (error) {
    throw badCampaign(folder, `cannot be read: ${messageOf(error)}. Use another folder.`);
  }
  const isWhole = campaign?.settings && campaign.seeds?.length && campaign.points?.length;
  if (!campaign?.id || !campaign.formatVersion || (campaign.formatVersion === FORMAT_VERSION && !isWhole)) {
    throw badCampaign(folder, 'is not a fadecast campaign. Use another folder.');
  }
  return campaign;
}

/** The campaign in `folder`, if it holds one. */
export function readCampaign(folder: string): Campaign | undefined {
  const campaign = readAnyCampaign(folder);
  if (campaign && campaign.formatVersion !== FORMAT_VERSION) {
    const versions = `format version ${campaign.formatVersion}, and this fadecast reads ${FORMAT_VERSION}`;
    throw badCampaign(folder, `has ${versions}. Use the fadecast that wrote it, or another folder.`);
  }
  return campaign;
}

/** Removes the results in `folder`, and nothing else there. */
function discardResults(folder: string): void {
  const ours = { runs: /^\d+(\.scenario)?\.json$/, shards: SHARD_MARK };
  for (const [part, pattern] of Object.entries(ours)) {
    for (const name of namesIn(join(folder, part))) if (pattern.test(name)) rmSync(join(folder, part, name));
  }
}

export class CampaignStore {
  private readonly finished = new Map<number, RunSummary>();
  private readonly unusable = new Set<number>();

  constructor(
    readonly folder: string,
    readonly campaign: Campaign,
    private readonly reporter: Reporter,
  ) {}

  /** Writes a file in the folder, and returns its path. */
  write(name: string, text: string): string {
    const path = join(this.folder, name);
    const partial = `${path}.${randomUUID()}.partial`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(partial, text, { flush: true });
      renameSync(partial, path);
    } catch (error) {
      if (existsSync(partial)) rmSync(partial);
      throw new FadecastError(
        'CANNOT_WRITE',
        `Cannot write ${path}: ${messageOf(error)}. Check --out and its disk.`,
      );
    }
    return path;
  }

  saveCampaign(): void {
    if (existsSync(this.folder) && !statSync(this.folder).isDirectory()) {
      throw new FadecastError('FOLDER_TAKEN', `${this.folder} is a file. Give --out a folder.`);
    }
    const taken = REPORT_FILES.map((name) => join(this.folder, name)).find(existsSync);
    if (taken && !existsSync(join(this.folder, CAMPAIGN_FILE))) {
      throw new FadecastError(
        'FOLDER_TAKEN',
        `${taken} is not from a campaign, and would be replaced. Choose another --out.`,
      );
    }
    this.write(CAMPAIGN_FILE, `${JSON.stringify(this.campaign)}\n`);
  }

  markShard({ index, count }: Shard): void {
    this.write(`shards/${index}-of-${count}`, '');
  }

  shards(): Shard[] {
    const marks = namesIn(join(this.folder, 'shards')).map((name) => SHARD_MARK.exec(name));
    return marks.flatMap((mark) => (mark ? [{ index: Number(mark[1]), count: Number(mark[2]) }] : []));
  }

  save(run: number, { summary, detail }: RunOutcome): void {
    const stored: StoredRun = {
      formatVersion: FORMAT_VERSION,
      campaign: this.campaign.id,
      run,
      summary,
      detail,
    };
    this.write(`runs/${run}.json`, `${JSON.stringify(stored)}\n`);
    this.finished.set(run, summary);
  }

  /** Undefined, with a warning, if its file is damaged or foreign. */
  read(run: number): RunOutcome | undefined {
    const path = join(this.folder, `runs/${run}.json`);
    try {
      const stored = JSON.parse(readFileSync(path, 'utf8')) as StoredRun;
      const { summary, detail } = stored;
      if (stored.formatVersion !== FORMAT_VERSION) throw new Error('it has another format version');
      if (stored.campaign !== this.campaign.id || stored.run !== run)
        throw new Error('it is from another campaign');
      if (!Object.hasOwn(VERDICT_NAMES, summary.verdict) || !detail.bins) throw new Error('it is damaged');
      return { summary, detail };
    } catch (error) {
      if (!this.unusable.has(run)) this.reporter.warn(`${path} is left out: ${messageOf(error)}.`);
      this.unusable.add(run);
      return undefined;
    }
  }

  /** The finished runs, with any that another shard has added since the last call. */
  summaries(): ReadonlyMap<number, RunSummary> {
    const names = new Set(namesIn(join(this.folder, 'runs')));
    for (const run of runNumbers(this.campaign)) {
      const known = this.finished.get(run);
      if (!names.has(`${run}.json`) || (known && !awaitsReplay(known))) continue;
      const summary = this.read(run)?.summary;
      if (summary) this.finished.set(run, summary);
    }
    return this.finished;
  }
}

/** Opens `folder` for a campaign. The results of another are discarded only if `fresh` asks for it. */
export function openStore(
  folder: string,
  campaign: Campaign,
  fresh: boolean,
  reporter: Reporter,
): CampaignStore {
  if (fresh && readAnyCampaign(folder)) discardResults(folder);
  const earlier = fresh ? undefined : readCampaign(folder);
  const differs = earlier && differences(earlier, campaign);
  if (differs && namesIn(join(folder, 'runs')).length > 0) {
    throw new FadecastError(
      'OTHER_CAMPAIGN',
      `${folder} holds the results of another campaign: it differs in ${differs}. ` +
        'Choose another --out, or add --fresh to discard them.',
    );
  }
  const store = new CampaignStore(folder, earlier && !differs ? earlier : campaign, reporter);
  store.saveCampaign();
  return store;
}

export function awaitsReplay({ failure, replay, verdict }: RunSummary): boolean {
  return failure !== undefined && replay === undefined && verdict !== 'not-found';
}
