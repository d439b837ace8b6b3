import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { loadScenario } from '../../src/setup/open-run.js';
import { readyScenarios } from '../../src/setup/scenario-file.js';
import { starterText } from '../../src/setup/starter.js';
import { fadecast, scratch } from '../support/cli.js';

test('init writes a starter that names the schema, and overwrites nothing', async () => {
  const cwd = scratch();
  const path = join(cwd, 'scenario.yaml');
  expect((await fadecast(['init'], { cwd })).code).toBe(0);
  const [, url] = /^# yaml-language-server: \$schema=(.*)/.exec(readFileSync(path, 'utf8'));
  expect(JSON.parse(readFileSync(new URL(url), 'utf8')).title).toBe('fadecast scenario');
  expect((await loadScenario(path)).duration).toBe(25);
  writeFileSync(path, 'mine');
  expect(await fadecast(['init'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/exists/),
  });
  expect(readFileSync(path, 'utf8')).toBe('mine');
});

test('the starter’s commented lines work too', () => {
  const text = starterText('x.yaml').replace(/# (hail|loop|receiver):/g, '$1:');
  expect(resolveScenario(text)).toMatchObject({
    states: { hail: {} },
    weather: { loop: 25 },
    receiver: { clockErrorPpm: 2 },
  });
});

test('--from copies a ready scenario, or starts from a preset', async () => {
  for (const name of readyScenarios()) {
    expect(resolveScenario(starterText('x.yaml', name)), name).toEqual(await loadScenario(name));
  }
  expect(resolveScenario(starterText('x.yaml', 'fy3d')).source).toEqual((await loadScenario('fy3d')).source);
  expect(() => starterText('x.yaml', 'strom')).toThrow(/Did you mean "storm"/);
});

test('scenarios lists each ready one with its description', async () => {
  const { text } = await fadecast(['scenarios']);
  for (const name of readyScenarios()) expect(text).toMatch(new RegExp(`^${name} .*\\w+ \\w+`, 'm'));
});
