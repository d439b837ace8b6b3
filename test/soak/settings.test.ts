import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combinations, parseSeeds, parseShard, parseSweeps } from '../../src/soak/campaign/lists.js';
import { argumentsFor, settingsFrom } from '../../src/soak/settings.js';
import { fillPlaceholders, shellQuote } from '../../src/soak/shell.js';

test('a shell reads a quoted word back unchanged', () => {
  const words = fc.sample(fc.string({ unit: fc.constantFrom(...'a \'"\\$`*~=#;\né-') }), {
    seed: 1,
    numRuns: 200,
  });
  const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellQuote).join(' ')}`]);
  expect(printed.toString().split('\0').slice(0, -1)).toEqual(words);
});

test('placeholders are quoted, and the braces of awk and the shell are left alone', () => {
  const filled = fillPlaceholders("x {seed} ${rate} {rate} | awk '{print}'", { seed: 'a; b', rate: 5 });
  expect(filled).toBe("x 'a; b' ${rate} 5 | awk '{print}'");
});

test.each([
  { decoder: 'x' },
  {
    decoder: 'x {file}',
    format: 'cu8',
    match: '(?i)ok',
    maxLoss: '0',
    stallTimeout: '1.23456ms',
    maxMemory: '2GB',
  },
  {
    decoder: 'x',
    via: 'rtl-tcp',
    port: '1234',
    stopAfter: '1h',
    expectFrames: '1k',
    maxGrowth: '5',
    maxLoss: '5%',
  },
  { with: 'satdump --fill_missing', leadIn: '1s', tail: '0' },
  { decoder: 'x', framesFile: '{dir}/a', pace: '2.5' },
  { decoder: 'x', maxBer: '1e-3' },
])('the arguments of a replay give the same settings: %j', (flags) => {
  const settings = settingsFrom(flags);
  const words = argumentsFor(settings);
  const name = (flag) => flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const pairs = words.flatMap((word, index) => (index % 2 ? [] : [[name(word), words[index + 1]]]));
  expect(settingsFrom(Object.fromEntries(pairs))).toEqual(settings);
});

test.each([
  [{ decoder: ' ' }, /--decoder is empty/],
  [{ match: '(' }, /--match/],
  [{ maxLoss: '5' }, /from 0 to 1/],
  [{ stallTimeout: '0' }, /above 0/],
  [{ via: 'udp' }, /drops samples/],
  [{ decoder: undefined }, /Name the decoder/],
  [{ with: 'satdump' }, /--with cannot go with --decoder/],
  [{ decoder: undefined, with: 'wxtoimg' }, /It knows satdump, gr-satellites, goesrecv/],
  [{ maxBer: '1e-3', maxLoss: '1%' }, /judges bits/],
  [{ bits: 'nibbles' }, /--bits takes/],
  [{ pace: 'fast' }, /"fast" is not a pace/],
  [{ decoder: 'x {file}', event: ['a=b'] }, /written whole/],
  [{ event: ['locked'] }, /not an event and a pattern/],
  [{ via: 'tcp' }, /needs \{port\}/],
  [{ via: 'rtl-tcp', port: '1', format: 'cf32' }, /cannot carry cf32/],
])('%j is refused', (flags, message) => {
  expect(() => settingsFrom({ decoder: 'x', ...flags })).toThrow(message);
});

test('seeds, sweeps and shards', () => {
  expect(parseSeeds('0..2, 9,night')).toEqual([0, 1, 2, 9, 'night']);
  const sweeps = parseSweeps(['a.b = 1, 2', 'c={x: 1, y: [2, 3]},"p,q"']);
  expect(combinations(sweeps)).toEqual([
    ['1', '{x: 1, y: [2, 3]}'],
    ['1', '"p,q"'],
    ['2', '{x: 1, y: [2, 3]}'],
    ['2', '"p,q"'],
  ]);
  expect(parseShard('2/8')).toEqual({ index: 2, count: 8 });
  for (const text of ['5..1', '1,1', '1-100', '', '1..999999999999'])
    expect(() => parseSeeds(text)).toThrow(/--seeds|at most/);
  for (const text of ['a', 'a=1,,2', 'seed=1,2']) expect(() => parseSweeps([text])).toThrow(/--sweep/);
  for (const text of ['0/4', '5/4', '4']) expect(() => parseShard(text)).toThrow(/--shard/);
});

test.each([
  ['500', 500],
  ['500M', 500],
  ['2g', 2000],
  ['1.5 GB', 1500],
  ['512Mi', 536.870912],
  ['1GiB', 1073.741824],
])('--max-memory %s is %d MB', (maxMemory, megabytes) => {
  expect(settingsFrom({ decoder: 'x', maxMemory }).maxMemoryMb).toBeCloseTo(megabytes, 6);
});
