// A station's faults, measured from the samples of a tone with and without them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeLink } from '../../src/cli/describe-link.js';
import { createEmulator } from '../../src/emulator/emulator.js';
import { geometryOf } from '../../src/link/geometry.js';
import { stationSpans } from '../../src/link/station/faults.js';
import { stationFaultKeys } from './arbitrary-station.js';
import { FY3D_TLE, LIGHT_M_PER_S, linkOf, tabulate } from './fixtures.js';

const RATE = 10;
const RADIANS = Math.PI / 180;

const scenarioOf = (carrier, link, station, more = {}) => ({
  seed: 1,
  carrier,
  sampleRate: RATE,
  source: { type: 'tone' },
  states: { clear: { model: 'none' } },
  link: { doppler: false, ...link, station: { site: 'miami', ...station } },
  ...(link.elevationDeg !== undefined && { duration: 1 }),
  ...more,
});

async function amplitudes(scenario) {
  const values = [];
  for await (const { iq } of createEmulator(scenario).steps()) {
    for (let k = 0; k < iq.data.length; k += 2) values.push(Math.hypot(iq.data[k], iq.data[k + 1]));
  }
  return values;
}

/** The output with `fault`, over the output without it. */
async function gains(carrier, link, dishDiameterM, fault) {
  const plain = await amplitudes(scenarioOf(carrier, link, { dishDiameterM }));
  const faulty = await amplitudes(scenarioOf(carrier, link, { dishDiameterM, ...fault }));
  return faulty.map((value, n) => value / plain[n]);
}

const lossDb = (gain) => -20 * Math.log10(gain);

test.each([
  [0.25, 0.71],
  [0.5, 3.01],
  [1, 18.0],
])('a pointing error of %s beamwidths costs %s dB', async (widths, expectedDb) => {
  // 3 m at 7 GHz is a beam of 1°.
  const [gain] = await gains(7e9, { elevationDeg: 30 }, 3, { pointingErrorDeg: widths });
  expect(Math.abs(lossDb(gain) - expectedDb)).toBeLessThan(widths < 1 ? 0.006 : 0.05);
});

test.each([
  ['vertical', [0.395, 0.074, 0.424]],
  ['horizontal', [0.964, 0.93, 0.811]],
  ['circular', [0.68, 0.502, 0.193]],
])(
  'medium ground reflects %s polarisation at 1.7 GHz by Fresnel’s coefficients',
  async (polarisation, sizes) => {
    for (const [index, elevationDeg] of [5, 10, 30].entries()) {
      // Raising the antenna by this much turns the reflection by half a cycle, and g₁² + g₂² = 2 + 2·|Γ|².
      const halfCycleM = LIGHT_M_PER_S / 1.7e9 / (4 * Math.sin(elevationDeg * RADIANS));
      const gainAt = async (heightM) =>
        (
          await gains(1.7e9, { elevationDeg, polarisation }, 0.01, { ground: { type: 'medium', heightM } })
        )[0];
      const [first, second] = [await gainAt(1), await gainAt(1 + halfCycleM)];
      expect(Math.abs(Math.sqrt((first ** 2 + second ** 2) / 2 - 1) - sizes[index])).toBeLessThan(0.003);
    }
  },
);

test('a grazing reflection cancels at whole cycles of delay, and a dish rejects it by its beam', async () => {
  const cycleM = LIGHT_M_PER_S / 1.7e9 / (2 * Math.sin(5 * RADIANS));
  const gainOf = async (diameterM, heightM) =>
    (
      await gains(1.7e9, { elevationDeg: 5, polarisation: 'horizontal' }, diameterM, {
        ground: { type: 'medium', heightM },
      })
    )[0];
  expect(await gainOf(0.01, cycleM)).toBeCloseTo(1 - 0.964, 2);
  expect(await gainOf(0.01, 1.5 * cycleM)).toBeCloseTo(1 + 0.964, 2);
  // A beam 20° wide is 3.01 dB down at 2 × 5°.
  expect(await gainOf(21 / 1.7 / 20, 1.5 * cycleM)).toBeCloseTo(1 + 0.964 * Math.SQRT1_2, 2);
  const link = { elevationDeg: 5, polarisation: 'horizontal', scintillation: false };
  expect(
    linkOf(scenarioOf(1.7e9, link, { dishDiameterM: 0.01, ground: 'medium' })).effects.amplitudeBound,
  ).toBeCloseTo(1.964, 2);
});

