import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openRecording } from '../../src/recordings/open-recording.js';
import { scratch } from '../support/cli.js';
import {
  binaryAuxi,
  cat,
  chunk,
  CS16,
  fmt,
  IQ,
  listener,
  read,
  readAll,
  riff,
  saved,
  sparse,
} from './files.js';

test('the metadata comes before the name', async () => {
  const bytes = riff(fmt(), binaryAuxi(137e6), chunk('data', CS16));
  expect(await read(saved('x_138MHz_250k.wav', bytes))).toMatchObject({
    sampleRates: [
      { valueHz: 2_400_000, origin: 'the WAV header' },
      { valueHz: 250_000, origin: "the file's name" },
    ],
    carriers: [{ valueHz: 137e6 }, { valueHz: 138e6 }],
  });
});

test('a WAV file is known by its content, whatever its name', async () => {
  expect(await read(saved('x.cf32', riff(fmt(), chunk('data', CS16))))).toMatchObject({
    container: 'wav',
    iq: IQ,
  });
});

test('a named format overrides the extension, with a warning', async () => {
  expect(await read(saved('x.cu8', CS16), { format: ' CS16 ' })).toMatchObject({
    iq: IQ,
    warnings: [expect.stringMatching(/as cs16.*name says cu8/)],
  });
});

test('raw samples may begin like a gzip file', async () => {
  expect((await read(saved('x.cu8', cat([0x1f, 0x8b, 8, 0])))).samples).toBe(2);
});

test('seeks past sample 2³² of a 10 GB file', async () => {
  const path = sparse('x.cs8', 10e9, [[10e9 - 2, cat([64, 192])]]);
  expect(await read(path, { from: 5e9 - 2 })).toMatchObject({ samples: 5e9, iq: [0, 0, 0.5, -0.5] });
});

test.each([
  ['x.bin', CS16, /format of .* is unknown.*--input-format/],
  ['x.s16', CS16, /IQ to SatDump but real.*--input-format cs16/],
  ['x.cu8', '', /is empty/],
  ['x.cf32', 'abc', /holds no samples/],
  ['x.sigmf.gz', gzipSync(CS16), /gunzip/],
  ['x.bin', 'ZIQ_\x01\x10', /damaged ZIQ header/],
  ['x.sdriq', CS16, /SDRangel/],
  ['x.mp3', CS16, /not IQ/],
  ['x.csv', 'i,q\n1,2\n', /is text/],
])('refuses %s, and says why', async (name, bytes, message) => {
  await expect(read(saved(name, bytes))).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});

test('refuses a missing file, a folder and an unknown format', async () => {
  await expect(read(join(scratch(), 'x.cu8'))).rejects.toThrow(/There is no file/);
  await expect(read(scratch())).rejects.toThrow(/is a folder/);
  await expect(read(saved('x.cu8', CS16), { format: 'cs12' })).rejects.toThrow(
    /"cs12" is not an input format/,
  );
});

test('a file that shrinks while it is read is an error, not silence', async () => {
  const path = saved('x.cs16', CS16);
  const { input } = await openRecording(path, { reporter: listener() });
  truncateSync(path, 8);
  await expect(input.read(0, 4)).rejects.toMatchObject({ code: 'INPUT_CHANGED', exitCode: 1 });
  await input.close();
});

test('a FIFO is a pipe, and waits for its writer', async () => {
  const path = join(scratch(), 'x_48k.cs16');
  execFileSync('mkfifo', [path]);
  await expect(read(path, { format: 'wav' })).rejects.toThrow(/only bare samples/);
  const { input, sampleRates } = await openRecording(path, { reporter: listener() });
  const [iq] = await Promise.all([readAll(input), writeFile(path, CS16)]);
  expect([input.kind, sampleRates[0].valueHz, iq]).toEqual(['pipe', 48_000, IQ]);
  await input.close();
});
