import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { cloudCoefficient, cloudLossDb, waterAbsorption } from '../../src/link/itu/cloud.js';
import { gasLoss } from '../../src/link/itu/gas.js';
import { humidityOf } from '../../src/link/itu/humidity.js';
import { rainPath, wetPathPercent } from '../../src/link/itu/rain.js';
import { scintillationFadeFactor, scintillationStdDb } from '../../src/link/itu/scintillation.js';
import { rainPowerLaw } from '../../src/link/itu/specific-rain.js';
import { needing, shared } from '../support/interop.js';

const rowsOf = (file) => parse(readFileSync(shared(`data/itu/${file}.csv`)), { columns: true, cast: true });

/** What each source of rows may be off by, for an expected value. */
const TOLERANCES = {
  itu: (value, row) => value * ('p0_percent' in row ? 1e-7 : 1e-9),
  itu_nongso: () => 1e-3,
  itu_rev5: () => 1e-7,
  itu_table5: (value) => value * 2e-3,
  iturpy: (value) => value * 1e-9,
  raytrace: (value, row) => value * (row.f_ghz === 1 ? 0.1 : 0.03),
};

const rainClimate = (row) => ({
  latitudeDeg: row.lat_deg,
  altitudeKm: row.hs_km,
  rainHeightKm: row.hr_km,
  rainRate001MmH: row.r001_mm_h,
});
const dishSite = (row) => ({ nWet: row.nwet, dishDiameterM: row.diameter_m, dishEfficiency: row.efficiency });

/** For each file, its number of rows and our value of each of its output columns. */
const FILES = {
  p838: [
    25,
    (row) => {
      const { k, alpha } = rainPowerLaw(row.f_ghz, row.tau_deg)(row.el_deg);
      return { k, alpha, gamma_db_km: k * row.rain_mm_h ** alpha };
    },
  ],
  p838_table5: [
    15,
    (row) => {
      const [h, v] = [0, 90].map((tiltDeg) => rainPowerLaw(row.f_ghz, tiltDeg)(0));
      return { k_h: h.k, alpha_h: h.alpha, k_v: v.k, alpha_v: v.alpha };
    },
  ],
  p618_rain: [
    142,
    (row) => ({
      a_rain_db: rainPath(rainClimate(row), row.f_ghz, row.tau_deg).lossExceededDb(row.p_percent, row.el_deg),
    }),
  ],
  p618_rain_probability: [8, (row) => ({ p_attenuation_percent: wetPathPercent(row.p0_percent, row.lg_km) })],
  p618_scintillation: [
    60,
    (row) => {
      const stdDb = scintillationStdDb(dishSite(row), row.f_ghz, row.el_deg);
      return { sigma_db: stdDb, a_scint_db: stdDb * scintillationFadeFactor(row.p_percent) };
    },
  ],
  p840: [
    95,
    (row) => {
      const coefficient =
        row.edition === 9 ? cloudCoefficient(row.f_ghz) : waterAbsorption(row.f_ghz, 273.15);
      return { a_cloud_db: cloudLossDb(coefficient, row.liquid_kg_m2, row.el_deg) };
    },
  ],
  p453_vapour: [
    10,
    (row) => {
      const humidity = humidityOf(row.temp_k - 273.15, row.rh_percent, row.pressure_hpa);
      return { e_hpa: humidity.vapourPressureHpa, rho_g_m3: humidity.waterVapourGM3 };
    },
  ],
  p676_slant: [56, (row) => ({ a_gas_db: gasLoss(row.f_ghz, row.rho_g_m3)(row.el_deg) })],
};

function expectRow(row, outputs) {
  for (const [column, value] of Object.entries(outputs)) {
    const tolerance = TOLERANCES[row.source](Math.abs(row[column]), row) + 1e-12;
    expect(Math.abs(value - row[column]), `${column} of ${JSON.stringify(row)}`).toBeLessThanOrEqual(
      tolerance,
    );
  }
}

for (const [file, [count, compute]] of Object.entries(FILES)) {
  needing('shared')(`every row of ${file} is within its tolerance`, () => {
    const rows = rowsOf(file);
    expect(rows).toHaveLength(count);
    for (const row of rows) expectRow(row, compute(row));
  });
}
