import { expect, test } from 'vitest';
import { createEmulator } from '../../src/index.js';
import { emulate, joined, largestError, NO_FADING, sameBits } from '../support/signals.js';

async function truthOf(scenario, options = {}) {
  const emulator = createEmulator({ seed: 1, samples: 12_000, ...scenario }, options);
  const steps = [];
  for await (const step of emulator.steps({ signal: true, bits: true, knownGains: true })) steps.push(step);
  const [iq, signal, known] = ['iq', 'signal', 'knownGains'].map((part) =>
    joined(steps.map((step) => step[part].data)),
  );
  return { emulator, steps, iq, signal, known, bits: steps.flatMap((step) => [...step.bits.data]) };
}

const LINK = {
  sampleRate: 1e5,
  delay: '0.123ms',
  weather: { state: 'rain' },
  receiver: { clockErrorPpm: 900 },
};

test.each([
  [{ type: 'bpsk' }, 1],
  [{ type: 'qpsk' }, 2],
  [{ type: 'qpsk', framing: {} }, 2],
])('the bits of %j are the signs of the signal where its symbols peak', async (source, bitsPerSymbol) => {
  const { emulator, steps, signal, bits } = await truthOf(
    { ...LINK, source: { ...source, symbolRate: 9001, rolloff: 1 } },
    { startSample: 54_321, blockSize: 1000 },
  );
  const { first } = steps[0].bits;
  expect(first).toBe(bitsPerSymbol * Math.ceil(((54_321 / 1.0009 - 12.3) * 9001) / 1e5));
  expect(Math.abs(bits.length / bitsPerSymbol - (12_000 * 0.09001) / 1.0009)).toBeLessThan(1);
  const signs = bits.map((_, index) => {
    const sample = Math.floor(emulator.samplePosition(Math.floor((first + index) / bitsPerSymbol)));
    return Number(signal[2 * (sample - 54_321) + (index % bitsPerSymbol)] < 0);
  });
  expect(signs).toEqual(bits);
  expect(emulator.symbolPosition(emulator.samplePosition(123_456))).toBeCloseTo(123_456, 6);
});

test.each([3, 4096])('in blocks of %d the bits join with no gap or repeat', async (blockSize) => {
  const scenario = { ...LINK, samples: 5000, source: { type: 'oqpsk', symbolRate: 23_456 } };
  const [whole, { steps, bits }] = [await truthOf(scenario), await truthOf(scenario, { blockSize })];
  expect(bits).toEqual(whole.bits);
  expect(steps.map((step) => step.bits.first)).toEqual([
    0,
    ...steps.slice(0, -1).map((step) => step.bits.first + step.bits.count),
  ]);
});

test('the signal is the output with no fading, noise or receiver’s fault', async () => {
  const sent = { source: { type: 'qpsk' }, delay: '1.3us', samples: 12_000 };
  const { signal } = await truthOf({
    ...sent,
    weather: { state: 'rain' },
    noise: { snrDb: 0 },
    receiver: { iqGainDb: 3 },
  });
  expect(sameBits(signal, (await emulate({ ...sent, ...NO_FADING })).iq)).toBe(true);
});

test('the known gains times the signal are the output, through the receiver’s oscillator', async () => {
  const receiver = { frequencyOffsetHz: 777, phaseNoise: { rmsDeg: 30, bandwidthHz: 500 } };
  const { iq, signal: x, known: h } = await truthOf({ ...LINK, source: { type: 'qpsk' }, receiver });
  const product = iq.map((_, at) =>
    at % 2 ? h[at - 1] * x[at] + h[at] * x[at - 1] : h[at] * x[at] - h[at + 1] * x[at + 1],
  );
  expect(largestError(product, iq)).toBeLessThan(1e-6);
});

test('a tone has no bits to ask for', async () => {
  await expect(truthOf({})).rejects.toThrow(/bits of a tone source/);
});
