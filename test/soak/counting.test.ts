// What soak makes of a decoder's output, with no decoder run.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { FrameCounter } from '../../src/soak/frames/counter.js';
import { frameGridOf } from '../../src/soak/frames/grid.js';
import { judge } from '../../src/soak/run/verdict.js';
import { settingsFrom } from '../../src/soak/settings.js';
import { framingOf } from '../../src/sources/framings/index.js';
import { BLOCKED, RATE } from './support.js';

const scenario = resolveScenario(BLOCKED);
const framing = framingOf({ scenario });
const window = { startSample: 0, samples: 10 * RATE };
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const frame = (n) => Buffer.from(framing.frame(n));
const spoilt = (n, at = 100) => frame(n).map((byte, index) => (index === at ? byte ^ 1 : byte));
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const MARKER = Buffer.from('1acffc1d', 'hex');
const record = (bytes) => Buffer.concat([MARKER, bytes, Buffer.alloc(32, 0xa5)]);

/** `output` is lines of text, or pieces of a binary file. */
function judged(output, flags = {}, sent = framing) {
  const settings = settingsFrom({ decoder: 'x', ...flags });
  const spec = { scenario, window, settings };
  const counter = new FrameCounter(
    spec,
    sent,
    frameGridOf(scenario, window),
    () => 10 * RATE,
    'framesFile' in flags,
  );
  const reader = counter.reader();
  for (const piece of output) {
    if (typeof piece === 'string') reader.line(piece);
    else counter.push(piece);
  }
  reader.end();
  counter.finish();
  const reception = counter.reception(window, 10 * RATE);
  const [verdict, reason] = judge({
    ending: { kind: 'exited', status: 0 },
    consumption: { short: false },
    began: true,
    settings,
    reception,
  });
  return { verdict, reason, ...reception.counts, notes: reception.notes.join(' ') };
}

const OK = { match: 'frame ok' };
const NUMBER = { match: 'ok (?<frame>\\d+)' };
const oks = upTo(100).map(() => 'frame ok');
const numbers = upTo(100).map((n) => `ok ${n}`);
const dumps = (count, of) => upTo(count).map((n) => hex(of(n)));

test.each([
  [
    '98 corrupt dumps',
    [...oks, ...dumps(98, spoilt)],
    OK,
    { verdict: 'corrupt', received: 0, corrupt: 98, lostToCorruption: 98 },
  ],
  [
    'frame 0, 98 times',
    [...oks, ...dumps(98, () => frame(0))],
    OK,
    { received: 1, lost: 99, duplicates: 97 },
  ],
  [
    'numbers with wrong payloads',
    [...numbers, ...dumps(100, spoilt)],
    NUMBER,
    { verdict: 'corrupt', received: 0 },
  ],
  [
    'numbers with wrong headers',
    [...numbers, ...dumps(100, (n) => spoilt(n, 0))],
    NUMBER,
    { verdict: 'corrupt', received: 0 },
  ],
  ['numbers with one wrong dump', [...numbers, hex(spoilt(7))], NUMBER, { verdict: 'corrupt', received: 99 }],
  [
    'a number that was not sent',
    [...numbers, 'ok 5000'],
    NUMBER,
    { verdict: 'corrupt', received: 100, stray: 1 },
  ],
  [
    '100 good and 100 corrupt',
    [...dumps(100, frame), ...dumps(100, spoilt)],
    {},
    { verdict: 'corrupt', received: 100, corrupt: 100, lostToCorruption: 0 },
  ],
  [
    'the same, allowed',
    [...dumps(90, frame), ...dumps(100, spoilt)],
    { allowCorrupt: true },
    { verdict: 'held', lost: 10, lostToCorruption: 10 },
  ],
  [
    'one dump for a look',
    [...oks, hex(frame(0))],
    OK,
    { verdict: 'held', received: 100, verified: 1, exact: false },
  ],
  [
    'nothing that matches',
    ['hello'],
    OK,
    { verdict: 'no-frames', lost: 100, reason: expect.stringContaining('sample rate') },
  ],
  ['nothing, with any loss allowed', [], { maxLoss: '100%' }, { verdict: 'no-frames' }],
  [
    'nothing, and nothing asked',
    [],
    {},
    { verdict: 'held', reason: 'The decoder did not crash; frames not checked.' },
  ],
  ['more lines than frames', [...oks, ...oks], OK, { verdict: 'miscount' }],
  [
    'a status line of no frames',
    upTo(50).map(() => 'snr: 3, packets: 0'),
    { match: 'packets' },
    { verdict: 'no-frames', notes: expect.stringContaining('status line') },
  ],
  [
    'a status line of some',
    upTo(2).map(() => 'packets: 50'),
    { match: 'packets: \\d+' },
    { verdict: 'miscount' },
  ],
  [
    'its count captured',
    ['packets: 50', 'packets: 0', 'packets: 30'],
    { match: 'packets: (?<count>\\d+)' },
    { verdict: 'held', received: 80 },
  ],
  [
    'a total captured',
    ['30 frames', '30 frames', '80 frames'],
    { match: '(?<total>\\d+) frames' },
    { verdict: 'held', received: 80 },
  ],
  [
    'a total in each frame’s line',
    upTo(90).map((n) => `good frames: ${n + 1}`),
    { match: 'good' },
    { verdict: 'held', received: 90 },
  ],
])('%s', (_, lines, flags, expected) => {
  expect(judged(lines, flags)).toMatchObject({ sent: 100, ...expected });
});

