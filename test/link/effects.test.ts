import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SILENT } from '../../src/errors.js';
import { linkBudget } from '../../src/link/budget.js';
import { SITE_NAMES } from '../../src/scenario/sites.js';
import { linkOf, mean, tabulate } from './fixtures.js';

const at = (site, carrier, elevationDeg, link = {}) => ({
  carrier,
  link: { station: { site, dishEfficiency: 0.6 }, elevationDeg, ...link },
});
const budgetOf = (input, percent) => linkBudget(linkOf(input).scenario, percent, SILENT);

// Gas, cloud, rain at 1, 0.1 and 0.01 %, and the deviation of scintillation, worked out from the Recommendations.
test.each([
  ['london', 1.7e9, 5, [0.364, 0.0288, 0.000672, 0.00522, 0.0286, 0.22]],
  ['london', 7.8e9, 30, [0.0904, 0.105, 0.0726, 0.378, 1.39, 0.0643]],
  ['kuala-lumpur', 1.7e9, 30, [0.0676, 0.00502, 0.000769, 0.00701, 0.032, 0.051]],
  ['kuala-lumpur', 7.8e9, 5, [0.489, 0.602, 3.29, 16.5, 32.6, 1.01]],
])('the budget of %s at %d Hz and %d°', (site, carrier, elevationDeg, expected) => {
  const budgets = [1, 0.1, 0.01].map((percent) => budgetOf(at(site, carrier, elevationDeg), percent));
  const { gasDb, cloudDb, scintillationStdDb, totalDb } = budgets[0];
  [gasDb, cloudDb, ...budgets.map(({ rainDb }) => rainDb), scintillationStdDb].forEach((value, index) =>
    expect(value / expected[index]).toBeCloseTo(1, 2),
  );
  const [gas, cloud, rain, , , deviation] = expected;
  expect(totalDb / (gas + Math.hypot(cloud + rain, 3 * deviation))).toBeCloseTo(1, 2);
});

test('a link with nothing but a preset has no effects', () => {
  expect(linkOf({}).effects).toBeUndefined();
  expect(linkOf({ link: { preset: 'fy3d' } }).effects).toBeUndefined();
});

test('rain at the site’s R0.01 costs what is exceeded 0.01 % of the year', () => {
  const input = at('kuala-lumpur', 7.8e9, 30, { scintillation: false });
  expect(linkOf({ ...input, states: { rain: { rainRateMmH: 99.15 } } }).lossDb('rain')(3)).toBeCloseTo(
    8.13 + 0.09,
    1,
  );
});

test('horizontal polarisation loses more in rain than circular, and vertical less', () => {
  const [h, c, v] = ['horizontal', 'circular', 'vertical'].map(
    (polarisation) => budgetOf(at('rome', 7.8e9, 20, { polarisation }), 0.01).rainDb,
  );
  expect(h).toBeGreaterThan(1.03 * c);
  expect(v).toBeLessThan(0.97 * c);
});

test('3 dB of absorption makes the sky 138.5 K', () => {
  const weather = { measured: { quantity: 'attenuationDb', timesS: [0], values: [3 - 0.0904] } };
  const { effects, scenario } = linkOf({ ...at('london', 7.8e9, 30), weather });
  const clearSkyK = 275 - 272.3 * 10 ** -0.00904;
  expect(effects.noiseRise(scenario.states.clear)(5)).toBeCloseTo(1 + (138.527 - clearSkyK) / 200, 3);
  const quiet = linkOf({ ...at('london', 7.8e9, 30, { skyNoise: false }), weather });
  expect(quiet.effects.noiseRise(scenario.states.clear)).toBeUndefined();
});

test('the air’s temperature and humidity stand in for nWet and the water vapour', () => {
  // At 30 °C water saturates at 42.5 hPa, so 80 % is 24.4 g/m³ and an Nwet of 147.5.
  const withStation = (station) => budgetOf({ carrier: 7.8e9, link: { elevationDeg: 20, station } }, 1);
  const derived = withStation({ site: 'miami', air: { temperatureC: 30, humidityPercent: 80 } });
  const given = withStation({ site: 'miami', nWet: 147.5, waterVapourGM3: 24.4 });
  expect(derived.gasDb / given.gasDb).toBeCloseTo(1, 2);
  expect(derived.scintillationDb / given.scintillationDb).toBeCloseTo(1, 2);
});

