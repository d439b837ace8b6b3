// The parts that read a decoder's output and its memory.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { MemoryTrace } from '../../src/soak/decoder/memory.js';
import { LineSplitter } from '../../src/soak/decoder/output.js';
import { FrameSet } from '../../src/soak/frames/frame-set.js';
import { frameGridOf } from '../../src/soak/frames/grid.js';
import { hexDumpReader } from '../../src/soak/frames/hex-dump.js';
import { NumberedTally } from '../../src/soak/frames/tallies.js';
import { numberedFrames } from '../../src/sources/ccsds/frames.js';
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

const rows = (bytes, format) =>
  bytes
    .toString('hex')
    .match(/.{1,32}/g)
    .map((digits, row) => format((16 * row).toString(16), digits));
const spaced = (digits, size = 2) => digits.match(new RegExp(`.{1,${size}}`, 'g')).join(' ');

test.each([
  [
    'GNU Radio',
    (bytes) => [
      'pdu vector contents = ',
      ...rows(bytes, (at, row) => `${at.padStart(4, '0')}: ${spaced(row)} `),
    ],
  ],
  ['xxd', (bytes) => rows(bytes, (at, row) => `${at.padStart(8, '0')}: ${spaced(row, 4)}  ab.cd`)],
  [
    'hexdump -C',
    (bytes) =>
      rows(
        bytes,
        (at, row) => `${at.padStart(8, '0')}  ${spaced(row.slice(0, 16))}  ${spaced(row.slice(16))}  |ab|`,
      ),
  ],
  ['one line', (bytes) => [`12:00:01 vcdu=${bytes.toString('hex')}`]],
  ['one line with its marker', (bytes) => [spaced(`1acffc1d${bytes.toString('hex')}`).toUpperCase()]],
])('frames are read from dumps in the style of %s', (_, dump) => {
  const frames = numberedFrames(1, { key: Uint32Array.of(1, 2, 3, 4) });
  const sent = [0, 70_000].map((index) => Buffer.from(frames.frame(index)));
  const found = [];
  const reader = hexDumpReader(223, (bytes) => found.push(bytes));
  for (const line of [...sent, Buffer.alloc(223, 0x55)].flatMap(dump)) reader.line(line);
  reader.end();
  expect(found).toEqual(sent);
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
  const tally = new NumberedTally(grid);
  for (const counter of [lap - 3, lap - 2, lap - 1, 0, 0, 2, 3, 999, NaN])
    tally.add(counter, (lap * RATE) / 10);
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

test('a log line that lands inside a dump is not read as bytes', () => {
  const found = [];
  const reader = hexDumpReader(223, (bytes) => found.push(bytes.toString('hex')));
  for (const line of ['0000: 7f 01 00 00 09 00 aa decode_rs :debug: done', 'bb cc']) reader.line(line);
  expect(found).toEqual(['7f0100000900aa']);
});
