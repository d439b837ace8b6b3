import { escapeHtml as escape } from '../../analysis/markup.js';
import { shardOf, type Shard } from '../campaign/plan.js';
import { describeReplay } from './replay-command.js';
import type { Report, ReportedRun } from './report.js';

function testCase(suite: string, name: string, timeS: number, body: string): string {
  return `    <testcase classname="${suite}" name="${escape(name)}" time="${timeS.toFixed(3)}">${body}</testcase>`;
}

function bodyOf(run: ReportedRun): string {
  const said = `<system-out>${escape([run.reason, ...run.notes].join('\n'))}</system-out>`;
  if (!run.failure) return said;
  const text = escape(`${describeReplay(run)}:\n${run.replayCommand}`);
  return `<failure type="${run.verdict}" message="${escape(run.reason)}">${text}</failure>${said}`;
}

/** One test case for each of the shard's own runs, so that no other shard's file has the same name, and one for each finding. */
export function junitXml({ scenario, runs, missing, search, baseline }: Report, shard?: Shard): string {
  const suite = escape(`soak ${scenario}`);
  const isOurs = ({ run }: { run: number }): boolean => !shard || shardOf(run, shard.count) === shard.index;
  const nameOf = ({ run, label }: Report['missing'][number]): string => `run ${run}: ${label}`;
  const [made, absent] = [runs.filter(isOurs), missing.filter(isOurs)];
  const findings = Object.entries({ threshold: search, baseline }).flatMap(([name, found]) =>
    found ? [{ ...found, name }] : [],
  );
  const cases = [
    ...made.map((run) => testCase(suite, nameOf(run), run.wallS, bodyOf(run))),
    ...absent.map((run) => testCase(suite, nameOf(run), 0, '<error message="This run has no result."/>')),
    ...findings.map(({ name, failed, text }) =>
      testCase(
        suite,
        name,
        0,
        failed
          ? `<failure type="${name}" message="${escape(text)}"/>`
          : `<system-out>${escape(text)}</system-out>`,
      ),
    ),
  ];
  const failures =
    made.filter(({ failure }) => failure).length + findings.filter(({ failed }) => failed).length;
  const counts = `tests="${cases.length}" failures="${failures}" errors="${absent.length}"`;
  const timeS = made.reduce((sum, { wallS }) => sum + wallS, 0);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="${suite}" ${counts} skipped="0" time="${timeS.toFixed(3)}">`,
    ...cases,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