test('scintillation has P.618’s deviation and the −8/3 spectrum, and grows in rain', () => {
  const { lossDb } = linkOf({ ...at('kuala-lumpur', 7.8e9, 30), states: { rain: { rainRateMmH: 99.15 } } });
  const [dry, wet] = ['clear', 'rain'].map(lossDb).map((loss) => tabulate(100_000, (k) => loss(k / 10)));
  const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
  // P.1853 deepens the fades by up to a third, which adds some 5 % to the deviation.
  expect(deviation(dry) / 0.122).toBeGreaterThan(1);
  expect(deviation(dry) / 0.122).toBeLessThan(1.12);
  expect(deviation(wet) / deviation(dry)).toBeCloseTo(8.13 ** (5 / 12), 2);

  const powerAt = (hz) =>
    mean(
      tabulate(400, (segment) => {
        const windowed = tabulate(
          250,
          (k) => (dry[250 * segment + k] - 0.09) * Math.sin((Math.PI * k) / 250) ** 2,
        );
        const along = (wave) => mean(windowed.map((value, k) => value * wave((2 * Math.PI * hz * k) / 10)));
        return along(Math.cos) ** 2 + along(Math.sin) ** 2;
      }),
    );
  const shape = (hz) => (1 + (hz / 0.1) ** 2) ** (-4 / 3);
  expect(Math.abs(10 * Math.log10(powerAt(1.6) / powerAt(0.4) / (shape(1.6) / shape(0.4))))).toBeLessThan(
    1.2,
  );
});

test('a pass’s loss has no step where P.618 changes its formula, at 5°', () => {
  const link = { station: 'kuala-lumpur', maxElevationDeg: 40, minElevationDeg: 4 };
  const loss = linkOf({ carrier: 7.8e9, link, states: { rain: { exceededPercent: 0.01 } } }).lossDb('rain');
  const steps = tabulate(4000, (k) => Math.abs(loss((k + 1) / 100) - loss(k / 100)));
  expect(Math.max(...steps)).toBeLessThan(0.01);
});

test('a measured rain rate is joined by straight lines, in states with no rain of their own', () => {
  const { lossDb } = linkOf({
    ...at('miami', 7.8e9, 30, { scintillation: false }),
    states: { rain: { rainRateMmH: 20 } },
    weather: { measured: { quantity: 'rainRateMmH', timesS: [0, 60], values: [0, 80] } },
  });
  expect(lossDb('clear')(0)).toBeCloseTo(0.0904, 3);
  expect(lossDb('clear')(15)).toBeCloseTo(lossDb('rain')(50), 9);
  expect(lossDb('clear')(1000)).toBe(lossDb('clear')(60));
});

test.each([
  [1.7e9, 30, {}, /carrier, 1.7 GHz, is outside the range of ITU-R P.618 scintillation, 4 to 55 GHz/],
  [20e9, 30, {}, /P.676 gas, 1 to 10 GHz/],
  [137e6, 30, { rainRateMmH: 5 }, /P.618 rain, 1 to 55 GHz/],
  [1.7e9, 30, { rainSeries: {} }, /P.1853 rain series, 4 to 55 GHz/],
  [7.8e9, 2, {}, /elevation, 2°, is outside .* 5 to 90°/],
  [7.8e9, 30, { exceededPercent: 10 }, /10 %, is outside the range of ITU-R P.618 rain, 0.001 to 5 %/],
  [7.8e9, 30, { exceededPercent: 0.001 }, /scintillation, 0.01 to 50 %/],
  [7.8e9, 30, { rainSeries: { startPercent: 30 } }, /starts dry/],
])('%d Hz at %d° with %j gets a warning that names the range', (carrier, elevationDeg, rain, warning) => {
  expect(linkOf({ ...at('rome', carrier, elevationDeg), states: { rain } }).warnings.join('\n')).toMatch(
    warning,
  );
});

test('every link that is accepted has a finite gain and noise, whatever was asked before', () => {
  const inputs = fc.record({
    carrier: fc.constantFrom(1, 137e6, 1.7e9, 7.8e9, 54e9, 60e9, 1e12),
    geometry: fc.constantFrom(
      { elevationDeg: 0 },
      { elevationDeg: 90 },
      { maxElevationDeg: 90, minElevationDeg: 0 },
    ),
    station: fc.record(
      {
        site: fc.constantFrom(...SITE_NAMES),
        altitudeKm: fc.constantFrom(-0.5, 9),
        rainRate001MmH: fc.constantFrom(0, 1000),
        rainProbabilityPercent: fc.constantFrom(0.05, 50),
        dishDiameterM: fc.constantFrom(0.01, 100),
      },
      { requiredKeys: ['site'] },
    ),
    rain: fc.constantFrom(
      { rainRateMmH: 1000, cloudWaterKgM2: 20 },
      { exceededPercent: 1e-6 },
      { exceededPercent: 99 },
      { rainSeries: { startPercent: 0.001 } },
      { rainSeries: { startPercent: 0.001, curve: 'lognormal' } },
    ),
    timeS: fc.oneof(fc.double({ min: -1, max: 1000, noNaN: true }), fc.integer({ min: 0, max: 1e9 })),
  });
  const check = ({ carrier, geometry, station, rain, timeS }) => {
    const { effects, scenario } = linkOf({ carrier, link: { ...geometry, station }, states: { rain } });
    for (const curveOf of [effects.amplitude, effects.noiseRise]) {
      const [fresh, used] = [curveOf(scenario.states.rain), curveOf(scenario.states.rain)];
      const value = fresh(timeS);
      used(timeS + 8192);
      expect(Number.isFinite(value)).toBe(true);
      expect(used(timeS)).toBe(value);
    }
  };
  fc.assert(fc.property(inputs, check), { seed: 1, numRuns: 80 });
});
