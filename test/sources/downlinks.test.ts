import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/scenario/presets.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { informationBits } from '../../src/scenario/resolve-signal.js';
import { framingOf } from '../../src/sources/framings/index.js';
import { presetScenario } from '../../src/sources/links/with-preset.js';
import { bytesOf } from '../support/cli.js';
import { emulate, sameBits } from '../support/signals.js';

const real = (preset, framing = undefined) => ({
  link: { preset, framing: 'real' },
  ...(framing && { source: { framing } }),
});
const framingIn = (scenario) => resolveScenario(scenario).source.framing;

function warningsOf(scenario) {
  const warnings = [];
  resolveScenario(scenario, { info() {}, warn: (message) => warnings.push(message) });
  return warnings.join('\n');
}

test.each(PRESETS)(
  '$name resolves to itself, and a seek a day in gives the samples of running on',
  async (preset) => {
    const scenario = resolveScenario({ ...presetScenario(preset.name), seed: 1 });
    expect(warningsOf(scenario)).toBe('');
    expect(resolveScenario(JSON.stringify(scenario))).toEqual(scenario);
    const { bitsPerFrame } = framingOf({ scenario });
    const skipped = Math.ceil((Math.min(4 * bitsPerFrame, 70_000) * preset.sampleRate) / preset.symbolRate);
    const startSample = 86_400 * preset.sampleRate;
    const whole = await emulate(scenario, { startSample: startSample - skipped, samples: skipped + 3000 });
    const part = await emulate(scenario, { startSample, samples: 3000 });
    expect(sameBits(part.iq, whole.iq.subarray(2 * skipped))).toBe(true);
  },
);

test('link.preset alone sends what it always has, and one key gives the real coding', () => {
  expect(framingIn({ link: { preset: 'fy3d' } })).toBeUndefined();
  expect(framingIn({ link: { preset: 'fy3d', framing: true } })).toBeUndefined();
  expect(framingIn({ link: { preset: 'goes-hrit' } })).toEqual({
    code: 'ccsds',
    nrzm: true,
    invertC2: false,
    interleave: 4,
  });
  expect(framingIn({ link: { preset: 'npp-hrd' }, source: { framing: {} } }).nrzm).toBe(false);
  expect(framingIn(real('fy3d'))).toMatchObject({ code: 'fengyun3', spacecraft: 52 });
  expect(framingIn(real('goes-hrit')).content).toBe('goes-xrit');
});

test('a scenario’s own keys outrank what a preset carries', () => {
  expect(framingIn(real('metop-ahrpt', { payload: 'a.bin' }))).toEqual({
    code: 'metop',
    spacecraft: 11,
    payload: 'a.bin',
  });
  expect(framingIn(real('metop-ahrpt', { content: 'seeded' })).content).toBe('seeded');
  expect(framingIn(real('goes-grb', { code: 'metop' }))).toEqual({ code: 'metop' });
  expect(framingIn({ ...real('goes-hrit'), source: { bits: 'prbs9' } })).toBeUndefined();
  const picture = { source: { framing: { picture: 'a.png' } } };
  expect(framingIn({ ...picture, link: { preset: 'fy3c-ahrpt' } })).toMatchObject({
    code: 'fengyun3',
    content: 'virr',
  });
  expect(framingIn(picture).content).toBe('goes-xrit');
});

test.each([
  [{ link: { framing: 'real' } }, /needs a link.preset/],
  [{ link: { preset: 'fy3d', framing: 'own' } }, /must be real/],
  [real('npp-hrd', { picture: 'a.png' }), /npp-hrd sends none. Use goes-hrit/],
  [real('goes-hrit', { picture: 'a.png', payload: 'a.bin' }), /cannot be given with payload/],
  [real('goes-hrit', { interleave: 5 }), /needs 886 data bytes/],
  [{ source: { framing: { code: 'aqua', picture: 'a.png' } } }, /aqua frames carry none/],
  [{ source: { type: 'bpsk', framing: { code: 'dvbs2-grb' } } }, /Set source.type to qpsk/],
  [{ ...real('noaa-hrpt'), sampleRate: 1e6 }, /raise sampleRate to 1.996/],
])('%j is refused', (scenario, message) => expect(() => resolveScenario(scenario)).toThrow(message));

