import { expect, test } from 'vitest';
import { maskPoints, rmsRadians } from '../../src/faults/phase-mask.js';
import { decibels } from '../support/signals.js';
import { spectrumOf, through } from './measure.js';

/** DVB-S2's masks. */
const TYPICAL = { 100: -25, 1000: -50, 10_000: -73, 100_000: -93, 1_000_000: -103 };
const PROFESSIONAL = { 10: -33, 100: -62, 1000: -79, 10_000: -89, 100_000: -99, 1_000_000: -109 };

function levelOf(mask) {
  const points = Object.entries(mask).map(([hz, level]) => [Math.log10(hz), level]);
  return (hz) => {
    const decades = Math.max(points[0][0], Math.min(points.at(-1)[0], Math.log10(hz)));
    const above = Math.max(
      1,
      points.findIndex(([at]) => at >= decades),
    );
    const [[x0, y0], [x1, y1]] = [points[above - 1], points[above]];
    return 10 ** ((y0 + ((y1 - y0) * (decades - x0)) / (x1 - x0)) / 10);
  };
}

function unwrappedPhase(iq) {
  const phase = new Float64Array(iq.length);
  for (let at = 2; at < iq.length; at += 2) {
    const [i, q, lastI, lastQ] = [iq[at], iq[at + 1], iq[at - 2], iq[at - 1]];
    phase[at] = phase[at - 2] + Math.atan2(q * lastI - i * lastQ, i * lastI + q * lastQ);
  }
  return phase;
}

test.each([
  ['a television receiver’s', TYPICAL, 2.4e6, 3000],
  ['the same, near the carrier,', TYPICAL, 4e4, 50],
  ['a synthesiser’s, with a hump,', { 200: -80, 1000: -84, 4000: -70, 12_000: -93 }, 1e5, 120],
  ['the steepest', { 300: -40, 3000: -90, 30_000: -140 }, 1e5, 200],
])('%s mask is met within 1 dB in every half octave', async (_, mask, sampleRate, lowestHz) => {
  const iq = await through({ sampleRate, receiver: { phaseNoise: { mask } } }, 2 ** 20);
  expect(Math.hypot(iq[1000], iq[1001])).toBeCloseTo(1, 6);
  const density = spectrumOf(unwrappedPhase(iq), 8192, sampleRate);
  for (let hz = lowestHz; hz < sampleRate / 2; hz *= Math.SQRT2) {
    const errorDb = decibels(density(hz, Math.min(hz * Math.SQRT2, sampleRate / 2), levelOf(mask)));
    expect(Math.abs(errorDb), `${hz} Hz`).toBeLessThan(1);
  }
});

test('a weak mask is what a spectrum analyser shows beside the carrier', async () => {
  const density = spectrumOf(
    await through({ receiver: { phaseNoise: { mask: { '1k': -70, '10k': -90 } } } }, 2 ** 17),
    1024,
  );
  for (const side of [-1, 1])
    expect(Math.abs(decibels(density(side * 20_000 - 5000, side * 20_000 + 5000)) + 90)).toBeLessThan(0.3);
});

test.each([
  [TYPICAL, 100, 37.31],
  [TYPICAL, 1000, 7.19],
  [PROFESSIONAL, 100, 1.02],
  [PROFESSIONAL, 1000, 0.76],
])('the deviation that is described for mask %# is the integral of the mask', (mask, fromHz, degrees) => {
  expect((rmsRadians(maskPoints(mask), fromHz, 1e6) * 180) / Math.PI).toBeCloseTo(degrees, 2);
});
