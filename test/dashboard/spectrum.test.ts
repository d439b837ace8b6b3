import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RESOLUTION_BINS, SPECTRUM_BINS } from '../../src/dashboard/messages.js';
import { SPECTRUM_SAMPLES, spectrumDb } from '../../src/dashboard/spectrum.js';
import { firstBlock } from './support.js';

const tone = (bins, amplitude, count) =>
  Float32Array.from({ length: 2 * count }, (_, at) => {
    const phase = (2 * Math.PI * bins * (at >> 1)) / SPECTRUM_BINS;
    return amplitude * (at % 2 ? Math.sin(phase) : Math.cos(phase));
  });

test('a tone reads its power in its own bin, and a Hann window 6.02 dB less on each side', () => {
  const whole = (min, max) => fc.integer({ min, max });
  fc.assert(
    fc.property(whole(-509, 509), whole(-60, 20), whole(1024, 8000), (bin, levelDb, count) => {
      const levels = spectrumDb(tone(bin, 10 ** (levelDb / 20), count));
      const at = bin + SPECTRUM_BINS / 2;
      expect(levels[at]).toBeCloseTo(levelDb, 3);
      for (const side of [-1, 1]) expect(levels[at + side]).toBeCloseTo(levelDb - 6.0206, 3);
      expect(Math.max(...levels.filter((_, other) => Math.abs(other - at) > 1))).toBeLessThan(levelDb - 100);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('noise reads its power in the resolution bandwidth', async () => {
  const { block } = await firstBlock({ noise: { powerDb: -10 } }, SPECTRUM_SAMPLES);
  const awayFromTone = spectrumDb(block.data).filter((_, bin) => Math.abs(bin - SPECTRUM_BINS / 2) > 4);
  const mean = awayFromTone.reduce((sum, levelDb) => sum + 10 ** (levelDb / 10), 0) / awayFromTone.length;
  expect(Math.abs(10 * Math.log10(mean / ((0.1 * RESOLUTION_BINS) / SPECTRUM_BINS)))).toBeLessThan(0.3);
});

test('too few samples give no spectrum, and silence or NaN a finite one', () => {
  expect(spectrumDb(new Float32Array(2046))).toHaveLength(0);
  for (const value of [0, NaN, Infinity]) {
    expect(spectrumDb(new Float32Array(2048).fill(value)).filter(Number.isFinite)).toHaveLength(
      SPECTRUM_BINS,
    );
  }
});
