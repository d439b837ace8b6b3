// Files in the layouts of other programs: those of ../shared/cases, and some that the programs write here.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { geometryOf } from '../../src/link/geometry.js';
import { summarize } from '../../src/recordings/summary.js';
import { loadScenario } from '../../src/setup/open-run.js';
import { listener, read, saved, ziq } from '../recordings/files.js';
import { fadecast, floatsOf, rendered, run, scratch } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

const test = needing('shared');
const cases = (name) => shared(`cases/${name}`);

const weather = (name, keys = {}) =>
  loadScenario(cases('link.yaml'), {
    set: Object.entries({ path: cases(name), ...keys }).map(
      ([key, value]) => `weather.measured.${key}=${value}`,
    ),
  });

test.each([
  ['amount-as-rate-a.txt', {}, 72, 1800],
  ['rate-unit-a.csv', {}, 72, 180],
  ['rate-unit-b.csv', {}, 54, 180],
  ['inch-rate-a.csv', {}, 50.8, 900],
  ['inch-rate-c.csv', { quantity: 'rainIn' }, 22.1, 7200],
  ['inch-amount-a.dat', {}, 60.96, 900],
  ['inch-amount-a.dat', { quantity: 'rainMm' }, 60.96, 900],
  ['gap-amount-a.txt', { column: 'RWS_10', quantity: 'rainMm' }, 36, 2400],
  ['two-tables-a.csv', {}, 25.4, 10_800],
  ['time-heading-a.csv', { column: 'p01m', quantity: 'rainMm' }, 22.1, 7200],
  ['split-date-a.txt', {}, 12.4, 10_800],
  ['split-date-c.csv', { column: 6, quantity: 'rainMm' }, 9.3, 10_800],
  ['trace-a.csv', { column: 'p01m', quantity: 'rainMm' }, 22.1, 14_400],
  ['cell-form-a.txt', { quantity: 'rainRateInH' }, 63.5, 1800],
  ['comment-header-a.asc', {}, 48, 120],
])('%s with %j peaks at %s mm/h, over %s s', async (name, keys, peakMmH, durationS) => {
  const scenario = await weather(name, keys);
  expect(Math.max(...scenario.weather.measured.values)).toBeCloseTo(peakMmH, 2);
  expect(scenario.duration).toBe(durationS);
});

test.each(['inch-rate-c.csv', 'cell-form-a.txt'])('%s has no unit, which is asked for', async (name) => {
  await expect(weather(name)).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(/unit.*measured.quantity/),
  });
});

test.each([
  ['urh-name-a/', 2048, 2.048e6, 137.9e6],
  ['name-rate-a/', 2048, 2.4e6, 1.6941e9],
  ['zero-padded-a.wav', 2048, 2.048e6, null],
  ['header-as-samples-a.npy', 2048, null, null],
  ['header-as-samples-b.cfile', 2048, 250e3, null],
  ['sidecar-a.C16', 2048, 500e3, 137.9e6],
  ['container-a.sdriq', 2048, 2.4e6, 1.6941e9],
  ['container-b.ziq', 2048, 2.4e6, null],
  ['sdrangel-24bit-a.sigmf-meta', 2048, 2.4e6, 1.6941e9],
  ['py-archive.sigmf', 20_000, 1e6, 1.7e9],
  ['offset.sigmf-meta', 20_000, 10e6, null],
  ['xband_7820000000Hz.wav', 20_000, 1e6, 7.82e9],
])('%s holds %s samples of a tone at −12 dBFS', async (name, samples, sampleRate, carrier) => {
  const path = name.endsWith('/') ? cases(name + readdirSync(cases(name))[0]) : cases(name);
  const reporter = listener();
  const summary = await summarize(path, { sampleRates: [], carriers: [], reporter });
  expect(summary).toMatchObject({ samples, sampleRate, carrier });
  expect(Math.abs(summary.powerDb + 12)).toBeLessThan(0.1);
  expect(reporter.warnings).toHaveLength(name.startsWith('zero') ? 1 : 0);
});

test('a name’s figure is no carrier once it is given as the rate', async () => {
  const [input, reporter] = [cases('name-rate-b/burst_16b_1200kHz.wav'), listener()];
  await loadScenario(undefined, { input }, reporter);
  expect(reporter.warnings).toEqual([expect.stringMatching(/may be the sample rate/)]);
  expect((await loadScenario(undefined, { input, sampleRate: '1.2M' })).carrier).toBeUndefined();
});

