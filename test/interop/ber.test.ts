import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { measurePoint, MODULATIONS } from '../../src/analysis/ber/measure.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { needing, shared } from '../support/interop.js';

needing('shared').each(MODULATIONS)(
  '%s error rates above 1e-5 agree with the reference table',
  async (modulation) => {
    const table = parse<Record<string, string>>(readFileSync(shared('data/ber.csv')), { columns: true });
    const rows = table.filter((row) => +row.ber > 1e-5);
    expect(rows.length).toBeGreaterThan(25);
    for (const row of rows) {
      const levels = {
        ...(row.k_factor_db && { kFactorDb: row.k_factor_db }),
        ...(row.std_db && { stdDb: row.std_db }),
      };
      const scenario = resolveScenario(
        JSON.stringify({
          seed: process.env.STATISTICS_SEED ?? 1,
          states: { row: { model: row.model, ...levels } },
        }),
      );
      const { low, high } = await measurePoint(scenario, { state: 'row', modulation, ebN0Db: +row.ebn0_db });
      const where = JSON.stringify(row);
      expect(low, where).toBeLessThan(+row.ber);
      expect(high, where).toBeGreaterThan(+row.ber);
      // An interval that held everything would prove nothing.
      expect(high / low, where).toBeLessThan(+row.ber > 1e-3 ? 1.7 : 20);
    }
  },
);
