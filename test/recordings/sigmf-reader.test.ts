import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MAX_CAPTURES, MAX_METADATA_BYTES, MAX_METADATA_VALUES } from '../../src/recordings/sigmf-meta.js';
import { MAX_TAR_ENTRIES } from '../../src/recordings/tar.js';
import { scratch } from '../support/cli.js';
import { cat, CS16, IQ, pack, paxEntry, read, saved, sigmfMeta, sparse, tar, tarEntry } from './files.js';

function pair(meta, data = CS16, folder = scratch()) {
  saved('x.sigmf-data', data, folder);
  return saved('x.sigmf-meta', meta, folder);
}
const capture = (start, more = {}) => ({ 'core:sample_start': start, ...more });
const tuned = sigmfMeta({ 'core:sample_rate': 250_000.5 }, [capture(0, { 'core:frequency': 8.2e9 })]);

describe('a pair', () => {
  test.each(['.sigmf-meta', '.sigmf-data', ''])('opens as x%s', async (extension) => {
    const result = await read(pair(tuned).replace('.sigmf-meta', extension));
    expect(result).toMatchObject({
      container: 'sigmf',
      iq: IQ,
      rateHz: 250_000.5,
      carrierHz: 8.2e9,
      warnings: [],
    });
    expect(result.files).toHaveLength(2);
  });

  // −1, 0.5 in each type: signed n bits are divided by 2^(n−1), and unsigned ones first lose as much.
  const wide = [
    ['cf32', 'Float', [-1, 0.5]],
    ['cf64', 'Double', [-1, 0.5]],
    ['ci32', 'Int32', [-(2 ** 31), 2 ** 30]],
    ['ci16', 'Int16', [-(2 ** 15), 2 ** 14]],
    ['cu32', 'UInt32', [0, 3 * 2 ** 30]],
    ['cu16', 'UInt16', [0, 3 * 2 ** 14]],
  ].flatMap(([datatype, type, values]) =>
    ['LE', 'BE'].map((order) => [
      `${datatype}_${order.toLowerCase()}`,
      pack(type + order, values),
      [-1, 0.5],
    ]),
  );
  test.each([
    ...wide,
    ['ci8', pack('Int8', [-128, 64]), [-1, 0.5]],
    ['cu8', pack('UInt8', [0, 191]), [-127.5 / 128, 63.5 / 128]],
  ])('of %s', async (datatype, bytes, iq) => {
    expect((await read(pair(sigmfMeta({ 'core:datatype': datatype }), bytes))).iq).toEqual(iq);
  });

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${tuned}`)],
    ['UTF-16', Buffer.from(`\ufeff${tuned}\r\n`, 'utf16le')],
  ])('with metadata saved with %s', async (_, meta) => {
    expect((await read(pair(meta))).rateHz).toBe(250_000.5);
  });

  test('skips header_bytes before each capture, and trailing_bytes', async () => {
    const folder = scratch();
    saved('dump.bin', cat('head1', CS16.subarray(0, 12), 'two', CS16.subarray(12), 'end'), folder);
    const meta = sigmfMeta({ 'core:dataset': 'dump.bin', 'core:trailing_bytes': 3 }, [
      capture(0, { 'core:header_bytes': 5 }),
      capture(3, { 'core:header_bytes': 3 }),
      capture(99, { 'core:header_bytes': 7 }),
    ]);
    const path = saved('x.sigmf-meta', meta, folder);
    expect(await read(path)).toMatchObject({ iq: IQ, warnings: [] });
    expect((await read(path, { from: 3 })).iq).toEqual(IQ.slice(6));
  });

  test('may have no rate and no captures', async () => {
    expect(await read(pair(sigmfMeta({}, [])))).toMatchObject({ iq: IQ, sampleRates: [], carriers: [] });
  });

  test('warns when its captures are at several frequencies', async () => {
    const meta = sigmfMeta({}, [
      capture(0, { 'core:frequency': 1e9 }),
      capture(2, { 'core:frequency': 2e9 }),
    ]);
    expect(await read(pair(meta))).toMatchObject({
      carrierHz: 1e9,
      warnings: [expect.stringMatching(/2 frequencies/)],
    });
  });

  test('whose dataset is missing has its own data file read, or else is refused', async () => {
    const meta = sigmfMeta({ 'core:dataset': 'gone.bin' });
    expect(await read(pair(meta))).toMatchObject({ iq: IQ, warnings: [expect.stringMatching(/gone\.bin/)] });
    await expect(read(saved('x.sigmf-meta', meta))).rejects.toThrow(/put .*gone\.bin beside it/);
  });

  test.each([
    ['real samples', sigmfMeta({ 'core:datatype': 'rf32_le' }), /not IQ.*real-valued.*Hilbert/],
    ['two IQ channels', sigmfMeta({ 'core:num_channels': 2 }), /2 interleaved/],
    ['an unknown type', sigmfMeta({ 'core:datatype': 'ci12_le' }), /unknown core:datatype "ci12_le"/],
    ['a rate as text', sigmfMeta({ 'core:sample_rate': '1M' }), /global\.core:sample_rate/],
    ['metadata only', sigmfMeta({ 'core:metadata_only': true }), /metadata_only/],
    ['broken JSON', '{"global":', /not JSON/],
    ['endless nesting', '['.repeat(MAX_METADATA_VALUES + 1), /more than 3000000 values/],
    ['null', 'null', /its top level/],
    ['too many captures', sigmfMeta({}, Array(MAX_CAPTURES + 1).fill(0)), /more than 100000 captures/],
  ])('is refused for %s', async (_, meta, message) => {
    await expect(read(pair(meta))).rejects.toThrow(message);
  });

  test('oversized metadata is refused unread', async () => {
    await expect(read(sparse('x.sigmf-meta', MAX_METADATA_BYTES + 1, []))).rejects.toThrow(
      /more than 64 MiB/,
    );
  });

  test('data with no metadata needs its format named', async () => {
    const path = saved('x.sigmf-data', CS16);
    await expect(read(path)).rejects.toThrow(/no metadata.*--input-format/);
    expect((await read(path, { format: 'cs16' })).iq).toEqual(IQ);
  });
});

describe('a SigMF file cannot lead outside its folder', () => {
  function nested() {
    const outer = scratch();
    mkdirSync(join(outer, 'inner'));
    return { inner: join(outer, 'inner'), outside: saved('outside.bin', CS16, outer) };
  }

  test('by core:dataset', async () => {
    const { inner, outside } = nested();
    for (const dataset of [
      '../outside.bin',
      outside,
      '..\\outside.bin',
      'a/../../outside.bin',
      '..',
      'a\0b',
    ]) {
      await expect(read(pair(sigmfMeta({ 'core:dataset': dataset }), CS16, inner))).rejects.toThrow(
        /outside its own folder/,
      );
    }
  });

  test('by a link as its data', async () => {
    const { inner, outside } = nested();
    symlinkSync(outside, join(inner, 'x.sigmf-data'));
    await expect(read(saved('x.sigmf-meta', tuned, inner))).rejects.toThrow(/link that leads outside/);
  });

  test.each(['1', '2'])('by a link of type %s in an archive', async (type) => {
    const bytes = tar(tarEntry('x.sigmf-data', '', { type }), tarEntry('x.sigmf-meta', tuned));
    await expect(read(saved('x.sigmf', bytes))).rejects.toThrow(/not a plain file/);
  });
});

describe('an archive', () => {
  const [data, meta] = [tarEntry('a/x.sigmf-data', CS16), tarEntry('a/x.sigmf-meta', tuned)];
  const long = `${'雨'.repeat(60)}/x.sigmf-`;
  const longName = (half) => tarEntry('././@LongLink', `${long}${half}\0`, { type: 'L' });
  test.each([
    ['data first', tar(tarEntry('a/', '', { type: '5' }), data, meta)],
    ['metadata first, among other files', tar(meta, tarEntry('README', 'hello'), data)],
    ['macOS’s extra files', tar(tarEntry('a/._x.sigmf-meta', '\0\x05'), data, meta)],
    ['no end marker', cat(data, meta)],
    ['a ustar prefix', tar(tarEntry('x.sigmf-data', CS16, { prefix: 'a' }), meta)],
    [
      'pax paths',
      tar(
        paxEntry('path', `${long}data`),
        tarEntry('1', CS16),
        paxEntry('path', `${long}meta`),
        tarEntry('2', tuned),
      ),
    ],
    ['GNU long names', tar(longName('data'), tarEntry('1', CS16), longName('meta'), tarEntry('2', tuned))],
  ])('with %s', async (_, bytes) => {
    expect(await read(saved('x.sigmf', bytes))).toMatchObject({
      container: 'sigmf-archive',
      iq: IQ,
      rateHz: 250_000.5,
      carrierHz: 8.2e9,
    });
  });

  const bytes = 10 * 2 ** 30;
  test.each([
    ['pax', cat(paxEntry('size', bytes), tarEntry('a/x.sigmf-data', ''))],
    ['GNU', tarEntry('a/x.sigmf-data', '', { size: cat([0x80, 0, 0, 0], pack('BigUInt64BE', [bytes])) })],
  ])('past 8 GiB, with a %s size', async (_, head) => {
    const tail = cat(CS16, tar(meta));
    const at = head.length + bytes - CS16.length;
    const path = sparse('x.sigmf', at + tail.length, [
      [0, head],
      [at, tail],
    ]);
    expect(await read(path, { from: -4 })).toMatchObject({ samples: bytes / 4, iq: IQ });
  });

  test.each([
    ['no metadata', tar(data), /no \.sigmf-meta/],
    ['no data', tar(meta), /has no samples/],
    ['two recordings', tar(data, meta, tarEntry('b/y.sigmf-meta', tuned)), /2 recordings/],
    ['a cut', cat(meta, data).subarray(0, -500), /cut short: 4 bytes/],
    ['a bad checksum', tar(data, cat('b', meta.subarray(1))), /damaged tar header at byte 1024/],
    [
      'too many entries',
      tar(...Array(MAX_TAR_ENTRIES + 1).fill(tarEntry('a', ''))),
      /more than 10000 entries/,
    ],
    ['no tar at all', CS16, /not a tar archive/],
  ])('is refused for %s', async (_, content, message) => {
    await expect(read(saved('x.sigmf', content))).rejects.toThrow(message);
  });
});