test.each([
  ['tle-loose-a.yaml', []],
  ['omm-a.yaml', []],
  ['tle-file-a.yaml', ['link.satellite=EXAMPLESAT 1']],
  ['tle-file-a.yaml', ['link.satellite=99901']],
])('%s %j gives Skyfield’s pass', async (name, set) => {
  const { link, carrier } = await loadScenario(cases(name), { set });
  const { pass, highestS, elevationDeg } = geometryOf(link, carrier);
  expect(Math.abs(pass.startMs - Date.parse('2024-06-17T12:10:22Z'))).toBeLessThan(1000);
  expect(Math.abs(pass.startMs + 1000 * pass.setS - Date.parse('2024-06-17T12:21:47Z'))).toBeLessThan(1000);
  expect(elevationDeg(highestS)).toBeCloseTo(27.5, 1);
});

async function python(script, folder) {
  const { code, stderr, text } = await run(PYTHON, ['-c', script], { cwd: folder });
  expect(code, stderr).toBe(0);
  return text;
}

const RAMP = Array.from({ length: 5000 }, (_, k) => k / 8192);

needing('python:gnuradio')(
  'GNU Radio’s meta files are read, with their headers inside or apart',
  async () => {
    const folder = scratch();
    await python(
      `
import numpy, pmt
from gnuradio import blocks, gr
x = (numpy.arange(5000) / 8192).astype(numpy.float32).view(numpy.complex64)
extras = pmt.dict_add(pmt.make_dict(), pmt.intern('rx_freq'), pmt.from_double(137.9e6))
for name, detached in (('inside', False), ('apart', True)):
    top = gr.top_block()
    sink = blocks.file_meta_sink(8, name, 250e3, 1, blocks.GR_FILE_FLOAT, True, 1000, extras, detached)
    top.connect(blocks.vector_source_c(x), sink)
    top.run()
    sink.close()
`,
      folder,
    );
    for (const name of ['inside', 'apart'])
      expect(await read(join(folder, name))).toMatchObject({
        iq: RAMP,
        rateHz: 250e3,
        carrierHz: 137.9e6,
        warnings: [],
      });
  },
);

needing('python:numpy')('NumPy loads what is written, and what it saves is read', async () => {
  const folder = scratch();
  const args = ['demo', '--samples', '1000', '--seed', '1'];
  await fadecast(['render', ...args, '-o', join(folder, 'a.npy')]);
  await fadecast(['render', ...args, '--format', 'cs16', '-o', join(folder, 'b.npy')]);
  const said = await python(
    `
import numpy
a, b = numpy.load('a.npy'), numpy.load('b.npy')
print(a.dtype, a.shape, b.dtype, b.shape)
numpy.save('c.npy', a.astype(complex))
numpy.save('d.npy', numpy.stack([a.real, a.imag], axis=1))
`,
    folder,
  );
  expect(said).toBe('complex64 (1000,) int16 (1000, 2)\n');
  const iq = [...floatsOf(await rendered(args))];
  for (const name of ['c.npy', 'd.npy']) expect((await read(join(folder, name))).iq).toEqual(iq);
});

needing('zstd')('ZIQ is read as zstd packs it: whole, in many frames, or never ended', async () => {
  const bare = await rendered(['demo', '--samples', '400000', '--seed', '1', '--format', 'cs8']);
  const path = saved('x.cs8', bare);
  const { iq } = await read(path);
  const pack = async (input) => (await run('zstd', ['-1', '-c'], { input })).stdout;
  const unpack = async (...frames) => {
    writeFileSync(path, ziq(8, Buffer.concat(frames), { compressed: 1 }));
    return read(path);
  };
  const isStart = (values) => values.every((value, k) => value === iq[k]);
  const whole = await pack(readFileSync(path));
  for (const frames of [[whole], [await pack(bare.subarray(0, 1001)), await pack(bare.subarray(1001))]]) {
    const result = await unpack(...frames);
    expect([result.samples, result.warnings, isStart(result.iq)]).toEqual([400_000, [], true]);
  }
  const cut = await unpack(whole.subarray(0, whole.length >> 1));
  expect([cut.samples, cut.warnings.length, isStart(cut.iq)]).toEqual([3 * 65_536, 1, true]);
});
