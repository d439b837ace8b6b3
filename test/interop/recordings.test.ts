import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import { expect } from 'vitest';
import { SILENT } from '../../src/errors.js';
import { summarize } from '../../src/recordings/summary.js';
import { read } from '../recordings/files.js';
import { fadecast, floatsOf, rendered, run, scenarioFile, scratch } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

const test = needing('shared');
const recording = (name = '') => shared(`data/recordings/${name}`);
const cu8 = (...codes) => codes.map((code) => (code - 127.5) / 128);
const twice = (value) => [Math.fround(value), Math.fround(value)];

// Format, rate, carrier, samples, and the values from one sample on.
const IQ_FILES = {
  'tfa-twinplus_433.92M_250k.cu8': ['cu8', 250_000, 433_920_000, 196_608, 0, []],
  'danfoss-cfr_433.92M_250k.cu8': ['cu8', 250_000, 433_920_000, 65_536, 0, cu8(144, 133, 123, 118)],
  'danfoss-cfr.sigmf': ['cu8', 250_000, 433_920_000, 65_536, 0, cu8(144, 133, 123, 118)],
  'picsat-9k6_48k.cf32': ['cf32', 48_000, undefined, 264_029, 0, []],
  '20171127T104156Z_77500_DF0KL_iq.wav': ['cs16', 12_001, 77_500, 351_744, 0, [-787 / 32768, -197 / 32768]],
  'test-8000Hz-le-2ch-1byteu.wav': ['cu8', 8000, undefined, 800, 0, cu8(136, 136, 189, 189, 217, 218)],
  'test-44100Hz-2ch-32bit-float-le.wav': ['cf32', 44_100, undefined, 441, 1, twice(0.05011868476867676)],
  'test-48000Hz-2ch-64bit-float-le-wavex.wav': [
    'cf64',
    48_000,
    undefined,
    480,
    1,
    twice(0.04605122283101082),
  ],
};
const OTHER_FILES = {
  'picsat_9k6.wav': /not IQ.*mono/,
  'sigmf_logo.sigmf-meta': /not IQ.*real-valued/,
  'sigmf_logo.sigmf-data': /not IQ.*real-valued/,
  'test-8000Hz-le-3ch-5S-24bit-rf64.wav': /3 channels/,
  'sigmf-schema.json': /is text/,
  'SOURCES.md': /is text/,
};

test('every real file has its answer below', () => {
  expect(readdirSync(recording()).sort()).toEqual(Object.keys({ ...IQ_FILES, ...OTHER_FILES }).sort());
});

test.each(Object.entries(IQ_FILES))(
  '%s',
  async (name, [format, rateHz, carrierHz, samples, first, values]) => {
    const { iq, ...facts } = await read(recording(name));
    expect(facts).toMatchObject({ format, rateHz, carrierHz, samples, warnings: [] });
    expect([iq.length, ...iq.slice(2 * first, 2 * first + values.length)]).toEqual([2 * samples, ...values]);
  },
);

test.each(Object.entries(OTHER_FILES))('%s is refused', async (name, cause) => {
  await expect(read(recording(name))).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(cause),
  });
});

test('the levels are as their sources give them', async () => {
  const levels = (name) => summarize(recording(name), { sampleRates: [], carriers: [], reporter: SILENT });
  expect((await levels('picsat-9k6_48k.cf32')).peak).toBeCloseTo(0.185, 3);
  expect((await levels('tfa-twinplus_433.92M_250k.cu8')).clipping).toBe(0);
  // 4 % of its bytes are clipped, and a sample has two.
  expect((await levels('danfoss-cfr.sigmf')).clipping).toSatisfy((share) => share > 0.035 && share < 0.09);
});

test('with no fading, an archive and a KiwiSDR file pass through unchanged', async () => {
  const through = (name, ...args) =>
    rendered(['--input', recording(name), '--set', 'states.clear.model=none', ...args]);
  const raw = readFileSync(recording('danfoss-cfr_433.92M_250k.cu8'));
  expect((await through('danfoss-cfr.sigmf', '--format', 'cu8')).equals(raw)).toBe(true);

  // Each 2048 bytes of samples follow a `kiwi` chunk and their own header: 26 bytes in all.
  const name = '20171127T104156Z_77500_DF0KL_iq.wav';
  const file = readFileSync(recording(name));
  const pieces = Array.from({ length: 687 }, (_, index) =>
    file.subarray(36 + 2074 * index).subarray(26, 2074),
  );
  expect((await through(name, '--format', 'cs16')).equals(Buffer.concat(pieces))).toBe(true);
});

test.each([
  ['cf32', { carrier: '8.2GHz' }],
  ['cs16', { startSample: 1500 }],
  ['cs8', { seed: 'text' }],
  ['cu8', { sampleRate: 1000.5 }],
])('the official schema accepts a rendered %s recording', async (format, settings) => {
  const timeline = [
    { at: 0, state: 'clear' },
    { at: 1, state: 'cloudy.partial' },
    { at: 2, state: 'rain' },
  ];
  const scenario = scenarioFile({ sampleRate: 1000, duration: 3, weather: { timeline }, ...settings });
  const path = join(scratch(), 'x.sigmf-meta');
  expect((await fadecast(['render', scenario, '-o', path, '--format', format])).code).toBe(0);
  const schema = JSON.parse(readFileSync(recording('sigmf-schema.json'), 'utf8'));
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const meta = JSON.parse(readFileSync(path, 'utf8'));
  expect(validate(meta), JSON.stringify(validate.errors)).toBe(true);
  // The schema's own pattern is looser than the specification's grammar.
  expect(meta.global['core:datatype']).toMatch(/^c((f32|i16)_le|i8|u8)$/);
  expect(validate({ ...meta, annotations: [{}] })).toBe(false);
});

needing('python:scipy')('SciPy reads the rendered WAV, and Python’s tarfile the archive', async () => {
  const folder = scratch();
  const args = ['--seed', '1', '--sample-rate', '48k', '--samples', '1001', '--format', 'cf32'];
  for (const name of ['x.wav', '雨.sigmf']) await fadecast(['render', ...args, '-o', join(folder, name)]);
  const script = `import sys, tarfile, scipy.io.wavfile
rate, frames = scipy.io.wavfile.read('x.wav')
assert (rate, frames.shape) == (48000, (1001, 2))
sys.stdout.buffer.write(frames.tobytes() + tarfile.open('雨.sigmf').extractfile('雨/雨.sigmf-data').read())`;
  const { stdout, stderr } = await run(PYTHON, ['-c', script], { cwd: folder });
  const bytes = await rendered(args);
  expect(floatsOf(stdout), stderr).toEqual(floatsOf(Buffer.concat([bytes, bytes])));
});