const wrapped = (bytes, width) => hex(bytes).match(new RegExp(`.{1,${2 * width}}`, 'g'));
const rows = (bytes, format) =>
  wrapped(bytes, 16).map((digits, row) => format((16 * row).toString(16), digits));
const spaced = (digits, size = 2) => digits.match(new RegExp(`.{1,${size}}`, 'g')).join(' ');
const STYLES = {
  'GNU Radio': (bytes) => [
    'pdu vector contents = ',
    ...rows(bytes, (at, row) => `${at.padStart(4, '0')}: ${spaced(row)} `),
  ],
  xxd: (bytes) => rows(bytes, (at, row) => `${at.padStart(8, '0')}: ${spaced(row, 4)}  ab.cd`),
  'xxd -p': (bytes) => wrapped(bytes, 30),
  'xxd -p -c 16': (bytes) => wrapped(bytes, 16),
  'hexdump -C': (bytes) =>
    rows(bytes, (at, row) => `${at.padStart(8, '0')}  ${spaced(row).replace(/^.{24}/, '$& ')}  |ab|`),
  'od -A x -t x1z': (bytes) => rows(bytes, (at, row) => `${at.padStart(6, '0')} ${spaced(row)}  >ab<`),
  'nanocat --hex': (bytes) => [`"${hex(bytes).replace(/../g, '\\x$&')}"`],
  'a C array': (bytes) => [`{${hex(bytes).replace(/../g, '0x$&, ')}}`],
  'a log line': (bytes) => [`12:00:01 vcdu=${hex(bytes)}`],
  'spaced capitals': (bytes) => [spaced(hex(bytes)).toUpperCase()],
};

test.each(Object.keys(STYLES))('frames are read from %s, one at a time or back to back', (style) => {
  const bare = [frame(0), frame(1), spoilt(2), frame(3), spoilt(4, 0), frame(70)];
  for (const frames of [bare, bare.map(record)]) {
    for (const lines of [frames.flatMap(STYLES[style]), STYLES[style](Buffer.concat(frames))])
      expect(judged(lines)).toMatchObject({
        received: 4,
        verified: 4,
        corrupt: 2,
        lostToCorruption: 1,
        stray: 0,
      });
  }
});

test('frames are found wherever the lines of a dump break, and through the rows that hexdump leaves out', () => {
  const all = Buffer.concat(upTo(100).map(frame));
  for (const width of [16, 30, 64])
    expect(judged(wrapped(all, width))).toMatchObject({ verified: 100, corrupt: 0 });
  const flat = framingOf({ scenario, payload: Uint8Array.of(7) });
  const lines = STYLES['hexdump -C'](Buffer.concat([0, 1].map((n) => flat.frame(n))));
  const repeats = (at) => at > 0 && lines[at].slice(8) === lines[at - 1].slice(8);
  const squeezed = lines.flatMap((line, at) => (!repeats(at) ? [line] : repeats(at - 1) ? [] : ['*']));
  expect([squeezed.length < 12, judged(squeezed, {}, flat).verified]).toEqual([true, 2]);
});

test('other hex is not taken for frames, and a dump that is cut short says so', () => {
  expect(judged([hex(Buffer.alloc(2000, 0x55)), 'sha 0123456789abcdef0123']).reason).toContain('not checked');
  expect(judged([hex(frame(9).subarray(0, 16)), '12'])).toMatchObject({ received: 1, corrupt: 0 });
  const lines = [`0000: ${spaced(hex(frame(9).subarray(0, 7)))} decode_rs :debug: done`, 'bb cc'];
  expect(judged(lines)).toMatchObject({
    received: 1,
    verified: 0,
    notes: expect.stringContaining('cut short'),
  });
});

test('every frame of a binary file is good, corrupt, repeated or lost, however the bytes are cut', () => {
  const fates = fc.array(fc.constantFrom('good', 'corrupt', 'headless', 'twice', 'lost'), { maxLength: 30 });
  fc.assert(
    fc.property(fates, fc.boolean(), fc.integer({ min: 1, max: 700 }), (drawn, withParity, size) => {
      const list = ['good', 'good', ...drawn];
      const given = list.flatMap(
        (fate, n) =>
          ({
            good: [frame(n)],
            corrupt: [spoilt(n)],
            headless: [spoilt(n, 1)],
            twice: [frame(n), frame(n)],
            lost: [],
          })[fate],
      );
      const file = Buffer.concat(withParity ? given.map(record) : given);
      const pieces = upTo(Math.ceil(file.length / size)).map((n) => file.subarray(n * size, (n + 1) * size));
      const count = (...kinds) => list.filter((fate) => kinds.includes(fate)).length;
      expect(judged(pieces, { framesFile: '-' })).toMatchObject({
        received: count('good', 'twice'),
        duplicates: count('twice'),
        corrupt: count('corrupt', 'headless'),
        lostToCorruption: count('corrupt'),
      });
    }),
    { seed: 1 },
  );
});

test('parity that looks like a header is no corrupt frame, wherever it does', () => {
  const records = upTo(30).map((n) => record(frame(n)));
  // Before the spacing of the records is known, only the counter gives it away.
  records[0].set([0x7f, 1, 0x64, 7, 0x65, 0], 4 + 223 + 4);
  for (let at = 0; at <= 26; at++) records[2 + at].set(frame(50).subarray(0, 6), 4 + 223 + at);
  expect(judged(records, { framesFile: '-' })).toMatchObject({ verdict: 'held', received: 30 });
});
