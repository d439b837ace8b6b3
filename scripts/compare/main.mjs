// Judges the gains of fadecast, GNU Radio and IT++ on the same settings, and prints Markdown tables.
// Needs g++ and Debian's gnuradio and libitpp-dev. Usage: node scripts/compare/main.mjs [SEED]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CLI, judgedCell, markdownTable, validate } from './results.mjs';

const SAMPLE_RATE = 1000;
const DOPPLER_HZ = 10;
const SAMPLES = 8_000_000;
const PYTHON = '/usr/bin/python3';
const seed = process.argv[2] ?? '1';

const ENVELOPE = {
  'Power, dB': 'mean power',
  'KS distance': 'envelope, KS',
  'Time below the 10⁻⁴ level': 'time below the 1e-4',
};
const MOTION = {
  'Autocorrelation error': 'autocorrelation',
  'RMS Doppler, Hz': 'Doppler spread',
  'I–Q correlation': 'correlation of I',
  'Median crossings, /s': 'crossings of the 50',
};
const CASES = [
  { title: 'Rayleigh', k: 0, state: { model: 'rayleigh' }, columns: { ...ENVELOPE, ...MOTION } },
  // GNU Radio gives its direct path a Doppler shift, so only the envelope's law is the same in all three.
  { title: 'Rice, K = 4', k: 4, state: { model: 'rice', kFactorDb: 10 * Math.log10(4) }, columns: ENVELOPE },
];

const folder = mkdtempSync(join(tmpdir(), 'fadecast-compare-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const [gains, itpp] = ['gains.cf32', 'itpp_gains'].map((name) => join(folder, name));
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const execute = (program, args) => execFileSync(program, args.map(String), { stdio: ['ignore', 2, 2] });
const peerArguments = (k) => [gains, SAMPLES, DOPPLER_HZ / SAMPLE_RATE, k, seed];

/** The version that a command prints, or undefined, with a warning, if the tool is not installed. */
function versionOf(tool, program, args) {
  const { status, stdout } = spawnSync(program, args, { encoding: 'utf8' });
  if (status === 0) return `${tool} ${stdout.trim()}`;
  console.error(`warning: ${tool} is not installed, and is left out.`);
  process.exitCode = 1;
}

const generators = new Map();
generators.set('fadecast', (_, flags) =>
  execute(process.execPath, [
    CLI,
    'render',
    ...flags,
    '--set',
    'weather.state=compared',
    '--seed',
    seed,
    '--samples',
    SAMPLES,
    '-o',
    gains,
  ]),
);
const gnuRadio = versionOf('GNU Radio', PYTHON, ['-c', 'from gnuradio import gr; print(gr.version())']);
for (const sinusoids of gnuRadio ? [8, 64] : []) {
  generators.set(`${gnuRadio}, ${sinusoids} sinusoids`, (k) =>
    execute(PYTHON, [beside('gnuradio_gains.py'), ...peerArguments(k), sinusoids]),
  );
}
const itppName = versionOf('IT++', 'itpp-config', ['--version']);
if (itppName) execute('g++', ['-O2', beside('itpp_gains.cpp'), '-o', itpp, '-litpp']);
for (const method of itppName ? ['MEDS', 'FIR', 'IFFT'] : []) {
  generators.set(`${itppName}, ${method}`, (k) => execute(itpp, [...peerArguments(k), method.toLowerCase()]));
}

for (const { title, k, state, columns } of CASES) {
  const settings = JSON.stringify({ ...state, dopplerHz: DOPPLER_HZ, spectrum: 'jakes' });
  const flags = ['--sample-rate', String(SAMPLE_RATE), '--set', `states.compared=${settings}`];
  const results = [...generators].map(([name, generate]) => {
    generate(k, flags);
    const [{ checks }] = validate(['--gains', gains, '--state', 'compared', ...flags]);
    return {
      name,
      checks: Object.values(columns).map((start) => checks.find((check) => check.name.startsWith(start))),
    };
  });
  console.log(
    markdownTable([
      [title, ...Object.keys(columns)],
      [
        'Theory',
        ...results[0].checks.map((check) =>
          judgedCell({ ...check, measured: check.theory, verdict: 'pass' }),
        ),
      ],
      ...results.map(({ name, checks }) => [name, ...checks.map(judgedCell)]),
    ]),
  );
}
