import { expect, test } from 'vitest';
import { SILENT } from '../../src/errors.js';
import { ScenarioDraft } from '../../src/scenario/draft.js';
import { PRESETS } from '../../src/scenario/presets.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { FY3D_TLE, linkOf } from '../link/fixtures.js';

const rome = { carrier: '7.8GHz', link: { station: 'rome', elevationDeg: 30 } };

test('a preset sets the waveform and the framing, under the scenario’s own keys', () => {
  const link = { preset: 'GOES-HRIT' };
  expect(resolveScenario({ link })).toMatchObject({
    carrier: 1694.1e6,
    sampleRate: 2.4e6,
    source: {
      type: 'bpsk',
      symbolRate: 927e3,
      rolloff: 0.3,
      framing: { nrzm: true, invertC2: false, interleave: 4 },
    },
  });
  expect(
    resolveScenario({ link, sampleRate: '6M', source: { framing: { payload: 'a.bin' } } }),
  ).toMatchObject({
    sampleRate: 6e6,
    source: { framing: { nrzm: true, payload: 'a.bin' } },
  });
  expect(resolveScenario({ link: { ...link, framing: false } }).source.framing).toBeUndefined();
  expect(resolveScenario({ link, source: { type: 'tone' } }).source).toEqual({ type: 'tone' });
  expect(resolveScenario({ link, source: { path: 'a.cu8' } }).source).toEqual({
    type: 'file',
    path: 'a.cu8',
    symbolRate: 927e3,
  });
});

test.each([
  ...PRESETS.map(({ name }) => ({ link: { preset: name } })),
  { link: { preset: 'goes-hrit', framing: false } },
  { link: { preset: 'fy3d', tle: FY3D_TLE.join('\n'), time: '2024-06-18 12:00', station: 'delhi' } },
  {
    link: {
      preset: 'aqua-db',
      maxElevationDeg: 50,
      station: { site: 'rome', air: { temperatureC: 20, humidityPercent: 60 } },
    },
  },
  { ...rome, states: { rain: { rainSeries: null }, storm: { exceededPercent: '0.01%' } } },
  { weather: { measured: { quantity: 'attenuationDb', timesS: [0, 1], values: [0, 3] } } },
])('%j resolves with no warning, and as JSON to itself', (input) => {
  const { scenario, warnings } = linkOf(input);
  expect(warnings).toEqual([]);
  expect(resolveScenario(JSON.stringify(scenario))).toStrictEqual(scenario);
});

test('weather’s own terms replace a built-in state’s loss, and add to a model that is named', () => {
  const states = {
    rain: { rainRateMmH: 20 },
    'cloudy.partial': { cloudWaterKgM2: 1, kFactorDb: 15 },
    storm: { model: 'rice', powerDb: -2, rainRateMmH: 90 },
  };
  const resolved = resolveScenario({ ...rome, states }).states;
  expect(resolved.rain).toEqual({ model: 'none', rainRateMmH: 20 });
  expect(resolved['cloudy.partial']).toMatchObject({ model: 'rice', kFactorDb: 15, powerDb: 0 });
  expect(resolved.storm).toMatchObject(states.storm);
});

test('a live change swaps one kind of rain for another, and needs a station', () => {
  const changes = [{ sample: 9, type: 'state', state: 'rain', settings: { exceededPercent: 1 } }];
  const { settings } = resolveScenario({ ...rome, states: { rain: { rainRateMmH: 20 } }, changes })
    .changes[0];
  expect(settings).toEqual({ model: 'none', exceededPercent: 1 });
  expect(() => resolveScenario({ changes })).toThrow(/Add link.station/);
});

test('what is assumed for a missing station or elevation is said', () => {
  const { warnings } = linkOf({ carrier: 7.8e9, states: { rain: { rainRateMmH: 20 } } });
  expect(warnings).toEqual([expect.stringMatching(/elevation is 30°/), expect.stringMatching(/from london/)]);
});

test('--set keeps a named site, and swaps one geometry for another', () => {
  const draft = ScenarioDraft.fromData(rome);
  draft.assign('link.station.dishDiameterM=3');
  draft.assign('link.maxElevationDeg=70');
  const { link } = draft.resolve(SILENT);
  expect(link).toMatchObject({ maxElevationDeg: 70, station: { latitudeDeg: 41.9, dishDiameterM: 3 } });
  expect(link.elevationDeg).toBeUndefined();
});

test.each([
  `|\n    FENGYUN 3D\n    ${FY3D_TLE.join('\n    ')}`,
  `\n    ${FY3D_TLE.join('\n    ')}`,
  JSON.stringify(FY3D_TLE),
  JSON.stringify(`${FY3D_TLE.join('  \r\n')}\r\n`),
])('a TLE is read however it is pasted: %#', (tle) => {
  expect(resolveScenario(`link:\n  preset: fy3d\n  station: rome\n  tle: ${tle}`).link.tle.slice(-2)).toEqual(
    FY3D_TLE,
  );
});

const withTle = (tle, more = {}) => ({ link: { preset: 'fy3d', station: 'rome', tle, ...more } });
const measured = (keys) => ({ weather: { measured: { quantity: 'attenuationDb', ...keys } } });

test.each([
  [{ link: { preset: 'goes-hirt' } }, /link.preset: .*Did you mean "goes-hrit"/],
  [{ link: { station: 'londn' } }, /Did you mean "london"/],
  [{ link: { station: 'rome', elevationDeg: 30 } }, /carrier: is needed/],
  [{ link: { elevationDeg: 30, maxElevationDeg: 50 } }, /Keep one/],
  [{ link: { preset: 'goes-hrit', maxElevationDeg: 50 } }, /geostationary/],
  [{ link: { preset: 'fy3d', maxElevationDeg: 3 } }, /never rises/],
  [{ ...rome, states: { rain: { rainRateMmH: 5, exceededPercent: 1 } } }, /Keep one/],
  [withTle(FY3D_TLE[0]), /two lines/],
  [withTle([FY3D_TLE[0], FY3D_TLE[1].replace('98.9107', '98.9108')]), /line 2 of the TLE .* checksum/],
  [withTle(FY3D_TLE.map((line) => line.slice(0, 50))), /characters, not 69/],
  [withTle(FY3D_TLE.toReversed()), /line 1 of the TLE does not begin/],
  [withTle(FY3D_TLE, { station: { latitudeDeg: 3 } }), /longitudeDeg/],
  [withTle(FY3D_TLE, { time: '2024-02-30T00:00' }), /link.time: .* not a date/],
  [withTle(FY3D_TLE, { time: '06/07/2024' }), /link.time: .* not a date/],
  [{ weather: { measured: 'rain.csv' } }, /names a file/],
  [measured({ timesS: [0, 1], values: [1] }), /one for each time/],
  [measured({ timesS: [0, 0], values: [1, 2] }), /timesS\[1\]: is not after/],
  [measured({ timesS: [0], values: [500] }), /values\[0\]: is out of range/],
])('%j is refused', (input, message) => {
  expect(() => resolveScenario(input)).toThrow(message);
});
