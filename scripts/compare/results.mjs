// Runs `fadecast validate`, and sets its results as Markdown.
import { spawnSync } from 'node:child_process';
import { devNull } from 'node:os';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** The sections of the report, whether they pass or not. */
export function validate(args) {
  const command = [CLI, 'validate', ...args, '--json', '-o', devNull];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout).sections;
}

function figure(name, value) {
  if (name.startsWith('time below')) return value.toExponential(2);
  return value
    .toFixed(/distance|correlation/.test(name) ? 4 : name.endsWith('Hz') ? 3 : 2)
    .replace(/^-(?=[0.]+$)/, '');
}

/** A check's measured value, in bold if it is a miss. */
export function judgedCell({ name, measured, verdict }) {
  const text = figure(name, measured);
  return { pass: text, MISS: `**${text}**`, 'too short': `(${text})` }[verdict];
}

export function markdownTable([heading, ...rows]) {
  const rule = heading.map((_, column) => (column === 0 ? '---' : '--:'));
  return [heading, rule, ...rows].map((row) => `| ${row.join(' | ')} |\n`).join('');
}
