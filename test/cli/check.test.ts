import { expect, test } from 'vitest';
import { readyScenarios } from '../../src/setup/scenario-file.js';
import { fadecast, floatsOf, rendered, scenarioFile } from '../support/cli.js';

test.each(readyScenarios())('the ready scenario %s checks with no warning, and renders', async (name) => {
  const [checked, bytes] = await Promise.all([
    fadecast(['check', name]),
    rendered([name, '--samples', '5000']),
  ]);
  expect(checked).toMatchObject({ code: 0, stderr: '', text: expect.stringContaining(`${name} is valid`) });
  expect(
    floatsOf(bytes).filter((value) => Math.abs(value) > 0 && Math.abs(value) < 100).length,
  ).toBeGreaterThan(4000);
});

test('check says in words what a scenario will do', async () => {
  const { text } = await fadecast(['check', 'storm', '--set', 'states.rain.spectrum=jakes']);
  expect(text).toContain('10min (1440000000 samples)');
  expect(text).toContain('BPSK at 927 ksym/s');
  expect(text).toContain('downpour at 5min, over 10s');
  expect(text).toContain('rain: Rayleigh, power -8 dB, Doppler 2 Hz, jakes spectrum');
  expect(text).toContain('Es/N0 14 dB: SNR 9.869 dB');
});

test('a name cannot steer the terminal', async () => {
  const { text } = await fadecast(['check', scenarioFile({ name: '\x1b[2Jgone' })]);
  expect(text).toContain('\\x1b[2Jgone');
});
