// The parts that read a decoder's output and its memory.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { MemoryTrace } from '../../src/soak/decoder/memory.js';
import { LineSplitter } from '../../src/soak/decoder/output.js';
import { FrameSet } from '../../src/soak/frames/frame-set.js';
import { frameGridOf } from '../../src/soak/frames/grid.js';
import { NumberedTally } from '../../src/soak/frames/tallies.js';
import { BLOCKED, RATE } from './support.js';

test('lines do not depend on how the bytes were cut', () => {
  const bytes = Buffer.from('één\r\n\x1b[32mgood\x1b[0m 雨\r50 %\rlast');
  fc.assert(
    fc.property(fc.integer({ min: 1, max: bytes.length }), (size) => {
      const lines = [];
      const splitter = new LineSplitter({ line: (text) => lines.push(text), end() {} });
      for (let at = 0; at < bytes.length; at += size) splitter.add(bytes.subarray(at, at + size));
      splitter.end();
      expect(lines).toEqual(['één', 'good 雨', '50 %', 'last']);
    }),
    { seed: 1 },
  );
});

test('a set of frames counts and searches as a plain array does', () => {
  const runs = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 30 })), { minLength: 1 });
  fc.assert(
    fc.property(runs, fc.nat(), fc.nat(), (parts, a, b) => {
      const plain = parts.flatMap(([arrived, length]) => new Array(length).fill(arrived));
      const first = 2 ** 33 + 3;
      const set = new FrameSet(first, first + plain.length);
      plain.forEach((arrived, index) => arrived && set.add(first + index));
      const [from, to] = [a, b].map((n) => n % (plain.length + 1)).sort((x, y) => x - y);
      const part = plain.slice(from, to);
      expect(set.count(first + from, first + to)).toBe(part.filter(Boolean).length);
      for (const wanted of [true, false]) {
        expect(set.find(wanted, first + from, first + to)).toBe(
          first + from + [...part, wanted].indexOf(wanted),
        );
      }
    }),
    { seed: 1 },
  );
});

test('only whole frames count as sent, and their counters may wrap, repeat or be wrong', () => {
  const lap = 2 ** 24;
  const grid = frameGridOf(resolveScenario({ ...BLOCKED, delay: 0.007 }), {
    startSample: ((lap - 2.5) * RATE) / 10,
    samples: 0.6 * RATE,
  });
  expect([grid.first, grid.end]).toEqual([lap - 2, lap + 3]);
  const tally = new NumberedTally(grid, lap, () => (lap * RATE) / 10);
  for (const counter of [lap - 3, lap - 2, lap - 1, 0, 0, 2, 3, 999, NaN]) tally.add(counter);
  expect([tally.good.size, tally.good.has(lap + 1), tally.duplicates, tally.stray]).toEqual([4, false, 1, 2]);
});

test.each([
  ['a ramp', (t) => 100 * t, 60],
  ['a ramp under a sawtooth', (t) => 100 * t + 500 * (t % 0.05), 60],
  ['a ramp that is freed on exit', (t) => (t < 0.9999 ? 100 * t : 0), 60],
  ['a sawtooth', (t) => 1000 * (t % 0.1), 0],
  ['one step', (t) => (t > 0.5 ? 100 : 0), 0],
  ['a cache that fills', (t) => Math.min(100, 200 * t), 0],
])('the steady growth of %s', (_, megabytesAt, expected) => {
  const trace = new MemoryTrace();
  for (let sample = 0; sample < 20_000; sample++)
    trace.add(sample, 1e6 * (50 + megabytesAt(sample / 20_000)));
  // The floors of the first and last stretches lie 0.6 of the run apart.
  expect(Math.abs(trace.steadyGrowthBytes() / 1e6 - expected)).toBeLessThan(4);
  expect(trace.points.length).toBeLessThanOrEqual(400);
});
