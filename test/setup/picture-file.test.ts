import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readPicture } from '../../src/setup/picture-file.js';
import { fadecast, scenarioFile } from '../support/cli.js';

const imageOf = (values, channels) =>
  sharp(Uint8Array.from(values), { raw: { width: 2, height: values.length / channels / 2, channels } });
const read = async (bytes) => readPicture(scenarioFile(await bytes, 'picture.png'));
const GREYS = [0, 1, 127, 128, 254, 255];

test.each([
  ['grey', (image) => image.toColourspace('b-w').png()],
  ['16-bit grey', (image) => image.toColourspace('grey16').png()],
  ['interlaced colour', (image) => image.png({ progressive: true })],
  ['a palette', (image) => image.png({ palette: true, dither: 0 })],
])('a PNG in %s keeps every grey', async (_, encode) => {
  expect(await read(encode(imageOf(GREYS, 1)).toBuffer())).toEqual({
    width: 2,
    height: 3,
    pixels: Uint8Array.from(GREYS),
  });
});

test('colours take BT.601’s weights, and what is transparent is black', async () => {
  const rgba = [255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 0];
  expect([...(await read(imageOf(rgba, 4).png().toBuffer())).pixels]).toEqual([76, 150, 29, 0]);
});

test('a photograph taken sideways is turned upright', async () => {
  expect(await read(imageOf(GREYS, 1).withMetadata({ orientation: 6 }).jpeg().toBuffer())).toMatchObject({
    width: 3,
    height: 2,
  });
});

test('a huge, broken or foreign file is refused', async () => {
  const noise = {
    width: 300,
    height: 300,
    channels: 3,
    background: 'grey',
    noise: { type: 'gaussian', mean: 128, sigma: 30 },
  };
  const [png, jpeg] = await Promise.all(
    ['png', 'jpeg'].map((format) => sharp({ create: noise }).toFormat(format).toBuffer()),
  );
  const huge = Buffer.from(png);
  for (const at of [16, 20]) huge.writeUInt32BE(60_000, at);
  huge.writeUInt32BE(crc32(huge.subarray(12, 29)), 29);
  await expect(read(huge)).rejects.toThrow(/60000 × 60000 pixels, and the limit is 50 million/);
  for (const whole of [png, jpeg])
    await expect(read(whole.subarray(0, 5000))).rejects.toThrow(/damaged or cut short/);
  for (const text of ['', '<svg/>', 'GIF89a'])
    await expect(read(Buffer.from(text))).rejects.toThrow(/not a PNG or JPEG/);
});

test('the user is told once that their picture is scaled', async () => {
  const picture = `source.framing.picture=${scenarioFile(await imageOf(GREYS, 1).png().toBuffer(), 'mine.png')}`;
  for (const command of [['check'], ['render', '--samples', '1000', '-o', '-']]) {
    const { stderr } = await fadecast([...command, 'gk2a-lrit', '--set', picture]);
    expect(stderr.match(/scaled from 2 × 3 to 2 × 10/g), command[0]).toHaveLength(1);
  }
});
