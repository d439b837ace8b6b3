// Pictures through the real signal and SatDump.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import sharp from 'sharp';
import { expect } from 'vitest';
import { bzip2 } from '../../src/sources/pictures/bzip2.js';
import { run, scratch } from '../support/cli.js';
import { needing, PYTHON } from '../support/interop.js';
import { throughSatdump } from '../support/satdump.js';

const withSatdump = needing('shared');
const sets = (...pairs) => pairs.flatMap((pair) => ['--set', pair]);
const RAIN = sets('noise.esN0Db=12', 'weather.state=rain', 'states.rain={powerDb: 0, dopplerHz: 5}');

/** Made-up orbits. FY-3 sends none, and without one SatDump crashes when it draws its maps. */
function orbitsFile() {
  const signed = (line) =>
    line + ([...line].reduce((sum, char) => sum + (char === '-' ? 1 : +char || 0), 0) % 10);
  const sets = [37214, 43010].flatMap((number) => [
    'FY-3',
    signed(`1 ${number}U 10059A   24170.50000000  .00000000  00000-0  00000-0 0  999`),
    signed(`2 ${number}  98.7000 230.0000 0001000  90.0000  45.0000 14.19000000    1`),
  ]);
  const path = join(scratch(), 'orbits.txt');
  writeFileSync(path, `${sets.join('\n')}\n`);
  return path;
}

async function noisePicture(width, height) {
  const random = seedrandom('picture');
  const pixels = Buffer.from(new Uint8Array(width * height).map(() => 256 * random()));
  const path = join(scratch(), 'sent.png');
  await sharp(pixels, { raw: { width, height, channels: 1 } })
    .png()
    .toFile(path);
  const rows = Array.from({ length: height }, (_, y) => pixels.toString('hex', y * width, (y + 1) * width));
  return { rows, flags: sets(`source.framing.picture=${path}`) };
}

/** For each PNG that matches, the number of the sent row that each of its rows equals, or −1. */
async function rowsReceived(folder, pattern, sentRows) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name));
  return Promise.all(
    names.sort().map(async (name) => {
      const image = sharp(join(folder, name)).toColourspace('grey16').extractChannel(0);
      const { data, info } = await image.raw({ depth: 'ushort' }).toBuffer({ resolveWithObject: true });
      const greys = Buffer.from(data.filter((_, at) => at % 2 === 1));
      return Array.from({ length: info.height }, (_, y) =>
        sentRows.indexOf(greys.toString('hex', y * info.width, (y + 1) * info.width)),
      );
    }),
  );
}

withSatdump.each([
  ['goes-hrit', /G16_13_\w+\.png$/, '5s'],
  ['gk2a-lrit', /GK2A_IR105_\w+\.png$/, '24s'],
])(
  '%s: the picture comes back whole in clear weather, and damaged in rain',
  async (preset, pattern, duration) => {
    const { rows, flags } = await noisePicture(333, 60);
    const decode = async (weather) => {
      const { folder, code } = await throughSatdump(preset, ['--duration', duration, ...flags, ...weather]);
      expect(code).toBe(0);
      // The first and last are cut by the ends of the run.
      return (await rowsReceived(folder, pattern, rows))[1];
    };
    expect(await decode([])).toEqual([...rows.keys()]);
    const inPlace = (
      await decode([...RAIN, ...sets('states.rain.powerDb=-4', 'states.rain.dopplerHz=0.5')])
    ).filter((row, y) => row === y);
    expect(inPlace.length).toBeGreaterThan(10);
    expect(inPlace.length).toBeLessThan(rows.length);
  },
  300_000,
);

withSatdump.each([
  ['fy3ab-ahrpt', /VIRR-1\.png$/, '2s'],
  ['metop-ahrpt', /AVHRR-1\.png$/, '3s'],
])(
  '%s: the lines come back whole in clear weather, and damaged in rain',
  async (preset, pattern, duration) => {
    const { rows, flags } = await noisePicture(2048, 16);
    const decode = async (weather) => {
      const args = preset.startsWith('fy') ? ['--tle_override', orbitsFile()] : [];
      const { folder, code } = await throughSatdump(preset, ['--duration', duration, ...flags, ...weather], {
        args,
      });
      const lines = (await rowsReceived(folder, pattern, rows))[0].slice(1, -2);
      const breaks = lines.filter((row, y) => row < 0 || (y > 0 && row !== (lines[y - 1] + 1) % rows.length));
      return { code, whole: lines.filter((row) => row >= 0).length, breaks: breaks.length };
    };
    const clear = await decode([]);
    expect(clear).toMatchObject({ code: 0, breaks: 0 });
    expect(clear.whole).toBeGreaterThan(rows.length);
    const rain = await decode(RAIN);
    expect(rain.breaks).toBeGreaterThan(0);
    expect(rain.whole).toBeGreaterThan(0);
  },
  400_000,
);

withSatdump(
  'FY-3D sends enough of MERSI that SatDump ends well',
  async () => {
    const args = ['--tle_override', orbitsFile()];
    const { code, log } = await throughSatdump('fy3d', ['--duration', '1.7s'], { args });
    expect([code, log]).toEqual([0, expect.stringMatching(/MERSI-2.*Segments : [1-9].*Goodbye/s)]);
  },
  400_000,
);

needing('python:bz2')('Python’s bzip2 reads ours', async () => {
  for (const text of ['a', 'aaaa', 'abab', `${'z'.repeat(300)} <tag>\n    0000 1`]) {
    const unpack = 'import bz2, sys; sys.stdout.buffer.write(bz2.decompress(sys.stdin.buffer.read()))';
    expect((await run(PYTHON, ['-c', unpack], { input: bzip2(text) })).text).toBe(text);
  }
});
