import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FadecastError, SILENT } from '../../src/errors.js';
import { geometryOf } from '../../src/link/geometry.js';
import { inlineFiles } from '../../src/logs/inline.js';
import { ScenarioDraft } from '../../src/scenario/draft.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { FY3D_TLE, GOES16_TLE, linkOf } from '../link/fixtures.js';
import { scenarioFile } from '../support/cli.js';

const withTle = (tle, more = {}) => ({
  link: { preset: 'fy3d', station: 'kuala-lumpur', time: '2024-06-18T12:00Z', tle, ...more },
});
const collapsed = (lines) => lines.map((line) => line.replace(/ +/g, ' '));
const unchecked = (lines) => lines.map((line) => line.slice(0, -1));

// FY3D_TLE's fields.
const OMM = {
  OBJECT_NAME: 'FENGYUN 3D',
  OBJECT_ID: '2017-072A',
  EPOCH: '2024-06-17T22:34:38.203680',
  MEAN_MOTION: 14.19358353,
  ECCENTRICITY: 0.0001568,
  INCLINATION: 98.9107,
  RA_OF_ASC_NODE: 124.5996,
  ARG_OF_PERICENTER: 19.7843,
  MEAN_ANOMALY: 340.3393,
  NORAD_CAT_ID: 43010,
  BSTAR: 8.8187e-5,
};
const OTHER = {
  ...OMM,
  OBJECT_NAME: 'NOAA 20 (JPSS-1)',
  OBJECT_ID: 'X',
  NORAD_CAT_ID: 100901,
  MEAN_ANOMALY: 9,
};
const pairs = (omm, write) => Object.entries(omm).map(([key, value]) => write(key, value));
const FORMS = {
  json: (omms) => JSON.stringify(omms),
  csv: (omms) =>
    [Object.keys(OMM), ...omms.map((omm) => pairs(omm, (_, value) => `"${value}"`))].join('\r\n'),
  xml: (omms) =>
    `<?xml version="1.0"?>\n<ndm>${omms.map((omm) => `<omm id="x">${pairs(omm, (key, value) => `<${key}>${value}</${key}>`).join('')}</omm>`).join('\n')}</ndm>`,
  kvn: (omms) =>
    omms
      .flatMap((omm) => [
        'CCSDS_OMM_VERS = 2.0',
        ...pairs(omm, (key, value) => `${key}  = ${value}${key === 'INCLINATION' ? ' [deg]' : ''}`),
      ])
      .join('\n'),
};

/** By Skyfield 1.55, FY-3D rises at this moment and peaks at 80.811°. */
function expectFy3dPass(scenario) {
  const { pass, highestS, elevationDeg } = geometryOf(scenario.link, 8e9);
  expect(Math.abs(pass.startMs - Date.parse('2024-06-18T19:36:11.92Z'))).toBeLessThan(500);
  expect(elevationDeg(highestS)).toBeCloseTo(80.811, 2);
  expect(resolveScenario(scenario)).toEqual(scenario);
}

test.each(Object.keys(FORMS))('an OMM as %s gives the TLE’s pass, alone or picked from several', (form) => {
  expectFy3dPass(resolveScenario(withTle(FORMS[form]([OMM]))));
  const both = FORMS[form]([OTHER, OMM]);
  for (const satellite of ['fengyun-3d', 43010, '2017-072A'])
    expectFy3dPass(resolveScenario(withTle(both, { satellite })));
  for (const satellite of ['JPSS-1', 'noaa 20', 'A0901'])
    expect(resolveScenario(withTle(both, { satellite })).link.tle).toContain('MEAN_ANOMALY = 9');
  expect(() => resolveScenario(withTle(both))).toThrow(
    /2 satellites: NOAA 20 .*FENGYUN 3D \(43010\).*link.satellite/,
  );
});

