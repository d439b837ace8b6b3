// The shortcuts must give the bits of the passes that they replace.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawCurve } from '../../src/kernels/curve.js';
import { fadeAndFinish } from '../../src/kernels/finish.js';
import { drawOscillator } from '../../src/kernels/oscillator.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { Polyphase, pulseTable } from '../../src/sources/polyphase.js';

const space = new Workspace();
const { kernels, planeBytes } = space;
const [h, x, noise, y, spare, wanted, out] = Array.from({ length: 7 }, () => space.buffer());
for (let at = h / 4; at < y / 4; at++) space.floats[at] = Math.sin(at * at);

const isSame = (a, b, floats) =>
  Buffer.compare(...[a, b].map((at) => space.bytes.subarray(at, at + 4 * floats))) === 0;
const span = fc
  .tuple(fc.nat(1e9), fc.nat(4095), fc.integer({ min: 1, max: 4096 }))
  .map(([chunk, skip, most]) => ({
    first: 4096 * chunk + skip,
    count: Math.min(most, 4096 - skip),
  }));
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 40 });

test('one fused pass equals gain, Doppler, noise and interleaving in turn', () => {
  const sigma = { at: (sample) => 2 + Math.sin(sample / 5e4), cellSamples: 1024 };
  const oscillator = {
    turnsPerSample: 0.01,
    wander: { at: (sample) => 9 * Math.sin(sample / 3e3), cellSamples: 256 },
  };
  check(span, fc.constantFrom(oscillator, undefined), ({ first, count }, doppler) => {
    kernels.multiply(y, count, h, x);
    if (doppler) drawOscillator(space, spare, first, count, doppler);
    if (doppler) kernels.multiply(y, count, y, spare);
    drawCurve(space, spare, first, count, sigma);
    kernels.scaleAdd(y, count, noise, spare);
    kernels.interleave(wanted, count, y);
    const pairs = new Float32Array(2 * count);
    fadeAndFinish(space, pairs, first, { h, x, noise, sigma, doppler });
    space.write(out, pairs);
    return isSame(out, wanted, 2 * count);
  });
});

test.each([
  [16, 0.38625],
  [24, 0.5],
  [32, 1],
])('with %d taps at a rate of %d, shaping each plane alone equals shaping both', (taps, rate) => {
  const clock = { slipOver: () => ({ samples: 0.3, perSample: 0 }) };
  const table = pulseTable(taps, (offset) => Math.cos(offset) / (1 + offset * offset));
  const shaper = new Polyphase(space, clock, table, rate, () => x);
  check(span, ({ first, count }) => {
    shaper.draw(wanted, first, count, 1.5);
    for (const plane of [0, 1]) shaper.drawPlane(out, first, count, 1.5, plane);
    expect([0, planeBytes].map((skip) => isSame(out + skip, wanted + skip, count))).toEqual([true, true]);
  });
});
