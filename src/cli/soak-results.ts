// What `soak` and `merge` print when they are done.
import { join } from 'node:path';
import { describeReplay } from '../soak/report/replay-command.js';
import { totalsOf, type Report } from '../soak/report/report.js';
import { describeAccount, faultRows, stateRows, sweepRows } from '../soak/report/tables.js';
import type { RunOutcome } from '../soak/types.js';
import { describeFailure, headlineOfRun, lastWords, plural, titleOfRun } from '../soak/words.js';
import { printable } from './log.js';
import { formatTable } from './table.js';

/** The report has the rest. */
const MAX_PRINTED_FAILURES = 5;

function print(...lines: (string | undefined)[]): void {
  for (const line of lines) if (line) process.stdout.write(`${printable(line)}\n`);
}

function printTables(tables: string[][][]): void {
  const filled = tables.filter((rows) => rows.length > 1);
  if (filled.length > 0) process.stdout.write(`\n${filled.map(formatTable).join('\n')}\n`);
}

function printLastWords({ summary, detail }: RunOutcome): void {
  const lines = lastWords(summary, detail);
  if (lines.length > 0) print('The decoder’s last output:', ...lines.map((line) => `  | ${line}`));
}

function printLosses(
  { totals, byState, byFault }: Pick<Report, 'totals' | 'byState' | 'byFault'>,
  ...more: string[][][]
): void {
  const isCounted = totals.received !== null || totals.bits;
  print(describeAccount(totals));
  printTables([...(isCounted ? [stateRows(byState, totals), faultRows(byFault, totals)] : []), ...more]);
}

export function printRun(outcome: RunOutcome): void {
  const { summary } = outcome;
  print(headlineOfRun(summary), describeFailure(summary));
  printLastWords(outcome);
  printLosses({ totals: totalsOf([summary]), byState: summary.byState, byFault: summary.byFault ?? [] });
  print(...summary.notes.map((note) => `Note: ${note}`));
}

/** With no `folder`, the results are not kept, and so cannot be replayed. */
export function printReport(
  report: Report,
  folder: string | undefined,
  read: (run: number) => RunOutcome | undefined,
): void {
  const { runs, sweep, search } = report;
  print(report.headline);
  if (search) printTables([sweepRows(report)]);
  else printLosses(report, sweep.keys.length === 0 ? [] : sweepRows(report));
  const failed = runs.filter(({ failure }) => failure);
  for (const run of failed.slice(0, MAX_PRINTED_FAILURES)) {
    if (runs.length > 1) print(`${titleOfRun(run)}. ${run.reason}`);
    print(describeFailure(run));
    const outcome = run === failed[0] && read(run.run);
    if (outcome) printLastWords(outcome);
    if (folder === undefined) continue;
    print(
      `${describeReplay(run)}:`,
      ...run.replayCommand!.split('\n').map((line, index) => (index ? line : `  ${line}`)),
    );
  }
  if (failed.length > MAX_PRINTED_FAILURES)
    print(`The report has ${plural(failed.length - MAX_PRINTED_FAILURES, 'more failure')}.`);
  const notes = new Set(runs.flatMap((run) => run.notes));
  print(...[...notes].slice(0, MAX_PRINTED_FAILURES).map((note) => `Note: ${note}`));
  print(folder === undefined ? 'Add --out DIR to keep a report.' : `Report: ${join(folder, 'report.html')}`);
}