test('a skyline hides the rise below 21° and dims the set below 35°', async () => {
  const link = { maxElevationDeg: 60, azimuthDeg: 90 };
  const skyline = [
    { fromDeg: 300, toDeg: 90, minElevationDeg: 21 },
    { fromDeg: 90, toDeg: 200, minElevationDeg: 35, lossDb: 6 },
  ];
  const measured = await gains(1.7e9, link, 1, { skyline });
  const { effects, scenario } = linkOf(scenarioOf(1.7e9, link, { skyline }));
  measured.forEach((gain, n) => {
    const { elevationDeg } = effects.geometry(n / RATE);
    const [edgeDeg, behind] = n < measured.length / 2 ? [21, 0] : [35, 10 ** -0.3];
    if (elevationDeg > edgeDeg) expect(gain).toBeCloseTo(1, 5);
    if (elevationDeg < edgeDeg - 1) expect(gain).toBeCloseTo(behind, 5);
  });
  const spans = stationSpans(scenario, 0, effects.endS);
  const isDim = (timeS) => spans.some(({ fromS, toS }) => timeS >= fromS && timeS < toS);
  expect(spans.map(({ name }) => name)).toEqual(['skyline', 'skyline']);
  expect(measured.filter((gain, n) => lossDb(gain) > 1 !== isDim(n / RATE))).toEqual([]);
});

test('obstacles that touch leave no crack, and one elsewhere hides nothing', async () => {
  const wall = (fromDeg, toDeg) => ({ fromDeg, toDeg, minElevationDeg: 40 });
  const behind = async (...skyline) =>
    (await gains(1.7e9, { elevationDeg: 30, azimuthDeg: 0 }, 1, { skyline }))[0];
  expect(await behind(wall(300, 360), wall(0, 50))).toBe(0);
  expect(await behind(wall(0, 360))).toBe(0);
  expect(await behind(wall(2, 358))).toBe(1);
});

test.each([
  [70, 1.42],
  [80, 2.92],
  [85, 5.87],
])('a pass that reaches %s° needs a rotator of %s°/s', async (maxElevationDeg, degPerS) => {
  const worstDb = async (azimuthDegPerS) =>
    lossDb(
      Math.min(
        ...(await gains(8e9, { maxElevationDeg, orbitHeightKm: 830 }, 50, { rotator: { azimuthDegPerS } })),
      ),
    );
  expect(await worstDb(1.005 * degPerS)).toBeLessThan(1e-4);
  expect(await worstDb(0.97 * degPerS)).toBeGreaterThan(0.5);
});

test('overhead, the dish is blind until it has turned half way round', async () => {
  const link = { maxElevationDeg: 90 };
  const measured = await gains(8e9, link, 3, { rotator: { azimuthDegPerS: 6 } });
  const zenith = measured.length / 2;
  // The beam is 0.875° wide, and the satellite leaves the zenith at 0.514°/s.
  expect(
    Math.abs(measured.findIndex((gain) => lossDb(gain) > 3.01) - zenith - (RATE * 0.4375) / 2 / 0.514),
  ).toBeLessThan(2);
  expect((measured.findLastIndex((gain) => gain < 0.999) - zenith) / RATE).toBeCloseTo(180 / 6, 0);
});

