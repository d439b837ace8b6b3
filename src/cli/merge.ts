import type { Command } from 'commander';
import { checkBaseline, openBaseline } from '../soak/campaign/baseline.js';
import { mergeShards } from '../soak/campaign/merge.js';
import { ReportWriter } from '../soak/report/write.js';
import { log } from './log.js';
import { printReport } from './soak-results.js';

export function register(program: Command): void {
  program
    .command('merge')
    .summary('join the shards of a soak campaign')
    .description(
      'Joins the folders that `fadecast soak --shard` wrote into one report. ' +
        'Exits with 0 only if no run is missing and the decoder held in all.',
    )
    .argument('<FOLDER...>', 'the --out folders of the shards')
    .requiredOption('-o, --out <DIR>', 'the folder for the joined results')
    .option('--baseline <DIR>', 'fail if the decoder is significantly worse than in this earlier campaign')
    .action((folders: string[], { out, baseline: earlier }: { out: string; baseline?: string }) => {
      const baseline = earlier === undefined ? undefined : openBaseline(earlier, out, log);
      const store = mergeShards(folders, out, log);
      if (baseline) checkBaseline(baseline, store.campaign);
      const report = new ReportWriter(store, undefined, baseline).write();
      printReport(report, out, (run) => store.read(run));
      process.exitCode = report.verdict === 'held' ? 0 : 1;
    });
}
