import { expect, test } from 'vitest';
import { createEmulator } from '../../src/index.js';
import { joined, NO_FADING } from '../support/signals.js';

const SYMBOLS = 100_000;
/** The root-raised-cosine pulse with a roll-off of 1 is 4·cos(2πt)/(π·(1 − 16t²)). It is taken at 3 samples a symbol. */
const TAPS = Array.from(
  { length: 25 },
  (_, n) => Math.cos((2 * Math.PI * (n - 12)) / 3) / (1 - (16 * (n - 12) ** 2) / 9),
);

/** Of a matched filter, on QPSK at 100 ksym/s. */
async function errorRate(faults) {
  const source = { type: 'qpsk', symbolRate: 1e5, rolloff: 1 };
  const emulator = createEmulator({
    ...NO_FADING,
    seed: 1,
    sampleRate: 3e5,
    samples: 3 * SYMBOLS + 24,
    source,
    ...faults,
  });
  const steps = [];
  for await (const step of emulator.steps({ bits: true })) steps.push(step);
  const [iq, bits] = [joined(steps.map((step) => step.iq.data)), joined(steps.map((step) => step.bits.data))];
  let errors = 0;
  for (let bit = 8; bit < 2 * SYMBOLS + 8; bit++) {
    const first = 2 * (3 * (bit >> 1) - 12) + (bit & 1);
    if (Number(TAPS.reduce((sum, tap, n) => sum + tap * iq[first + 2 * n], 0) < 0) !== bits[bit]) errors++;
  }
  return errors / (2 * SYMBOLS);
}

test('a band of noise that covers the signal gives the error rate of Es/(N0 + I0)', async () => {
  // N0 is Es/10. The band has 0.375 of the signal's power in 2.5 symbol rates, so I0 is 0.15·Es, and the ratio is 4.
  const band = { type: 'noise', bandwidthHz: 2.5e5, frequencyHz: 1e4, powerDb: 10 * Math.log10(0.375) };
  const rate = await errorRate({ noise: { esN0Db: 10 }, interferers: [band] });
  // Q(√4). Its standard error here is 1.5 %, and 0.2 dB more or less would move it by 11 %.
  expect(Math.abs(rate / 0.02275 - 1)).toBeLessThan(0.045);
});

test('strong pulses of duty d give an error rate near d/2', async () => {
  const pulses = { type: 'noise', bandwidthHz: 3e5, powerDb: 35, bursts: { length: '5ms', every: '50ms' } };
  expect(Math.abs((await errorRate({ interferers: [pulses] })) - 0.05)).toBeLessThan(0.003);
});
