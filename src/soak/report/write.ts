import { join } from 'node:path';
import { plannedRun, shardOf, type Shard } from '../campaign/plan.js';
import type { CampaignStore } from '../campaign/store.js';
import type { RunSummary } from '../types.js';
import { reportPage } from './html.js';
import { junitXml } from './junit.js';
import { programWords, replayCommand } from './replay-command.js';
import { buildReport, type Report } from './report.js';

/** A rewrite waits this many times as long as the last one took, so that a large report costs little. */
const REST_FACTOR = 50;

/** Writes report.html, report.json and junit.xml, and the scenario that each replay command names. */
export class ReportWriter {
  private readonly program = programWords();
  private readonly scenariosSaved = new Set<number>();
  private restUntilMs = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly store: CampaignStore,
    private readonly shard?: Shard,
  ) {}

  /** Brings the files up to date soon. */
  refresh(): void {
    const write = (): void => {
      try {
        this.write();
      } catch {
        // The final write meets the same fault, and reports it once the decoders have been stopped.
      }
    };
    this.timer ??= setTimeout(write, Math.max(0, this.restUntilMs - performance.now())).unref();
  }

  write(): Report {
    const { store, shard } = this;
    const began = performance.now();
    clearTimeout(this.timer);
    this.timer = undefined;
    const report = buildReport(store, (run, summary) => this.commandFor(run, summary));
    store.write('report.json', `${JSON.stringify(report, null, 2)}\n`);
    store.write(
      'junit.xml',
      junitXml(report, (run) => !shard || shardOf(run, shard.count) === shard.index),
    );
    store.write(
      'report.html',
      reportPage(report, (run) => store.read(run)?.detail),
    );
    this.restUntilMs = began + REST_FACTOR * (performance.now() - began);
    return report;
  }

  private commandFor(run: number, { replay, window }: RunSummary): string {
    const { scenario, settings } = plannedRun(this.store.campaign, run).spec;
    const name = `runs/${run}.scenario.json`;
    if (!this.scenariosSaved.has(run)) this.store.write(name, `${JSON.stringify(scenario, null, 2)}\n`);
    this.scenariosSaved.add(run);
    return replayCommand(this.program, join(this.store.folder, name), replay?.window ?? window, settings);
  }
}
