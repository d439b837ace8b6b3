import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
/** Shortens the runs that are served in real time. */
export const SERVE_S = process.env.BENCH_SERVE_S && Number(process.env.BENCH_SERVE_S);
// With this set, every Node reads the certificates as it starts, which would flatter our share of a start.
delete process.env.NODE_EXTRA_CA_CERTS;
export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const CLI = here('../../dist/cli/main.js');
export const PYTHON = '/usr/bin/python3';
export const SCRATCH = mkdtempSync(join(tmpdir(), 'fadecast-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true }));

/** The work that every tool is given: K 10 dB, 100 Hz Jakes at 2.4 MS/s, and noise 15 dB down. */
export const RICE_STATE = { model: 'rice', kFactorDb: 10, dopplerHz: 100, spectrum: 'jakes' };
export const RICE = { seed: 1, states: { clear: RICE_STATE }, noise: { snrDb: 15 } };
export const RECORDING = { source: { type: 'file', path: 'memory', loop: true } };
export const THREE_TAPS = [
  { delay: 0 },
  { delay: 1.3 / 2.4e6, powerDb: -6, model: 'rayleigh' },
  { delay: 3.7 / 2.4e6, powerDb: -12, model: 'rayleigh' },
];

let files = 0;
export function scenarioFile(scenario) {
  const path = join(SCRATCH, `${files++}.json`);
  writeFileSync(path, typeof scenario === 'string' ? scenario : JSON.stringify(scenario));
  return path;
}

export const succeeds = (program, ...args) => spawnSync(program, args).status === 0;

/** `done` gives the output, the time and, for fadecast, the peak memory. */
export function start([program, ...args], wantedCode = 0) {
  const startMs = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const heard = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (bytes) => (heard[name] += bytes));
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      if (code !== wantedCode)
        reject(new Error(`${program} ${args.join(' ')} gave ${code}:\n${heard.stderr}`));
      const peakMb = Number(/peak (\S+) MB\n$/.exec(heard.stderr)?.[1]);
      resolve({ ...heard, peakMb, seconds: (performance.now() - startMs) / 1000 });
    });
  });
  return { child, heard, done };
}

export const run = (command, wantedCode) => start(command, wantedCode).done;
export const fadecast = (...args) => [
  process.execPath,
  '-r',
  here('drivers/report-usage.cjs'),
  CLI,
  ...args.map(String),
];
export const rateOf = (command) => async () => Number((await run(command)).stdout);

/** `root` is another checkout to measure. */
export function libraryRate(
  scenario,
  seconds,
  { mode = 'steps', root = here('../..'), isNative = true } = {},
) {
  const driver = [
    process.execPath,
    here('drivers/fadecast.mjs'),
    root,
    JSON.stringify(scenario),
    `${seconds}`,
    mode,
  ];
  return rateOf(isNative ? driver : ['env', 'FADECAST_NO_NATIVE=1', ...driver]);
}

/** Starts a server on a free loopback port, for a scenario or a list of arguments. `stop` gives what `done` does. */
export async function serve(scenario, ...flags) {
  const args = Array.isArray(scenario) ? scenario : [scenarioFile(scenario)];
  const { child, heard, done } = start(fadecast('serve', ...args, '--port', 0, ...flags));
  const address = () => /ws:\/\/(\S+)\/iq/.exec(heard.stderr)?.[1];
  await Promise.race([done, new Promise((resolve) => child.stderr.on('data', () => address() && resolve()))]);
  return { address: address(), done, stop: () => (child.kill('SIGINT'), done) };
}

export function spread(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], min: sorted[0], max: sorted.at(-1) };
}

/** Takes the trials in turn, round after round, so that a slow spell of the machine touches them all. */
export async function inTurn(trials, rounds = ROUNDS) {
  const values = Object.fromEntries(Object.keys(trials).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, trial] of Object.entries(trials)) values[name].push(await trial());
  }
  return Object.fromEntries(Object.entries(values).map(([name, list]) => [name, spread(list)]));
}

export const figure = (value) => `${Number(value.toPrecision(3))}`;
export const ranged = ({ median, min, max }) => `${figure(median)} (${figure(min)} to ${figure(max)})`;
export const verdict = (isMet, target) => `${target}: ${isMet ? 'met' : 'MISSED'}`;

function markdown(table) {
  const widths = table[0].map((_, column) =>
    Math.max(3, ...table.map((row) => `${row[column] ?? ''}`.length)),
  );
  const line = (row) =>
    `| ${widths.map((width, column) => `${row[column] ?? ''}`.padEnd(width)).join(' | ')} |\n`;
  return [table[0], widths.map((width) => '-'.repeat(width)), ...table.slice(1)].map(line).join('');
}

/** Replaces the table in the docs that has the same first heading, if there is one. The docs give no targets. */
function updateDocs(header, rows) {
  const path = here('../../docs/performance.md');
  const columns = header.at(-1) === 'Target' ? header.length - 1 : header.length;
  const blocks = readFileSync(path, 'utf8').split(/(?<=\n)\n/);
  const index = blocks.findIndex(
    (block) => block.startsWith('|') && block.split('|')[1].trim() === header[0],
  );
  if (index < 0) return;
  blocks[index] = markdown([header, ...rows].map((row) => row.slice(0, columns)));
  writeFileSync(path, blocks.join('\n'));
}

export function printTable(header, rows) {
  console.log(markdown([header, ...rows]));
  if (process.argv.includes('--docs')) updateDocs(header, rows);
}
