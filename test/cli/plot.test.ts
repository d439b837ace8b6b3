import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fadecast, scratch } from '../support/cli.js';

test('plot writes a day as a figure, and refuses another kind of file', async () => {
  const [svg, png] = ['day.svg', 'day.png'].map((name) => join(scratch(), name));
  expect(await fadecast(['plot', 'markov-day', '-o', svg])).toMatchObject({ code: 0, stderr: '' });
  expect(readFileSync(svg, 'utf8')).toMatch(/^<svg .*time \(h\).*cloudy\.full.*SNR after fading/s);
  expect(await fadecast(['plot', 'demo', '-o', png])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/\.svg or \.html/),
  });
  expect(existsSync(png)).toBe(false);
});

test('with no file it draws in the terminal, with the events that are supposed', async () => {
  const { text } = await fadecast([
    'plot',
    'lock-then-fade',
    '--send',
    'locked@5s',
    '--send',
    'unlocked@15s',
    '--duration',
    '20s',
  ]);
  expect(text).toContain('Weather: c clear 50 %, d down3dB 25 %, o down6dB 25 %');
});

test('an event before the start has had its effect there', async () => {
  const weather = 'weather.chart.states={ a: { state: clear, on: { go: b } }, b: { state: rain } }';
  const { text } = await fadecast(['plot', 'storm', '--set', weather, '--start', '10s', '--send', 'go@5s']);
  expect(text).toMatch(/Weather: r rain 100 %/);
});
