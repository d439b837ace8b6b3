// What `soak` and `merge` print when they are done.
import { join } from 'node:path';
import { describeReplay } from '../soak/report/replay-command.js';
import type { Report } from '../soak/report/report.js';
import { stateRows, sweepRows } from '../soak/report/tables.js';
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

export function printRun(outcome: RunOutcome): void {
  const { summary } = outcome;
  print(headlineOfRun(summary), describeFailure(summary));
  printLastWords(outcome);
  if (summary.frames) printTables([stateRows(summary.byState, summary.frames.unfed)]);
  print(...summary.notes.map((note) => `Note: ${note}`));
}

export function printReport(
  report: Report,
  folder: string,
  read: (run: number) => RunOutcome | undefined,
): void {
  const { runs, totals, sweep } = report;
  print(report.headline);
  printTables([
    totals.received === null ? [] : stateRows(report.byState, totals.unfed),
    sweep.keys.length === 0 ? [] : sweepRows(sweep),
  ]);
  const failed = runs.filter(({ failure }) => failure);
  for (const run of failed.slice(0, MAX_PRINTED_FAILURES)) {
    if (runs.length > 1) print(`${titleOfRun(run)}. ${run.reason}`);
    print(describeFailure(run));
    const outcome = run === failed[0] && read(run.run);
    if (outcome) printLastWords(outcome);
    print(
      `${describeReplay(run)}:`,
      ...run.replayCommand!.split('\n').map((line, index) => (index ? line : `  ${line}`)),
    );
  }
  if (failed.length > MAX_PRINTED_FAILURES)
    print(`The report has ${plural(failed.length - MAX_PRINTED_FAILURES, 'more failure')}.`);
  const notes = new Set(runs.flatMap((run) => run.notes));
  print(...[...notes].slice(0, MAX_PRINTED_FAILURES).map((note) => `Note: ${note}`));
  print(`Report: ${join(folder, 'report.html')}`);
}