test('an OMM may be a map in the scenario, and may count days of the year', () => {
  expectFy3dPass(resolveScenario(withTle([OMM])));
  expectFy3dPass(resolveScenario(withTle({ ...OMM, EPOCH: '2024-169T22:34:38.204' })));
});

test.each([[FY3D_TLE], [GOES16_TLE]])('a TLE gets back its spaces and its checksums: %#', (tle) => {
  for (const [lines, isWarned] of [
    [collapsed(tle), false],
    [collapsed(tle).join(' '), false],
    [unchecked(tle), true],
    [collapsed(unchecked(tle)), true],
  ]) {
    const warnings = [];
    const { link } = resolveScenario(withTle(lines), { info() {}, warn: (text) => warnings.push(text) });
    expect(link.tle).toEqual(tle);
    expect(warnings.some((text) => /lost its checksums/.test(text))).toBe(isWarned);
  }
});

test('a file gives the set that is nearest the time, and is not needed again', async () => {
  const older = [FY3D_TLE[0].replace('24169', '24196'), FY3D_TLE[1]];
  const text = ['0 GOES 16', ...GOES16_TLE, 'FENGYUN 3D', ...older, 'FENGYUN 3D   ', ...FY3D_TLE].join(
    '\r\n',
  );
  const path = scenarioFile(Buffer.from(`\ufeff${text}`, 'utf16le'), 'weather.txt');
  const inline = (more) =>
    inlineFiles(ScenarioDraft.fromData(withTle('x', more)).given(), () => path, SILENT);
  const { given, files } = await inline({ satellite: 'Fengyun 3D' });
  expect(files).toEqual([path]);
  expectFy3dPass(resolveScenario(given));
  expect((await inline({ satellite: 43010, time: undefined })).given.link.tle.slice(1)).toEqual(older);
  await expect(inline({})).rejects.toThrow(/weather.txt has 2 satellites/);
  await expect(inline({ satellite: 'GOES 61' })).rejects.toThrow(/link.satellite: .*"GOES 16"/);
});

test.each([
  [collapsed(FY3D_TLE).map((line) => line.replace('98.9107', '98.9108')), /line 2 .*checksum/],
  [{ ...OMM, BSTAR: undefined }, /has no BSTAR/],
  [{ ...OMM, ECCENTRICITY: 1568 }, /ECCENTRICITY, "1568", is not a number from/],
  [{ ...OMM, EPOCH: '17/06/24' }, /EPOCH.* is not a time/],
  [{ ...OMM, MEAN_ELEMENT_THEORY: 'SGP4-XP' }, /SGP4 needs SGP4/],
  [FORMS.json([OMM]).slice(0, -9), /cut short/],
  ['weather.txt', /names a file/],
])('bad elements are refused: %#', (tle, message) => {
  expect(() => resolveScenario(withTle(tle))).toThrow(message);
});

test('mutated elements give a finite orbit, or are refused in words', () => {
  const texts = [
    ...Object.values(FORMS).map((form) => form([OMM])),
    FY3D_TLE.join('\n'),
    collapsed(FY3D_TLE).join('\n'),
  ];
  const piece = fc.constantFrom('', ' ', '\n', '"', ',', '<', '=', '-', '9', '.', 'e99', '[', '\0');
  let accepted = 0;
  const check = (text, place, length, patch) => {
    const at = place % text.length;
    try {
      const { effects } = linkOf(
        withTle(text.slice(0, at) + patch + text.slice(at + length), { minElevationDeg: 0 }),
      );
      expect(effects.geometry(1).elevationDeg).toSatisfy(Number.isFinite);
      accepted++;
    } catch (error) {
      if (!(error instanceof FadecastError)) throw error;
    }
  };
  fc.assert(fc.property(fc.constantFrom(...texts), fc.noBias(fc.nat()), fc.nat(3), piece, check), {
    seed: 1,
    numRuns: 250,
  });
  expect(accepted).toSatisfy((count) => count > 10 && count < 240);
});
