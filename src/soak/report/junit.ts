import { escapeHtml as escape } from '../../analysis/markup.js';
import { describeReplay } from './replay-command.js';
import type { Report, ReportedRun } from './report.js';

function testCase(suite: string, run: number, label: string, timeS: number, body: string): string {
  const name = escape(`run ${run}: ${label}`);
  return `    <testcase classname="${suite}" name="${name}" time="${timeS.toFixed(3)}">${body}</testcase>`;
}

function bodyOf(run: ReportedRun): string {
  const said = `<system-out>${escape([run.reason, ...run.notes].join('\n'))}</system-out>`;
  if (!run.failure) return said;
  const text = escape(`${describeReplay(run)}:\n${run.replayCommand}`);
  return `<failure type="${run.verdict}" message="${escape(run.reason)}">${text}</failure>${said}`;
}

/** One test case a run. A missing run is skipped where it is another shard's, and otherwise an error. */
export function junitXml(
  { scenario, runs, missing, totals }: Report,
  isOurs: (run: number) => boolean,
): string {
  const suite = escape(`soak ${scenario}`);
  const errors = missing.filter(({ run }) => isOurs(run)).length;
  const timeS = runs.reduce((sum, { wallS }) => sum + wallS, 0);
  const counts = `tests="${runs.length + missing.length}" failures="${totals.failed}" errors="${errors}"`;
  const absent = (run: number): string =>
    isOurs(run)
      ? '<error message="This run has no result."/>'
      : '<skipped message="Another shard has this run."/>';
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="${suite}" ${counts} skipped="${missing.length - errors}" time="${timeS.toFixed(3)}">`,
    ...runs.map((run) => testCase(suite, run.run, run.label, run.wallS, bodyOf(run))),
    ...missing.map(({ run, label }) => testCase(suite, run, label, 0, absent(run))),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
