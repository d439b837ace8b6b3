import { expect, test } from 'vitest';
import { SILENT } from '../../src/errors.js';
import { linkBudget } from '../../src/link/budget.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { decibels, emulate, powerOf } from '../support/signals.js';

const LINK = {
  seed: 1,
  sampleRate: 1e4,
  samples: 3e5,
  carrier: '1.7GHz',
  link: { station: 'london', scintillation: false },
};
const FAST = { dopplerHz: 900, correlationTime: 4e-4 };
const ECHO = { model: 'none', taps: [{}, { delay: '300us', powerDb: -6, phase: 1 }] };

test.each([
  ['steady taps', { model: 'none', taps: [{}, { delay: '1ms', powerDb: -6 }] }, {}],
  [
    'opposed Rice taps',
    { model: 'rice', ...FAST, taps: [{}, { delay: '1ms', powerDb: -3, phase: '180deg' }] },
    {},
  ],
  [
    'shadowed taps',
    { model: 'loo', stdDb: 4, ...FAST, taps: [{}, { model: 'nakagami', m: 1, phase: 2 }] },
    {},
  ],
  ['an echo of a tone off the carrier', ECHO, { frequencyHz: 700 }],
  ['an echo of QPSK', ECHO, { type: 'qpsk', symbolRate: 2500 }],
])('the budget of %s is what is rendered', async (_, clear, source) => {
  const scenario = resolveScenario({ ...LINK, source, states: { clear } });
  const [{ totalDb, modelDb, signalModelDb = modelDb }] = linkBudget(scenario, 0.01, SILENT).states;
  const { iq, gains } = await emulate(scenario);
  expect(Math.abs(decibels(powerOf(gains)) + totalDb)).toBeLessThan(0.1);
  expect(Math.abs(decibels(powerOf(iq)) + totalDb - modelDb + signalModelDb)).toBeLessThan(0.1);
});

test('the budget counts a state’s rise in the noise, and the station’s pointing', () => {
  const lineOf = (station, clear) =>
    linkBudget(
      resolveScenario({
        ...LINK,
        link: { station: { site: 'london', dishDiameterM: 1, ...station } },
        states: { clear },
      }),
      0.01,
      SILENT,
    ).states[0];
  // Half of the half-power width, 21/(D·f) degrees, costs 3.01 dB.
  const [plain, faulty] = [lineOf({}, {}), lineOf({ pointingErrorDeg: 21 / 1.7 / 2 }, { noiseRiseDb: 5 })];
  expect(faulty.totalDb - plain.totalDb).toBeCloseTo(3.01, 1);
  expect(faulty.noiseRiseDb - plain.noiseRiseDb).toBeCloseTo(5, 6);
});
