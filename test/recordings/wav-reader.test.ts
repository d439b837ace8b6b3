import { describe, expect, test } from 'vitest';
import {
  binaryAuxi,
  cat,
  chunk,
  CODES,
  CS16,
  fmt,
  IQ,
  pack,
  read,
  rf64,
  riff,
  saved,
  sparse,
  u16,
  u32,
  xmlAuxi,
} from './files.js';

const data = chunk('data', CS16);
const UNSET = 2 ** 32 - 1;
const readWav = (bytes, options = {}) => read(saved('x.wav', bytes), options);
const extensible = (tag, validBits) =>
  cat(u16(22, validBits), u32(3, tag), Buffer.from('00001000800000aa00389b71', 'hex'));

describe('each writer’s header gives the exact samples', () => {
  const list = chunk('LIST', cat('INFOISFT', u32(4), 'SDR\0'));
  test.each([
    ['SDR++, SDR# and SatDump', riff(fmt(), data), undefined],
    ['HDSDR and SDRuno', riff(fmt(), binaryAuxi(1_704_500_000), data), 1_704_500_000],
    ['HDSDR with no centre', riff(fmt(), binaryAuxi(0), data), undefined],
    ['librtlsdr, whose block align is wrong', riff(fmt({ align: 2 }), binaryAuxi(137e6, 68), data), 137e6],
    [
      'SDR Console',
      rf64(16, fmt({ extra: u16(0) }), xmlAuxi(8_212_500_000), chunk('data', CS16, UNSET), list),
      8_212_500_000,
    ],
    ['XML in 8 bits', riff(fmt(), xmlAuxi(162_550_000, 'latin1'), data), 162_550_000],
    ['SDRconnect, whose outer size is wrong', cat('RIFF', u32(3), 'WAVE', fmt(), data), undefined],
    ['JUNK before fmt', riff(chunk('JUNK', Buffer.alloc(28)), fmt(), data), undefined],
    ['an odd-sized chunk', riff(fmt(), chunk('bext', cat('abc')), data), undefined],
    ['an odd-sized chunk with no pad', riff(fmt(), cat('bext', u32(3), 'abc'), data), undefined],
    ['trailing chunks', riff(fmt(), data, chunk('id3 ', cat('abc')), list), undefined],
    ['an unpadded last chunk', riff(fmt(), data, cat('id3 ', u32(3), 'abc')), undefined],
    ['fmt after data', riff(data, fmt()), undefined],
    ['extensible, with 12 valid bits', riff(fmt({ tag: 0xfffe, extra: extensible(1, 12) }), data), undefined],
  ])('%s', async (_, bytes, carrierHz) => {
    expect(await readWav(bytes)).toMatchObject({
      iq: IQ,
      rateHz: 2_400_000,
      carrierHz,
      format: 'cs16',
      warnings: [],
    });
  });

  test('KiwiSDR’s many data chunks are one stream, from any sample on', async () => {
    const codes = Array.from({ length: 2 * 103 }, (_, index) => index);
    const pieces = Array.from({ length: 11 }, (_, index) =>
      cat(
        chunk('kiwi', Buffer.alloc(10, 7)),
        chunk('data', pack('Int16LE', codes.slice(20 * index, 20 * index + 20))),
      ),
    );
    const path = saved('x.wav', riff(fmt(), ...pieces));
    for (const [from, step] of [
      [0, 1000],
      [0, 1],
      [9, 7],
      [10, 10],
      [102, 3],
    ]) {
      const iq = codes.slice(2 * from).map((code) => code / 32768);
      expect(await read(path, { from, step })).toMatchObject({ iq, samples: 103, warnings: [] });
    }
  });

  test.each([
    ['cu8', { bits: 8 }, pack('UInt8', [0, 255]), [-127.5 / 128, 127.5 / 128]],
    ['cs24', { bits: 24 }, pack('Int24LE', [-(2 ** 23), 2 ** 22 + 1]), [-1, 0.5 + 2 ** -23]],
    ['cs32', { bits: 32 }, pack('Int32LE', [-(2 ** 31), 2 ** 29]), [-1, 0.25]],
    ['cf32', { bits: 32, tag: 3 }, pack('FloatLE', [1.5, -0.25]), [1.5, -0.25]],
    [
      'cf64',
      { bits: 64, tag: 0xfffe, extra: extensible(3, 64) },
      pack('DoubleLE', [1.5, -0.25]),
      [1.5, -0.25],
    ],
  ])('%s samples', async (format, layout, bytes, iq) => {
    expect(await readWav(riff(fmt(layout), chunk('data', bytes)))).toMatchObject({ format, iq });
  });

  test('RIFX is big-endian throughout', async () => {
    const [be16, be32] = ['UInt16BE', 'UInt32BE'].map(
      (type) =>
        (...values) =>
          pack(type, values),
    );
    const format = cat('fmt ', be32(16), be16(1, 2), be32(48_000, 192_000), be16(4, 16));
    const bytes = cat('RIFX', be32(52), 'WAVE', format, 'data', be32(16), pack('Int16BE', CODES));
    expect(await readWav(bytes)).toMatchObject({ iq: IQ, rateHz: 48_000 });
  });
});

