import { execFileSync } from 'node:child_process';
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openOutputFile } from '../../src/recordings/output-file.js';
import { readRecordedScenario } from '../../src/recordings/sigmf-reader.js';
import { wavSink } from '../../src/recordings/wav-writer.js';
import { createWriter } from '../../src/recordings/writer.js';
import { scratch } from '../support/cli.js';
import { cat, chunk, CS16, fmt, IQ, listener, pack, read, riff, saved, u32 } from './files.js';

const FACTS = { format: 'cs16', sampleRateHz: 2_400_000, startSample: 0 };
const RECORD = { scenario: { seed: 7 }, events: [{ sample: 0, state: 'clear' }] };
const NAMES = ['x.cs16', 'x.wav', 'x.sigmf-meta', 'x.sigmf-data', 'x.sigmf', 'X.SIGMF-META', '雨 "1".sigmf'];

const open = (path, options = {}) =>
  createWriter(path, { ...FACTS, inputs: [], reporter: listener(), ...options });

async function write(name, options = {}, record = RECORD, bytes = CS16) {
  const path = join(scratch(), name);
  const writer = await open(path, options);
  await writer.write(bytes.subarray(0, 8));
  await writer.write(bytes.subarray(8));
  await writer.finish(record);
  return path;
}

describe.each(NAMES)('%s', (name) => {
  test('reads back', async () => {
    expect(await read(await write(name))).toMatchObject({ iq: IQ, warnings: [] });
  });

  test('is a valid shorter recording when abandoned', async () => {
    const path = join(scratch(), name);
    const writer = await open(path, { expectedSamples: 1000 });
    void writer.write(CS16);
    expect(await writer.abandon(RECORD)).toMatch(/valid shorter recording of 4 samples/);
    expect(await read(path)).toMatchObject({ iq: IQ, warnings: [] });
  });

  test('leaves nothing when abandoned before its first sample', async () => {
    const folder = scratch();
    expect(await (await open(join(folder, name))).abandon()).toMatch(/No recording was written/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('is replaced only by a finished recording, and never when it is an input', async () => {
    const path = await write(name);
    const files = readdirSync(dirname(path));
    const writer = await open(path);
    await writer.write(Buffer.alloc(400));
    expect(await writer.abandon(RECORD)).toMatch(/earlier .* is unchanged/);
    await expect(open(path, { inputs: [path] })).rejects.toThrow(/also an input/);
    expect([(await read(path)).iq, readdirSync(dirname(path))]).toEqual([IQ, files]);
  });
});

describe('WAV', () => {
  test.each([
    ['cs16', { bits: 16 }],
    ['cu8', { bits: 8 }],
    ['cf32', { bits: 32, tag: 3 }],
  ])('of %s has the plain 44-byte header that SDR++ and SatDump assume', async (format, layout) => {
    const path = await write('x.wav', { format, carrierHz: 137e6 });
    expect(readFileSync(path)).toEqual(riff(fmt(layout), chunk('data', CS16)));
  });

  test.each([
    ['is known to be long', 6e6],
    ['grows long', 0],
  ])('is RF64 with samples at byte 80 when it %s', async (_, expectedBytes) => {
    const path = join(scratch(), 'x.wav');
    const file = await openOutputFile(path);
    const sink = wavSink(file, FACTS, expectedBytes, listener(), 5e6);
    const samples = Buffer.from(Uint32Array.from({ length: 1.5e6 }, (_, index) => index).buffer);
    for (let at = 0; at < 6e6; at += 1e6) await sink.write(samples.subarray(at, at + 1e6), at);
    await sink.seal(6e6, RECORD);
    await file.commit();
    const bytes = readFileSync(path);
    const sizes = chunk('ds64', cat(pack('BigUInt64LE', [6e6 + 72, 6e6, 1.5e6]), u32(0)));
    expect(bytes.subarray(0, 80)).toEqual(
      cat('RF64', u32(2 ** 32 - 1), 'WAVE', sizes, fmt(), 'data', u32(2 ** 32 - 1)),
    );
    expect(bytes.subarray(80).equals(samples)).toBe(true);
  });

  test('into a FIFO has sizes that mean “unknown”', async () => {
    const path = join(scratch(), 'x.wav');
    execFileSync('mkfifo', [path]);
    const received = readFile(path);
    const writer = await open(path);
    await writer.write(CS16);
    await writer.finish(RECORD);
    expect(await received).toEqual(
      cat('RIFF', u32(2 ** 32 - 1), 'WAVE', fmt(), chunk('data', CS16, 2 ** 32 - 1)),
    );
  });
});

describe('SigMF', () => {
  test('has one annotation for each spell, counted from the file’s first sample', async () => {
    const events = [
      [100, 'clear'],
      [102, 'rain'],
      [103, 'rain'],
      [105, 'clear'],
      [105, 'snow'],
      [110, 'clear'],
    ].map(([sample, state]) => ({ sample, state }));
    const path = await write(
      'x.sigmf-meta',
      { startSample: 100, carrierHz: 137e6 },
      { ...RECORD, events },
      cat(CS16, CS16),
    );
    const { captures, annotations } = JSON.parse(readFileSync(path, 'utf8'));
    expect(captures).toEqual([{ 'core:sample_start': 0, 'core:global_index': 100, 'core:frequency': 137e6 }]);
    expect(annotations.map(Object.values)).toEqual([
      [0, 2, 'clear'],
      [2, 3, 'rain'],
      [5, 3, 'snow'],
    ]);
  });

  test.each(['x.sigmf-meta', 'x.sigmf-data', 'x.sigmf'])('%s gives its scenario back', async (name) => {
    expect(await readRecordedScenario(await write(name))).toEqual({ scenario: { seed: 7 }, format: 'cs16' });
  });

  test('an archive unpacks with tar', async () => {
    const name = 'long-'.repeat(30);
    const path = await write(`${name}.sigmf`);
    execFileSync('tar', ['-xf', path], { cwd: dirname(path) });
    expect((await read(join(dirname(path), name, `${name}.sigmf-meta`))).iq).toEqual(IQ);
  });
});

test.each([
  ['x.cu8', 'cu8'],
  ['x.SC16', 'cs16'],
  ['x.s8', 'cs8'],
  ['x.wav', 'cs16'],
  ['x.sigmf-meta', 'cf32'],
  ['x.bin', 'cf32'],
])('%s is %s by default', async (name, format) => {
  const writer = await open(join(scratch(), name), { format: undefined });
  expect(writer.format).toBe(format);
  await writer.abandon();
});

test.each([
  ['x.wav', 'cs8', /unsigned.*cu8/],
  ['x.cf64', undefined, /does not write/],
  ['x.sigmf.gz', undefined, /compressor/],
  ['no/x.cu8', undefined, /folder does not exist/],
  ['.', undefined, /is a folder/],
])('refuses to write %s as %s', async (name, format, message) => {
  await expect(open(join(scratch(), name), { format })).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});

test('knows an input under another name', async () => {
  const input = saved('in.cs16', CS16);
  for (const link of [symlinkSync, linkSync]) {
    const path = join(dirname(input), `${link.name}.cs16`);
    link(input, path);
    await expect(open(path, { inputs: [input] })).rejects.toThrow(/also an input/);
  }
});

test('writes through a link, and keeps the old file’s mode', async () => {
  const target = saved('old.cs16', 'old');
  const path = join(scratch(), 'x.cs16');
  chmodSync(target, 0o600);
  symlinkSync(target, path);
  const writer = await open(path);
  await writer.write(CS16);
  await writer.finish(RECORD);
  expect([lstatSync(path).isSymbolicLink(), readFileSync(target), statSync(target).mode & 0o777]).toEqual([
    true,
    CS16,
    0o600,
  ]);
});