test.each([
  [{ link: { preset: 'fy3d', framing: true } }, /Write link.framing: real/],
  [{ ...real('fy3d'), source: { type: 'bpsk' } }, /does not send it/],
  [real('fy3d', { nrzm: true }), /nrzm has no effect on fengyun3/],
])('%j is warned of', (scenario, message) => expect(warningsOf(scenario)).toMatch(message));

// The links' published bit rates count whole CADUs.
test.each([
  ['fy3ab-ahrpt', 4.2e6 * (892 / 1024)],
  ['fy3c-mpt', 18.7e6 * (892 / 1024)],
  ['fy3e', 57.6e6 * (892 / 1024)],
  ['metop-ahrpt', 3.5e6 * (892 / 1024)],
  ['aqua-db', 15e6 * (892 / 1024)],
  ['jpss-hrd', 25e6 * (1115 / 1279)],
  ['terra-db', 13.125e6 * (892 / 1024)],
  ['noaa-hrpt', 6 * 11_084 * 10],
  ['fy2-svissr', (100 / 60) * 354_848],
  // ETSI EN 302 307-1, table 13, gives 1.788612 and 0.789412 bits a symbol.
  ['goes-grb', 8_665_938 * 1.788612 * (2044 / 2048)],
  ['fy4a-lrit', 90_000 * 0.789412 * (1020 / 1128)],
])('Eb/N0 counts the overhead of %s', (preset, bitsPerS) => {
  const { source } = resolveScenario(real(preset));
  expect((informationBits(source) * source.symbolRate) / bitsPerS).toBeCloseTo(1, 5);
});

// A guard on change, and no proof: the interop tests judge these signals. Seeded bytes keep the pictures out of it.
test('the links’ samples stay the same', async () => {
  const hashes = {};
  const hashOf = async (scenario) => {
    const { iq } = await emulate({ ...scenario, seed: 1 }, { startSample: 1e9, samples: 60_000 });
    return createHash('sha256').update(bytesOf(iq)).digest('hex').slice(0, 16);
  };
  for (const { name } of PRESETS) hashes[name] = await hashOf(real(name, { content: 'seeded' }));
  for (const type of ['8psk', '16apsk']) hashes[type] = await hashOf({ source: { type, bits: 'prbs23' } });
  expect(hashes).toMatchInlineSnapshot(`
    {
      "16apsk": "4e59a9dd38923c29",
      "8psk": "971ef0458aba6a47",
      "aqua-db": "9657f7a4bf802905",
      "elektro-hrit": "99219c0c08e11431",
      "elektro-lrit": "9a97ec86399750cb",
      "elektro-rdas": "ee52ddef921000b2",
      "fy2-svissr": "4a0f4316b5000bbf",
      "fy3ab-ahrpt": "07bde53d23d32ba3",
      "fy3ab-mpt": "ce8f2e9691371711",
      "fy3c-ahrpt": "68a546a23f3849ff",
      "fy3c-mpt": "302790a69053e949",
      "fy3d": "1519e4c464caf7d5",
      "fy3e": "da0f3ad3f2dafe7d",
      "fy3f": "62c134eff3ed6d4a",
      "fy4a-hrit": "86c14dfdb2b08ad0",
      "fy4a-lrit": "25f5f29d5993f191",
      "fy4b-lrit": "86e38196c2ff9e5f",
      "gk2a-hrit": "f8ce357975e67325",
      "gk2a-lrit": "47b92236e0a92089",
      "goes-grb": "da90905719d2ee42",
      "goes-hrit": "643331e8c6a09f6f",
      "goes-lrit": "30619670e1d07a20",
      "jpss-hrd": "c0299b55db30e09f",
      "meteor-hrpt": "e2e53cd083724960",
      "meteor-lrpt": "428ddc849e76c7ac",
      "metop-ahrpt": "4dc4c7ff4f4579b8",
      "noaa-hrpt": "f90f663bf586fcc0",
      "npp-hrd": "58279cd9ba59d01b",
      "terra-db": "bff21edcc2438d46",
    }
  `);
});
