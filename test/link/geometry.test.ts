import fc from 'fast-check';
import { expect, test } from 'vitest';
import { geometryOf } from '../../src/link/geometry.js';
import { PRESETS } from '../../src/scenario/presets.js';
import { FY3D_TLE, GOES16_TLE, LIGHT_M_PER_S, linkOf, overheadPass } from './fixtures.js';

const carrier = 7.82e9;
const overKualaLumpur = (time) => ({ carrier, link: { tle: FY3D_TLE, station: 'kuala-lumpur', time } });

test('an overhead pass has the range, Doppler and length of plane geometry', () => {
  const { effects, lossDb } = linkOf({ carrier, link: { maxElevationDeg: 90, orbitHeightKm: 830 } });
  const { zenithS, rangeM, rateMPerS } = overheadPass(830);
  expect(effects.endS).toBeCloseTo(2 * zenithS, 6);
  expect(effects.geometry(0).elevationDeg).toBeCloseTo(5, 6);
  expect(effects.geometry(zenithS).elevationDeg).toBeCloseTo(90, 1);
  for (let timeS = 0; timeS < 2 * zenithS; timeS += 7.3) {
    expect(effects.delayS(timeS) * LIGHT_M_PER_S).toBeCloseTo(rangeM(timeS) - rangeM(0), 2);
    expect(effects.geometry(timeS).dopplerHz).toBeCloseTo((-carrier * rateMPerS(timeS)) / LIGHT_M_PER_S, 1);
    expect(lossDb('clear')(timeS)).toBeCloseTo(20 * Math.log10(rangeM(timeS) / 830e3), 4);
  }
});

test('any pass peaks at its highest elevation, and is silent below the horizon', () => {
  const passes = fc.record({
    maxElevationDeg: fc.double({ min: 5.1, max: 89, noNaN: true }),
    orbitHeightKm: fc.integer({ min: 300, max: 2000 }),
  });
  const check = (link) => {
    const { effects, lossDb } = linkOf({ carrier, link });
    expect(effects.geometry(effects.endS / 2).elevationDeg).toBeCloseTo(link.maxElevationDeg, 2);
    expect(effects.geometry(effects.endS).elevationDeg).toBeCloseTo(5, 4);
    expect(lossDb('clear')(effects.endS + 900)).toBe(Infinity);
  };
  fc.assert(fc.property(passes, check), { seed: 1, numRuns: 30 });
});

// Seconds after 2024-06-18T19:37Z, elevation, range and range rate, from Skyfield 1.55.
const SKYFIELD = [
  [0, 8.701, 2526461, -6576.3],
  [150, 26.002, 1573430, -5960.99],
  [300, 68.974, 882688, -2160.7],
  [450, 42.518, 1155937, 4855.96],
  [600, 16.07, 2032968, 6391.07],
];

test('a TLE’s pass is the one that Skyfield finds', () => {
  const { scenario } = linkOf(overKualaLumpur('2024-06-18T19:37:00Z'));
  const { elevationDeg, pass } = geometryOf(scenario.link, carrier);
  for (const [timeS, degrees, rangeM, rateMPerS] of SKYFIELD) {
    expect(Math.abs(elevationDeg(timeS) - degrees)).toBeLessThan(0.002);
    expect(Math.abs(pass.rangeM.value(timeS) - rangeM)).toBeLessThan(5);
    expect(Math.abs(pass.dopplerHz(timeS) + (carrier * rateMPerS) / LIGHT_M_PER_S)).toBeLessThan(1);
  }
});

test('a time between passes starts the run at the next rise', () => {
  const { scenario } = linkOf(overKualaLumpur('2024-06-18 20:00+08:00'));
  const { pass, highestS, elevationDeg } = geometryOf(scenario.link, carrier);
  expect(Math.abs(pass.startMs - Date.parse('2024-06-18T19:36:11.92Z'))).toBeLessThan(500);
  expect(Math.abs(pass.setS - 773.7)).toBeLessThan(0.5);
  expect(elevationDeg(highestS)).toBeCloseTo(80.811, 2);
});

test('a geostationary TLE never sets, and its range does not depend on what was asked before', () => {
  const goes = () => linkOf({ carrier, link: { tle: GOES16_TLE, station: 'miami' } }).effects;
  const effects = goes();
  expect(effects.endS).toBeUndefined();
  expect(effects.geometry(0).elevationDeg).toBeCloseTo(59.327, 2);
  effects.delayS(9e6);
  expect(effects.delayS(2e5)).toBe(goes().delayS(2e5));
});

test('Doppler and range loss can be switched off', () => {
  const { effects, lossDb } = linkOf({ link: { maxElevationDeg: 40, doppler: false, rangeLoss: false } });
  expect(effects.delayS).toBeUndefined();
  expect(effects.geometry(10).dopplerHz).toBe(0);
  expect(lossDb('clear')(10)).toBeCloseTo(0, 12);
});

test('a satellite that never rises is refused, with its highest elevation', () => {
  expect(() => linkOf({ carrier, link: { tle: GOES16_TLE, station: 'delhi' } })).toThrow(
    /never rises above 5°.*highest elevation is -5\d/,
  );
});

test('an old TLE and a Doppler that aliases are warned of', () => {
  expect(linkOf(overKualaLumpur('2024-06-19')).warnings).toEqual([]);
  expect(linkOf(overKualaLumpur('2024-08-01')).warnings).toEqual([expect.stringMatching(/44 days from/)]);
  expect(linkOf({ ...overKualaLumpur('2024-06-19'), sampleRate: 1e5 }).warnings).toEqual([
    expect.stringMatching(/Doppler reaches .* aliases/),
  ]);
});

test('every preset that orbits makes a pass, with the Doppler of its height and carrier', () => {
  const orbiting = PRESETS.filter(({ orbitHeightKm }) => orbitHeightKm < 2000);
  expect(orbiting.map(({ name }) => name)).toContain('meteor-lrpt');
  for (const { name, orbitHeightKm, carrierHz } of orbiting) {
    const link = { preset: name, maxElevationDeg: 90, station: 'london' };
    const { effects, lossDb } = linkOf({ link, states: { rain: { rainRateMmH: 50 } } });
    const { rateMPerS, zenithS } = overheadPass(orbitHeightKm);
    expect(effects.geometry(0).dopplerHz).toBeCloseTo((-carrierHz * rateMPerS(0)) / LIGHT_M_PER_S, 1);
    expect(Math.abs(lossDb('rain')(zenithS)), name).toBeLessThan(carrierHz < 2e9 ? 0.1 : 3);
  }
});