describe('a recording that was cut short is read whole, with a warning', () => {
  test.each([
    ['SDR++ leaves a size of 0', riff(fmt(), chunk('data', CS16, 0))],
    ['SatDump leaves ----', riff(fmt(), chunk('data', CS16, 0x2d2d2d2d))],
    ['a pipe leaves all ones', riff(fmt(), chunk('data', CS16, UNSET))],
    ['a copy is cut', riff(fmt(), chunk('data', CS16, 4000))],
    ['A ds64 claims too many bytes', rf64(16 + 40, fmt(), chunk('data', CS16, UNSET))],
  ])('%s', async (_, bytes) => {
    expect(await readWav(bytes)).toMatchObject({
      iq: IQ,
      warnings: [expect.stringMatching(/cut short.*16 bytes/)],
    });
  });

  test('SDR# stops mid-sample', async () => {
    const bytes = riff(fmt(), cat('data', u32(19), CS16, 'abc'));
    expect(await readWav(bytes)).toMatchObject({
      iq: IQ,
      warnings: [expect.stringMatching(/mid-sample.*3 bytes/)],
    });
  });

  test('samples after the last update of the header', async () => {
    const result = await readWav(riff(fmt(), chunk('data', Buffer.alloc(8000, 1), 400)));
    expect(result).toMatchObject({ samples: 2000, warnings: [expect.stringMatching(/says 400 bytes/)] });
  });

  test('quiet 8-bit samples are not taken for a chunk', async () => {
    const head = riff(fmt({ bits: 8 }), chunk('data', cat('~}~}~}~}'), 0));
    expect((await read(sparse('x.wav', 44 + 3e9, [[0, head]]), { from: -1 })).samples).toBe(1.5e9);
  });
});

describe('a file past 4 GiB is read to its last sample', () => {
  const bytes = 10e9;
  const list = chunk('LIST', cat('INFO'));
  test.each([
    ['a wrapped size', riff(fmt(), chunk('data', cat(), bytes % 2 ** 32)), cat(), /wrapped/],
    ['a wrapped size, then a chunk', riff(fmt(), chunk('data', cat(), bytes % 2 ** 32)), list, /wrapped/],
    ['a size of 0', riff(fmt(), chunk('data', cat(), 0)), cat(), /gives no size/],
    ['a size of ----', riff(fmt(), chunk('data', cat(), 0x2d2d2d2d)), cat(), /gives no size/],
    ['RF64, then a chunk', rf64(bytes, fmt(), chunk('data', cat(), UNSET)), list, /^$/],
  ])('%s', async (_, head, tail, warning) => {
    const end = head.length + bytes;
    const path = sparse('x.wav', end + tail.length, [
      [0, head],
      [end - 16, cat(CS16, tail)],
    ]);
    const result = await read(path, { from: -4 });
    expect(result).toMatchObject({ samples: bytes / 4, iq: IQ });
    expect(result.warnings.join()).toMatch(warning);
  });
});

test.each([
  ['mono', riff(fmt({ channels: 1 }), data), /not IQ.*mono.*Hilbert/],
  ['four channels', riff(fmt({ channels: 4 }), data), /4 channels/],
  ['ADPCM', riff(fmt({ tag: 2, bits: 4 }), data), /compressed or unusual/],
  ['no samples', riff(fmt(), chunk('data', cat())), /holds no samples/],
  ['no data chunk', riff(fmt()), /no data chunk/],
  ['no fmt chunk', riff(data), /no fmt chunk/],
  ['a header cut inside fmt', riff(fmt(), data).subarray(0, 30), /damaged fmt/],
  ['no header', CS16, /no WAV header.*--input-format/],
  ['endless empty chunks', riff(fmt(), ...Array(2000).fill(chunk('JUNK', cat())), data), /no data chunk/],
])('refuses %s', async (_, bytes, message) => {
  await expect(readWav(bytes)).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});

test('a rate of 0 in the header is no rate', async () => {
  expect((await readWav(riff(fmt({ rate: 0 }), data))).sampleRates).toEqual([]);
});

test('warns of stereo audio that is named as such', async () => {
  const { warnings } = await read(saved('audio_137100000Hz_10-00-00_01-02-2024.wav', riff(fmt(), data)));
  expect(warnings).toEqual([expect.stringMatching(/demodulated audio/)]);
});
