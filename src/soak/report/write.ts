import { join } from 'node:path';
import type { Scenario } from '../../scenario/schema.js';
import { plannedRun, replaySpec, type Shard } from '../campaign/plan.js';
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
    private readonly baseline?: CampaignStore,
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
    const report = buildReport(store, (run, summary) => this.commandFor(run, summary), this.baseline);
    // Nothing else could make the samples of a closed loop again.
    for (const { run, changes } of report.runs)
      if (changes) this.saveScenario(run, { ...plannedRun(store.campaign, run).spec.scenario, changes });
    store.write('report.json', `${JSON.stringify(report, null, 2)}\n`);
    store.write('junit.xml', junitXml(report, store.shards().length > 1 ? undefined : shard));
    store.write(
      'report.html',
      reportPage(
        report,
        Object.keys(store.campaign.points[0].scenario.states),
        (run) => store.read(run)?.detail,
      ),
    );
    this.restUntilMs = began + REST_FACTOR * (performance.now() - began);
    return report;
  }

  private commandFor(run: number, summary: RunSummary): string {
    const { replay, window } = summary;
    const { scenario, settings } = replaySpec(plannedRun(this.store.campaign, run).spec, summary);
    return replayCommand(this.program, this.saveScenario(run, scenario), replay?.window ?? window, settings);
  }

  private saveScenario(run: number, scenario: Scenario): string {
    const name = `runs/${run}.scenario.json`;
    if (!this.scenariosSaved.has(run)) this.store.write(name, `${JSON.stringify(scenario, null, 2)}\n`);
    this.scenariosSaved.add(run);
    return join(this.store.folder, name);
  }
}
