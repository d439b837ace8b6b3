import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FadecastError, SILENT } from '../../src/errors.js';
import { readDetachedHeaders, readGnuRadioMeta } from '../../src/recordings/gnuradio-meta.js';
import { readNpy } from '../../src/recordings/npy.js';
import { readSdriq } from '../../src/recordings/sdriq.js';
import { readTextSidecar } from '../../src/recordings/sidecars.js';
import { readSigmfMeta, sigmfLayout } from '../../src/recordings/sigmf-meta.js';
import { readSigmfArchive } from '../../src/recordings/sigmf-reader.js';
import { readWav } from '../../src/recordings/wav-reader.js';
import { readZiq } from '../../src/recordings/ziq.js';
import { scratch } from '../support/cli.js';
import * as build from './files.js';

const { cat, chunk, CS16, fmt, riff, tarEntry } = build;
const kiwi = cat(chunk('kiwi', Buffer.alloc(10)), chunk('data', CS16));
const WAVS = [
  riff(fmt(), chunk('data', CS16)),
  riff(fmt({ tag: 0xfffe, extra: cat(build.u16(22, 16), build.u32(3, 1, 0, 0, 0)) }), kiwi, kiwi, kiwi),
  riff(chunk('JUNK', cat('abc')), fmt(), build.binaryAuxi(137e6, 68), chunk('data', CS16)),
  build.rf64(16, fmt(), build.xmlAuxi(137e6), chunk('data', CS16, 2 ** 32 - 1), chunk('LIST', cat('INFO'))),
];
const META = build.sigmfMeta(
  { 'core:sample_rate': 1000, 'core:trailing_bytes': 1, 'core:offset': 0, 'core:num_channels': 1 },
  [
    { 'core:sample_start': 0, 'core:header_bytes': 2, 'core:frequency': 137e6 },
    { 'core:sample_start': 2, 'core:header_bytes': 1 },
  ],
);
const TAR = build.tar(
  build.paxEntry('size', 16),
  tarEntry('x.sigmf-data', CS16),
  tarEntry('long', 'x.sigmf-meta\0', { type: 'L' }),
  tarEntry('x', META),
);

const NPYS = [
  build.npy("'<c8'", '(2,)', CS16),
  build.npy("[('i', '<i2'), ('q', '<i2')]", '(4, 1)', CS16, { version: 2 }),
];
const GNU_RADIO = cat(build.gnuRadioHeader(16, { carrier: 137e6 }), CS16, build.gnuRadioHeader(16), CS16);
const SDRIQ = build.sdriq(24, CS16);
// The second has a block that the zstd program compressed.
const ZIQS = [
  build.zstdFrame(CS16, [7, 1000], CS16),
  Buffer.from(
    '28b52ffd0458bd010054026162636461626364616162626363646161626163616462616262626362646361636263636305000c9650014080ad9c9ec9800fa50e6ce96079',
    'hex',
  ),
].map((frame) => build.ziq(16, frame, { compressed: 1 }));

const WORDS = [0, 1, 7, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 8, 2 ** 32 - 1, 0x2d2d2d2d].map((word) =>
  build.u32(word),
);
const TEXTS = [
  'data',
  'fmt ',
  'ds64',
  '77777777777',
  '-1',
  '9e99',
  '\x80',
  'x',
  'L',
  '0 size=',
  '99999999 ',
].map((text) => Buffer.from(text, 'latin1'));
const patch = fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 4 }), fc.constantFrom(...WORDS, ...TEXTS));

/** One of `originals` with a few stretches overwritten, inserted, removed or cut off. */
function mutants(originals, place = fc.noBias(fc.nat())) {
  const edit = fc.tuple(fc.constantFrom('set', 'set', 'set', 'set', 'insert', 'remove', 'cut'), place, patch);
  return fc
    .tuple(fc.constantFrom(...originals), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([original, edits]) =>
      edits.reduce((bytes, [kind, position, piece]) => {
        const at = position % (bytes.length + 1);
        const rest = bytes.subarray({ insert: at, cut: bytes.length }[kind] ?? at + piece.length);
        return cat(bytes.subarray(0, at), kind === 'set' || kind === 'insert' ? piece : '', rest);
      }, Buffer.from(original)),
    );
}

