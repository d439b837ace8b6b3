// Installs and builds whatever is missing or stale, so that one command works on a fresh clone.
// It prints to stderr alone: stdout may be carrying samples.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const modifiedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestMs = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => modifiedMs(join(folder, name))));

function run(doing, command) {
  console.error(`fadecast: ${doing}`);
  try {
    execSync(command, { stdio: ['ignore', 2, 2] });
  } catch {
    console.error(`fadecast: "${command}" failed. Mend the error above and run this again.`);
    process.exit(1);
  }
}

if (modifiedMs('node_modules/.package-lock.json') === 0) {
  run('installing dependencies', 'npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
if (modifiedMs('dist/.built') < Math.max(...['src', 'native', 'scripts/build'].map(newestMs))) {
  run('building', 'node scripts/build.mjs');
}
