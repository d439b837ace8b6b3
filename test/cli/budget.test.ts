import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fadecast, floatsOf, rendered, scenarioFile } from '../support/cli.js';

const station = {
  latitudeDeg: 51.5,
  altitudeKm: 0.031,
  rainHeightKm: 2.453,
  rainRate001MmH: 26.48,
  nWet: 50.4,
};
const london = {
  carrier: '7.8GHz',
  link: { elevationDeg: 30, station: { ...station, dishEfficiency: 0.6 } },
};

test('budget prints each loss and their total, as JSON and as a table', async () => {
  const path = scenarioFile(london);
  const { text, stderr } = await fadecast(['budget', path, '--percent', '1', '--json']);
  const budget = JSON.parse(text);
  const expected = { rainDb: 0.0726, cloudDb: 0.105, gasDb: 0.0904, scintillationDb: 0.193, totalDb: 0.3526 };
  for (const [key, decibels] of Object.entries(expected)) expect(budget[key]).toBeCloseTo(decibels, 3);
  expect(stderr).toBe('');
  expect((await fadecast(['budget', path])).text).toMatch(
    /0.01 % of the year +30.0° +1.3[89]\d +0.105 +0.090/,
  );
});

test('budget warns outside a range, and refuses what it cannot use', async () => {
  const common = await fadecast(['budget', scenarioFile(london), '--percent', '20']);
  expect(common).toMatchObject({ code: 0, stderr: expect.stringMatching(/P.618 rain, 0.001 to 5 %/) });
  const never = await fadecast(['budget', scenarioFile(london), '--percent', '0']);
  expect(never).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: --percent: .*out of range/),
  });
  const bare = await fadecast(['budget', scenarioFile({})]);
  expect(bare).toMatchObject({ code: 2, stderr: expect.stringMatching(/has no link/) });
});

test.each([[['fy3d']], [['--set', 'link.preset=fy3d']]])(
  'a preset brings its carrier, as %j',
  async (flags) => {
    const carrierOf = async (...more) =>
      JSON.parse((await fadecast(['budget', ...flags, ...more, '--json'])).text).carrierHz;
    expect([await carrierOf(), await carrierOf('--carrier', '8GHz')]).toEqual([7.82e9, 8e9]);
  },
);

test('a run of measured weather renders again from its recording, without the CSV', async () => {
  const path = scenarioFile({
    sampleRate: 1000,
    states: { clear: { model: 'none' } },
    weather: { measured: 'log.csv' },
  });
  const [csv, recording] = ['log.csv', 'run.sigmf-meta'].map((name) => join(dirname(path), name));
  writeFileSync(csv, 'Beacon\nZeit;Dämpfung (dB)\n12:00:00;0\n12:00:02;12,5\n');
  const bytes = await rendered([path]);
  expect(bytes).toHaveLength(8 * 2000);
  expect(floatsOf(bytes)[2 * 1000]).toBeCloseTo(10 ** (-6.25 / 20), 5);
  expect((await fadecast(['render', path, '-o', recording])).code).toBe(0);
  rmSync(csv);
  expect((await rendered([recording])).equals(bytes)).toBe(true);
});