test('a rotator unwinds at its stop, and only there', async () => {
  const link = { maxElevationDeg: 20, azimuthDeg: 0 };
  const blindS = async (azimuthStopDeg) =>
    (await gains(8e9, link, 3, { rotator: { azimuthDegPerS: 6, azimuthStopDeg } })).filter(
      (gain) => gain < 0.999,
    ).length / RATE;
  expect(await blindS(180)).toBe(0);
  // It meets the satellite, which has come on at 0.25°/s.
  expect(Math.abs((await blindS(0)) - 360 / 6.25)).toBeLessThan(0.5);
});

test('a TLE’s azimuth is the one that Skyfield finds', () => {
  const { scenario } = linkOf({
    carrier: 8e9,
    link: { tle: FY3D_TLE, station: 'kuala-lumpur', time: '2024-06-18T19:37Z' },
  });
  const { azimuthDeg } = geometryOf(scenario.link, 8e9);
  [0, 150, 300, 450, 600].forEach((timeS, i) =>
    expect(azimuthDeg(timeS)).toBeCloseTo([15.46, 18.06, 37.85, 183.81, 188.97][i], 1),
  );
});

test('the gain at any time, on later passes too, does not depend on what was asked before', () => {
  const check = (station, timesS) => {
    const make = () =>
      linkOf(scenarioOf(8e9, { maxElevationDeg: 85, azimuthDeg: 10 }, station)).lossDb('clear');
    const [forwards, backwards] = [make(), make()];
    expect(timesS.toReversed().map(backwards).toReversed()).toEqual(timesS.map(forwards));
  };
  const time = fc.tuple(fc.nat(3), fc.nat(800)).map(([orbit, timeS]) => 6090 * orbit + timeS + 0.3);
  fc.assert(fc.property(stationFaultKeys, fc.array(time, { minLength: 2, maxLength: 4 }), check), {
    seed: 1,
    numRuns: 15,
  });
});

test('a slow rotator’s loss has no step where one stretch of its simulation meets the next', () => {
  const lossAt = linkOf(
    scenarioOf(1e9, { maxElevationDeg: 80 }, { dishDiameterM: 0.2, rotator: { azimuthDegPerS: 0.3 } }),
  ).lossDb('clear');
  const clear = linkOf(scenarioOf(1e9, { maxElevationDeg: 80 }, { dishDiameterM: 0.2 })).lossDb('clear');
  const [before, after] = tabulate(2, (k) => lossAt(599.999 + 0.002 * k) - clear(599.999 + 0.002 * k));
  expect(before).toBeGreaterThan(1);
  expect(after).toBeCloseTo(before, 2);
});

test.each([
  [
    { skyline: [{ fromDeg: 0, toDeg: 90, minElevationDeg: 9 }] },
    /station.skyline: needs the satellite’s direction.*azimuthDeg/,
  ],
  [{ skyline: [{ fromDeg: 5, toDeg: 5, minElevationDeg: 9 }] }, /skyline\[0\].toDeg: is the same/],
  [{ skyline: Array(361).fill({}) }, /the limit is 360/],
  [{ rotator: {} }, /rotator.azimuthDegPerS: needs/],
  [{ ground: 'moist' }, /ground.type: "moist" is not known/],
  [{ pointingErrorDeg: -1 }, /out of range/],
])('a bad station is refused: %#', (station, message) => {
  expect(() => linkOf(scenarioOf(8e9, { maxElevationDeg: 50 }, station))).toThrow(message);
});

test('check says what each fault costs, and when', () => {
  const station = { dishDiameterM: 3, pointingErrorDeg: 0.5, rotator: { azimuthDegPerS: 6 } };
  const lines = describeLink(linkOf(scenarioOf(7e9, { maxElevationDeg: 90 }, station)).scenario).join('\n');
  expect(lines).toMatch(/pointing error of 0.5° in a beam 1° wide; its loss is 3.01 dB/);
  // The zenith is at 6min33s, and half a turn takes 30 s.
  expect(lines).toMatch(/rotator .* costs over 1 dB from 6min3[234]s to 7min[234]s$/m);
});
