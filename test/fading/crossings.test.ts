// Crossing rates against the textbook formulas, written out here with Γ from SciPy.
import { expect, test } from 'vitest';
import { capture, heldIn } from '../../src/analysis/capture.js';

/** How often |h| falls through each level in a Doppler period of `period` samples. */
async function fallsPerPeriod(state, period, periods, levelsDb) {
  const h = await capture({ seed: 1, sampleRate: period, ...heldIn(state) }, { samples: period * periods });
  return levelsDb.map((levelDb) => {
    const level = 10 ** (levelDb / 10);
    let [falls, wasBelow] = [0, true];
    for (let at = 0; at < h.length; at += 2) {
      const isBelow = h[at] ** 2 + h[at + 1] ** 2 < level;
      if (isBelow && !wasBelow) falls++;
      wasBelow = isBelow;
    }
    return falls / periods;
  });
}

function nakagamiRate(m, gamma, levelDb) {
  const rho = 10 ** (levelDb / 20);
  return (Math.sqrt(2 * Math.PI) * m ** (m - 0.5) * rho ** (2 * m - 1) * Math.exp(-m * rho ** 2)) / gamma;
}

test.each([
  // m, Γ(m), samples in a period, periods, levels, tolerance
  [1, 1, 200, 40_000, [-30, -20, 0], 0.05],
  [0.5, 1.772454, 100, 8000, [-20, -10, 3], 0.05],
  [2.5, 1.32934, 30, 30_000, [-8, 0, 3], 0.05],
  [0.65, 1.384795, 60, 5000, [-10, 0, 5], 0.2],
  [0.66, 1.366164, 60, 5000, [-10, 0, 5], 0.2],
  [1.15, 0.933041, 40, 5000, [-10, 0, 5], 0.2],
])(
  'Nakagami at m = %d crosses at the published rate',
  async (m, gamma, period, periods, levelsDb, tolerance) => {
    const state = { model: 'nakagami', m, spectrum: 'jakes', dopplerHz: 1 };
    const rates = await fallsPerPeriod(state, period, periods, levelsDb);
    levelsDb.forEach((levelDb, index) =>
      expect(Math.abs(rates[index] / nakagamiRate(m, gamma, levelDb) - 1), `${levelDb} dB`).toBeLessThan(
        tolerance,
      ),
    );
  },
);

test('Nakagami at m = 1000, made from fewer processes, crosses its RMS level f times a second', async () => {
  // By Stirling's formula, the rate at ρ = 1 tends to f.
  const [rate] = await fallsPerPeriod(
    { model: 'nakagami', m: 1000, spectrum: 'jakes', dopplerHz: 1 },
    12,
    3000,
    [0],
  );
  expect(Math.abs(rate - 1)).toBeLessThan(0.05);
});

test('scintillation crosses as Rice’s formula has it', async () => {
  // S4 = 0.6 is K = 4. The rate is 2√(π(K + 1))·f·ρ·exp(−K − (K + 1)ρ²)·I0(2ρ√(K(K + 1))), for an RMS width f of 1.
  const state = { model: 'scintillation', s4: 0.6, decorrelationTime: 1 / (Math.SQRT2 * Math.PI) };
  const rates = await fallsPerPeriod(state, 60, 30_000, [-10, 0]);
  [0.11841, 1.01503].forEach((wanted, index) =>
    expect(Math.abs(rates[index] / wanted - 1)).toBeLessThan(0.05),
  );
});
