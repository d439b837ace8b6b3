// Measures again every table and image in docs/validation.md and docs/ber.md. Build first.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { format, resolveConfig } from 'prettier';
import { CLI, judgedCell, markdownTable, validate } from './results.mjs';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const SEED = ['--seed', '1'];
const output = (args) =>
  execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });

/** Replaces what stands between `<!-- NAME -->` and `<!-- end -->`, for each name. */
async function fill(path, tables) {
  const text = readFileSync(path, 'utf8').replace(
    /<!-- (\w+) -->.*?<!-- end -->/gs,
    (_, name) => `<!-- ${name} -->\n\n${tables[name]}\n<!-- end -->`,
  );
  writeFileSync(path, await format(text, { ...(await resolveConfig(path)), filepath: path }));
}

function tableOf(corner, sections, columns) {
  const cell = (checks, pattern) => checks.filter(({ name }) => pattern.test(name)).map(judgedCell)[0] ?? '–';
  return markdownTable([
    [corner, ...Object.keys(columns)],
    ...sections.map(({ title, checks }) => [
      title,
      ...Object.values(columns).map((pattern) => cell(checks, pattern)),
    ]),
  ]);
}

const ENVELOPE = { 'KS distance': /^envelope/, 'Time below the 10⁻⁴ level': /1e-4/ };
const states = validate(SEED).filter(({ title }) => title !== 'noise');
await fill('docs/validation.md', {
  states: tableOf('State', states, {
    'Power, dB': /^mean power/,
    ...ENVELOPE,
    'Autocorrelation error': /^autocorrelation/,
    'RMS Doppler, Hz': /^Doppler spread/,
  }),
  paper: tableOf('Setting', validate(['--paper', ...SEED, '--charts', 'docs/images']), {
    ...ENVELOPE,
    'KS distance to the Gaussian': /Gaussian/,
  }),
  peers: output(['scripts/compare/main.mjs']),
});

const points = parse(output([CLI, 'ber', ...SEED, '--csv', '-', '--plot', 'docs/images/ber.svg']), {
  columns: true,
  cast: true,
});
const agreeing = points.filter((point) => point.ber_low <= point.theory && point.theory <= point.ber_high);
const shown = points.filter((point) => point.modulation === 'qpsk' && [4, 8].includes(point.ebn0_db));
const rate = (value) => value.toExponential(2);
await fill('docs/ber.md', {
  rates: `${markdownTable([
    ['State (QPSK)', 'Eb/N0, dB', 'Measured', 'Interval', 'Theory'],
    ...shown.map((point) => [
      point.state,
      point.ebn0_db,
      rate(point.ber),
      `${rate(point.ber_low)} to ${rate(point.ber_high)}`,
      rate(point.theory),
    ]),
  ])}\nTheory lies within the interval at ${agreeing.length} of the run's ${points.length} points.\n`,
});
