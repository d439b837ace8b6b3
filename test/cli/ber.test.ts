import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { fadecast, ROOT, scenarioFile, scratch } from '../support/cli.js';

const rowsOf = (text) => parse<Record<string, string>>(text, { columns: true });

test('each state, modulation and level is in the table, the CSV and the plot', async () => {
  const cwd = scratch();
  const { code, text } = await fadecast(['ber', '--ebn0', '0:6:6', '--bits', '50k', '--seed', '1'], { cwd });
  expect(code).toBe(0);
  const rows = rowsOf(readFileSync(join(cwd, 'fadecast-ber.csv')));
  expect(rows).toHaveLength(4 * 2 * 2);
  expect(text.match(/^\S+ +[bq]psk /gm)).toHaveLength(rows.length);
  expect(readFileSync(join(cwd, 'fadecast-ber.html'), 'utf8')).toMatch(/<svg.*rain, QPSK/);
  for (const row of rows.filter(({ state }) => state === 'rain')) {
    const mean = 10 ** ((+row.ebn0_db - 8) / 10);
    const rayleigh = (1 - Math.sqrt(mean / (1 + mean))) / 2;
    expect(+row.theory).toBeCloseTo(rayleigh, 5);
    expect(Math.abs(+row.ber / rayleigh - 1)).toBeLessThan(0.12);
  }
});

test('a state’s name stays text in the CSV and the plot', async () => {
  const name = '=1+1,"<b>"';
  const [cwd, path] = [scratch(), scenarioFile({ states: { [name]: { model: 'none' } } })];
  const flags = ['--state', name, '--ebn0', '-2', '--bits', '1k', '--csv', '-', '--plot', 'plot.svg'];
  const { text } = await fadecast(['ber', path, ...flags], { cwd });
  expect(rowsOf(text).map(({ state }) => state)).toEqual([`'${name}`, `'${name}`]);
  expect(readFileSync(join(cwd, 'plot.svg'), 'utf8')).toMatch(/^<svg(?!.*<b>)/);
});

test('takes a list of states, and `both` modulations', async () => {
  const flags = [
    '--state',
    'rain, clear',
    '--modulation',
    'both',
    '--ebn0',
    '0',
    '--bits',
    '1k',
    '--csv',
    '-',
  ];
  const { text } = await fadecast(['ber', ...flags], { cwd: scratch() });
  expect(rowsOf(text).map(({ state, modulation }) => `${state} ${modulation}`)).toEqual([
    'rain bpsk',
    'rain qpsk',
    'clear bpsk',
    'clear qpsk',
  ]);
});

test.each([
  [['--ebn0', '0:20:2'], /FIRST:STEP:LAST/],
  [['--modulation', 'qpks'], /--modulation.*"qpsk"/],
  [['--plot', 'ber.png'], /\.html or \.svg/],
  [['--plot', 'nowhere/ber.svg'], /folder does not exist/],
])('refuses %j, and writes nothing', async (args, message) => {
  const cwd = scratch();
  const { code, stderr } = await fadecast(['ber', ...args], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd)).toEqual([]);
});

const SAMPLER = `"${process.execPath}" "${join(ROOT, 'test/analysis/ber/sampler.mjs')}" $(({rate} / {symbolRate}))`;
const ONE_POINT = [
  'demo',
  '--state',
  'clear',
  '--set',
  'states.clear.model=none',
  '--ebn0',
  '6',
  '--bits',
  '200k',
  '--csv',
  '-',
];

test.each([SAMPLER, `${SAMPLER} {file}`])(
  'a decoder with no filter loses what its wider noise costs',
  async (decoder) => {
    const { text } = await fadecast(['ber', ...ONE_POINT, '--seed', '1', '--decoder', decoder], {
      cwd: scratch(),
    });
    const [row] = rowsOf(text);
    // Four times the noise, against a pulse whose peak is 1 − α + 4α/π: 5.2 dB, and a little for its own echoes.
    expect(+row.loss_db).toBeGreaterThan(5.1);
    expect(+row.loss_db).toBeLessThan(5.8);
    expect(row).toMatchObject({ modulation: 'qpsk', slips: '0', locked_share: '1' });
    expect(+row.theory).toBeCloseTo(2.388e-3, 5);
  },
);

test.each([
  ['cat', /never found lock/],
  ['echo no such mode >&2; exit 3', /ended with 3.*\nno such mode/],
])('the decoder `%s` fails', async (decoder, message) => {
  const { code, stderr } = await fadecast(['ber', ...ONE_POINT, '--bits', '4k', '--decoder', decoder], {
    cwd: scratch(),
  });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test('theory is drawn as a curve between the points', async () => {
  const cwd = scratch();
  await fadecast(['ber', '--state', 'rain', '--ebn0', '0,10', '--bits', '1k', '--plot', 'ber.svg'], { cwd });
  expect(readFileSync(join(cwd, 'ber.svg'), 'utf8')).toMatch(/M[\d. ]+(L[\d. ]+){40}/);
});
