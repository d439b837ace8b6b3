import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { watchForEnd } from '../../src/recordings/fifo.js';
import { openRecording } from '../../src/recordings/open-recording.js';
import { summarize } from '../../src/recordings/summary.js';
import { createWriter } from '../../src/recordings/writer.js';
import { loadScenario } from '../../src/setup/open-run.js';
import { scenarioFile, scratch } from '../support/cli.js';
import * as build from './files.js';

const { cat, chunk, CODES, CS16, fmt, gnuRadioHeader, IQ, listener, npy, pack, read, riff, saved } = build;
const { sdriq, ziq, zstdFrame } = build;
const CS24_IN_32 = pack(
  'Int32LE',
  CODES.map((code) => 256 * code),
);
const [HALF, REST] = [CS16.subarray(0, 8), CS16.subarray(8)];

const info = async (path, sampleRates = []) => {
  const reporter = listener();
  return { ...(await summarize(path, { sampleRates, carriers: [], reporter })), warnings: reporter.warnings };
};

test.each([
  ['complex64', npy("'<c8'", '(4,)', pack('FloatLE', IQ)), {}],
  ['a big-endian complex128 column', npy("'>c16'", '(4, 1)', pack('DoubleBE', IQ), { version: 2 }), {}],
  ['rows of I, Q', npy("'<i2'", '(4, 2)', CS16), {}],
  ['columns of I, Q in Fortran’s order', npy("'<i2'", '(2, 4)', CS16, { fortran: 'True' }), {}],
  ['records of I, Q', npy("[('re', '<i2'), ('im', '<i2')]", '(4,)', CS16), {}],
  ['16-bit .sdriq', sdriq(16, CS16), { rateHz: 2.4e6, carrierHz: 7.82e9 }],
  ['24-bit .sdriq', sdriq(24, CS24_IN_32), { container: 'sdriq' }],
  ['ZIQ', ziq(16, CS16), { rateHz: 2.4e6 }],
  ['compressed ZIQ', ziq(32, zstdFrame(pack('FloatLE', IQ)), { compressed: 1 }), { samples: 4 }],
  [
    'GNU Radio’s segments',
    cat(
      gnuRadioHeader(0, { rate: 1 }),
      ...[HALF, REST].flatMap((data) => [gnuRadioHeader(8, { carrier: 137e6 }), data]),
      gnuRadioHeader(0),
    ),
    { rateHz: 250e3, carrierHz: 137e6 },
  ],
  ['an older GNU Radio’s', cat(gnuRadioHeader(16, { tag: 7 }), CS16), { container: 'gnuradio-meta' }],
])('%s is known by its content, whatever its name', async (_, bytes, facts) => {
  expect(await read(saved('x.cu8', bytes))).toMatchObject({ iq: IQ, warnings: [], ...facts });
});

test('a named format never makes samples of a header', async () => {
  for (const bytes of [npy("'<i2'", '(8,)', CS16), npy("'<c8'", '(2,)', CS16), sdriq(24, CS16), ziq(8, CS16)])
    expect((await read(saved('x.bin', bytes), { format: 'cs16' })).iq).toEqual(IQ);
  for (const bytes of [
    'MATLAB 5.0 MAT-file, Platform',
    cat([0x89], 'HDF\r\n'),
    gzipSync(CS16),
    'ZIQ2....',
    '0.25,-0.5\n'.repeat(40),
  ])
    await expect(read(saved('x.cf32', bytes), { format: 'cs16' })).rejects.toMatchObject({ exitCode: 2 });
});

test.each([
  [npy("'<f4'", '(4,)', CS16), /not IQ.*--input-format cf32/],
  [npy("'<f4'", '(2, 3)', CS16), /shape \(2, 3\)/],
  [npy("'<c8'", '(4, 2)', CS16), /shape \(4, 2\)/],
  [npy("'|O'", '(4,)', CS16), /type \|O/],
  [cat(gnuRadioHeader(16, { complex: false }), CS16), /not IQ/],
  [cat(gnuRadioHeader(8), HALF, Buffer.alloc(200, 1)), /damaged GNU Radio header at byte 158/],
  [ziq(16, CS16, { compressed: 1 }), /damaged compressed samples/],
  [ziq(16, cat(build.u32(0xfd2fb528), [0, 0xa0], CS16), { compressed: 1 }), /over 128 MiB/],
])('a container that cannot be read is refused: %#', async (bytes, message) => {
  await expect(read(saved('x', bytes))).rejects.toThrow(message);
});

