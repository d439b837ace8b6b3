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
    let secondTries = 0;
    for (const row of rows) {
      const levels = {
        ...(row.k_factor_db && { kFactorDb: row.k_factor_db }),
        ...(row.std_db && { stdDb: row.std_db }),
      };
      const measure = (seed) => {
        const scenario = resolveScenario(
          JSON.stringify({ seed, states: { row: { model: row.model, ...levels } } }),
        );
        return measurePoint(scenario, { state: 'row', modulation, ebN0Db: +row.ebn0_db });
      };
      let { low, high } = await measure(1);
      // A 99.9 % interval misses one of so many points for one seed in twenty. A bias would miss again.
      if (low > +row.ber || high < +row.ber) {
        secondTries++;
        ({ low, high } = await measure(2));
      }
      const where = JSON.stringify(row);
      expect(low, where).toBeLessThan(+row.ber);
      expect(high, where).toBeGreaterThan(+row.ber);
      // An interval that held everything would prove nothing.
      expect(high / low, where).toBeLessThan(+row.ber > 1e-3 ? 2 : 20);
    }
    expect(secondTries).toBeLessThan(3);
  },
);