/** A file that claims `size` bytes, and fails a parser that reads too much of it or too often. */
function guarded(bytes, size = bytes.length) {
  let reads = 0;
  return {
    name: 'x',
    size,
    at(offset, length) {
      if (!Number.isInteger(offset) || offset < 0) throw new Error(`read at ${offset}`);
      const wanted = Math.max(0, Math.min(length, size - offset));
      if (!(wanted <= 2 ** 26) || ++reads > 10_000) throw new Error(`read ${reads} is of ${length} bytes`);
      return Buffer.concat([bytes.subarray(offset, offset + wanted)], wanted);
    },
  };
}

/** Every case must be refused in words, or give samples that lie inside the file. Both must be common. */
function survives(cases, parse, numRuns) {
  let accepted = 0;
  const property = fc.property(cases, fc.constantFrom(0, 0, 10e9), (bytes, moreBytes) => {
    const size = bytes.length + moreBytes;
    let layout;
    try {
      layout = parse(bytes, size);
    } catch (error) {
      if (error instanceof FadecastError) return;
      throw error;
    }
    accepted++;
    for (const { offset, bytes: length, count, strideBytes } of layout.runs) {
      expect(Number.isInteger(offset) && offset >= 0 && Number.isInteger(length) && length > 0).toBe(true);
      expect(offset + (count - 1) * strideBytes + length).toBeLessThanOrEqual(size);
    }
  });
  fc.assert(property, { seed: 3, numRuns });
  expect(accepted / numRuns).toSatisfy((share) => share > 0.02 && share < 0.98);
}

test('mutated WAV files', () => {
  survives(mutants(WAVS), (bytes, size) => readWav(guarded(bytes, size), SILENT), 8000);
});

test.each([
  ['NumPy', NPYS, (file) => readNpy(file, SILENT)],
  ['GNU Radio', [GNU_RADIO], (file) => readGnuRadioMeta(file, SILENT)],
  ['detached GNU Radio', [build.gnuRadioHeader(16)], (file) => readDetachedHeaders(file, file.size, SILENT)],
  ['SDRangel', [SDRIQ], readSdriq],
  ['ZIQ', ZIQS, readZiq],
])('mutated %s headers', (_, originals, parse) => {
  survives(mutants(originals), (bytes, size) => parse(guarded(bytes, size)), 2000);
});

test('a mutated text sidecar gives finite, positive figures or none', () => {
  const check = (bytes) =>
    Object.values(readTextSidecar(guarded(bytes), SILENT) ?? {}).every(
      (hz) => hz === undefined || (hz > 0 && hz < 1e14),
    );
  fc.assert(fc.property(mutants(['center_frequency=137900000\nsample_rate=500000\n']), check), {
    seed: 3,
    numRuns: 1000,
  });
});

const parseMeta = (bytes, size) =>
  sigmfLayout(readSigmfMeta(guarded(bytes)), { offset: 0, bytes: size }, 'x', SILENT);

test('mutated SigMF text', () => survives(mutants([META]), parseMeta, 4000));

test('SigMF values replaced by any JSON', () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.nat(500), fc.maxSafeInteger(), fc.constant(1e300));
  const cases = fc.dictionary(fc.nat(14).map(String), value, { maxKeys: 3 }).map((values) => {
    let index = 0;
    return Buffer.from(
      JSON.stringify(JSON.parse(META, (_, old) => (index++ in values ? values[index - 1] : old))),
    );
  });
  survives(cases, parseMeta, 4000);
});

test('mutated archives, with their checksums mended so that the parser goes on', () => {
  const inField = fc.tuple(fc.nat(7), fc.constantFrom(0, 3, 8, 124, 125, 130, 134, 156, 257, 345));
  const cases = mutants(
    [TAR],
    fc.oneof(
      fc.nat(),
      inField.map(([block, at]) => 512 * block + at),
    ),
  ).map((bytes) => {
    for (let at = 0; at + 512 <= Math.min(bytes.length, 4096); at += 1024)
      build.withChecksum(bytes.subarray(at, at + 512));
    return bytes;
  });
  survives(cases, (bytes, size) => readSigmfArchive(guarded(bytes, size), SILENT), 4000);
});

test('mutated files of each kind open and read to the end, or are refused in words', async () => {
  const folder = scratch();
  const property = fc.asyncProperty(
    mutants([...WAVS, TAR, ...NPYS, GNU_RADIO, SDRIQ, ...ZIQS, ...ZIQS]),
    async (bytes) => {
      const result = await build.read(build.saved('x', bytes, folder)).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(FadecastError);
      else expect(result.iq).toHaveLength(2 * result.samples);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 800 });
});