test.each([
  [npy("'<i2'", '(9, 2)', CS16), /shorter than its header/],
  [npy("'<i2'", '(4, 2)', cat(CS16, CS16)), /last 16 bytes/],
  [cat(gnuRadioHeader(8), HALF, gnuRadioHeader(0), REST), /cut short/],
  [cat(gnuRadioHeader(8), HALF, gnuRadioHeader(8, { rate: 1e6 }), REST), /several rates/],
  [ziq(16, zstdFrame(CS16, CS16).subarray(0, -1), { compressed: 1 }), /inside a compressed block/],
  [riff(fmt(), chunk('data', CS16), Buffer.alloc(20_000)), /20000 bytes .* not read/],
])('a container with a flaw is read, with a warning: %#', async (bytes, warning) => {
  expect(await read(saved('x', bytes))).toMatchObject({ iq: IQ, warnings: [expect.stringMatching(warning)] });
});

test('a compressed file can be read in any order', async () => {
  const blocks = Array.from({ length: 100 }, (_, k) => [k, 100_000]);
  const path = saved('x.ziq', ziq(8, zstdFrame(...blocks), { compressed: 1 }));
  const { input } = await openRecording(path, { reporter: listener() });
  const place = fc
    .tuple(fc.noBias(fc.nat(99)), fc.nat(9))
    .map(([block, back]) => Math.max(50_000 * block - back, 0));
  const check = async (sample) => {
    const expected = Array.from({ length: 20 }, (_, k) => Math.floor((2 * sample + k) / 100_000) / 128);
    expect([...(await input.read(sample, 10))]).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(place, check), { seed: 1, numRuns: 15, examples: [[4_999_000], [3]] });
  await input.close();
});

test('sidecars give the rate and the carrier', async () => {
  const folder = scratch();
  const text = saved('a.TXT', 'center_frequency=137900000\r\nsample_rate=500000\r\n', folder);
  const path = saved('a.C16', CS16, folder);
  expect(await read(path)).toMatchObject({ iq: IQ, rateHz: 500e3, carrierHz: 137.9e6, files: [path, text] });
  saved('b.txt', 'A note on the sample_rate', folder);
  expect(await read(saved('b.cs16', CS16, folder))).toMatchObject({ sampleRates: [], warnings: [] });
  const headers = saved('c.dat.hdr', cat(gnuRadioHeader(8), gnuRadioHeader(8)), folder);
  for (const name of [saved('c.dat', CS16, folder), headers])
    expect(await read(name)).toMatchObject({ iq: IQ, rateHz: 250e3 });
});

test('SigMF as SDRangel, sigmf-python and radios that count from 1970 write it', async () => {
  const archive = (global, data, captures?) =>
    saved(
      'x.sigmf',
      build.tar(
        build.tarEntry('x.sigmf-data', data),
        build.tarEntry('x.sigmf-meta', build.sigmfMeta(global, captures)),
      ),
    );
  for (const path of [
    archive({ 'core:datatype': 'ci32_le', 'sdrangel:rx_bits': 24 }, CS24_IN_32),
    archive({ 'core:dataset': 'capture.cs16' }, CS16),
    archive({ 'core:offset': 1.7e16 }, CS16, [{ 'core:sample_start': 1.7e16 }]),
  ])
    expect(await read(path)).toMatchObject({ iq: IQ, warnings: [] });
});

test('a WAV’s carrier may have wrapped, and SatDump’s RF64 size is 36 too large', async () => {
  const wav = riff(fmt(), build.binaryAuxi(7_820_000_123 - 2 ** 32), chunk('data', CS16));
  expect(await info(saved('x_7820000kHz.wav', wav))).toMatchObject({ carrier: 7_820_000_123, warnings: [] });
  expect(await read(saved('x', build.rf64(16 + 36, fmt(), chunk('data', CS16, 2 ** 32 - 1))))).toMatchObject({
    iq: IQ,
    warnings: [],
  });
});

test.each([
  ['RTL-SDR-20240617_140000-137_900MHz-2_048MSps-2_048MHz.complex16s', 2.048e6, 137.9e6],
  ['HackRF-20240617_140000-1_7GHz-2MSps-1_75MHz.complex16s', 2e6, 1.7e9],
  ['pass-f1.694100e+09-s2.400000e+06-t20240617140000.cfile', 2.4e6, 1.6941e9],
])('%s gives its rate and carrier', async (name, sampleRate, carrier) => {
  expect(await info(saved(name, Buffer.alloc(16)))).toMatchObject({ sampleRate, carrier, warnings: [] });
});

