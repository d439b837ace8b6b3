import { expect, test } from 'vitest';
import { loadScenario } from '../../src/setup/open-run.js';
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

test('check names what is past the end, and the faults', async () => {
  const scenario = {
    duration: 10,
    interferers: [{ name: 'lte', type: 'tone', frequencyHz: 1e3, powerDb: 0 }],
    weather: {
      timeline: [
        { at: 5, interferers: { lte: false }, drop: 94 },
        { at: 10, state: 'rain' },
      ],
    },
    changes: [{ sample: 48e6, type: 'weather', state: 'rain' }],
  };
  const { code, stderr, text } = await fadecast(['check', scenarioFile(scenario)]);
  expect(code).toBe(0);
  expect(stderr).toContain('weather.timeline[1], at 10s, is never reached: the run ends at 10s.');
  expect(stderr).toContain('changes[0], at 20s, is never reached');
  expect(text).toMatch(
    /clear at 5s, over 10ms; lte off; 94 samples cut.*except where a saved change.*faults .*lte/s,
  );
});

test('check --mermaid prints the chart', async () => {
  const { text } = await fadecast(['check', 'lock-then-fade', '--mermaid']);
  expect(text).toMatch(/^stateDiagram-v2\n {2}state "acquire \(clear\)" as n0\n {2}state "fade" as n1 \{\n/);
  expect(text).toContain('n0 --> n1: locked\n  n1 --> n0: unlocked\n  n2 --> n3: after 5s\n');
});

test('a preset’s name is a scenario, in clear weather and with no geometry', async () => {
  const { link, weather, carrier, source } = await loadScenario('GOES-HRIT');
  expect([carrier, weather.state, link.elevationDeg, source.framing.nrzm]).toEqual([
    1694.1e6,
    'clear',
    undefined,
    true,
  ]);
  await expect(loadScenario('goes-hirt')).rejects.toThrow(/Did you mean "goes-hrit"/);
});

test.each(['', '# to do\n'])('an empty file gets a warning', async (text) => {
  const warnings = [];
  await loadScenario(scenarioFile(text), {}, { info() {}, warn: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/is empty, so every key has its default/)]);
});
