import type { Command } from 'commander';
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
    .action((folders: string[], { out }: { out: string }) => {
      const store = mergeShards(folders, out, log);
      const report = new ReportWriter(store).write();
      printReport(report, out, (run) => store.read(run));
      process.exitCode = report.verdict === 'held' ? 0 : 1;
    });
}