test('a figure in a name that may be the rate is doubted, and is no carrier once it is the rate', async () => {
  const wav = riff(fmt({ rate: 44_100 }), chunk('data', CS16));
  const path = saved('burst_1200kHz.wav', wav);
  expect((await info(path)).warnings).toEqual([expect.stringMatching(/1.2 MHz .* may be the sample rate/)]);
  expect((await info(path, [{ valueHz: 1.2e6, origin: '--sample-rate' }])).carrier).toBeNull();
  expect((await info(saved('SDRSharp_20240617_120000Z_1200kHz_IQ.wav', wav))).warnings).toEqual([]);
  expect((await info(saved('x_2_4Msps.cs16', CS16))).warnings).toEqual([
    expect.stringMatching(/decimal mark/),
  ]);
});

test('floats do not clip', async () => {
  const path = saved('x.cf32', pack('FloatLE', [1, -1, 0, 2.5]));
  expect(await info(path)).toMatchObject({ clippedSamples: 0, clipping: 0, overRangeSamples: 1 });
});

async function written(name, format, bytes, record = {}) {
  const [path, reporter] = [join(scratch(), name), listener()];
  const writer = await createWriter(path, {
    format,
    sampleRateHz: 1,
    startSample: 100,
    inputs: [],
    reporter,
  });
  await writer.write(bytes);
  await writer.finish({ scenario: {}, events: [], ...record });
  return { bytes: readFileSync(path), warnings: reporter.warnings };
}

test('.npy is written with its header, and other formats’ extensions are refused', async () => {
  const { bytes } = await written('x.npy', undefined, CS16);
  expect(bytes.toString('latin1', 0, 128)).toBe(
    `${"\x93NUMPY\x01\0v\0{'descr': '<c8', 'fortran_order': False, 'shape': (2,), }".padEnd(127)}\n`,
  );
  expect(bytes.subarray(128)).toEqual(CS16);
  for (const name of ['x.csv', 'x.PNG', 'x.mat', 'x.json', 'x.npz', 'x.h5', 'x.mp3', 'x.sdriq'])
    await expect(written(name, 'cf32', CS16)).rejects.toThrow(/does not write/);
});

test.each([
  ['cs8', cat([0, 0, 0, 0]), /only 1 of its 256 codes/],
  ['cs8', cat([2, 254, 0, 1]), /only 5 of/],
  ['cu8', cat([127, 128]), /only 2 of/],
  ['cs16', pack('Int16LE', [-4, 3]), /only 8 of its 65536/],
  ['cs16', pack('Int16LE', [-4, 4]), undefined],
  ['cs16', pack('Int16LE', [0, 256]), undefined],
  ['cf32', Buffer.alloc(8), undefined],
])('%s output that spans few codes is warned of: %#', async (format, bytes, warning) => {
  expect((await written('x.bin', format, bytes)).warnings).toEqual(
    warning ? [expect.stringMatching(warning)] : [],
  );
});

test('SigMF’s annotations follow the cuts', async () => {
  const events = [100, 112, 130].map((sample, i) => ({ sample, state: 'abc'[i] }));
  const drops = [
    { sample: 110, samples: 5, fileSample: 10, filled: false },
    { sample: 120, samples: 2, fileSample: 15, filled: true },
  ];
  const { bytes } = await written('x.sigmf-meta', 'cf32', Buffer.alloc(8 * 40), { events, drops });
  expect(JSON.parse(bytes.toString()).annotations.map((note) => Object.values(note).slice(0, 3))).toEqual([
    [0, 10, 'a'],
    [10, 15, 'b'],
    [10, 0, 'drop'],
    [15, 2, 'drop'],
    [25, 15, 'c'],
  ]);
});

test('a FIFO’s end is found with no event from the system, and not before its writer has come', async () => {
  const path = join(scratch(), 'fifo');
  execFileSync('mkfifo', [path]);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const deaf = new Readable({ read() {} });
  watchForEnd(deaf, fd);
  const chunks = deaf.toArray();
  await setTimeout(120);
  const writer = openSync(path, 'w');
  writeSync(writer, HALF);
  await setTimeout(120);
  writeSync(writer, REST);
  closeSync(writer);
  expect(Buffer.concat(await chunks)).toEqual(CS16);
  closeSync(fd);
});

test('a format in the scenario that overrules a header is kept, for workers and saved runs', async () => {
  const path = saved('x.npy', npy("'<i2'", '(8,)', CS16));
  const { source } = await loadScenario(scenarioFile({ sampleRate: 1000, source: { path, format: 'cs16' } }));
  expect(source.format).toBe('cs16');
});
