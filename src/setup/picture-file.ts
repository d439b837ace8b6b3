// Reads a PNG or JPEG file as eight-bit grey.
import { readFile } from 'node:fs/promises';
import { FadecastError, messageOf } from '../errors.js';
import { unreadable } from '../recordings/open-file.js';
import type { Picture } from '../sources/pictures/picture.js';

const MAX_PIXELS = 50e6;
/** The first bytes, in hex. Nothing else reaches the decoder, which knows many more formats. */
const SIGNATURES = /^(89504e470d0a1a0a|ffd8ff)/;

function refuse(path: string, reason: string): never {
  throw new FadecastError('BAD_PICTURE', `The picture ${path} ${reason}`);
}

/** ITU-R BT.601's weights, in whole numbers, so that a grey pixel keeps its value. */
function greyOf(rgb: Uint8Array): Uint8Array {
  const grey = new Uint8Array(rgb.length / 3);
  for (let n = 0; n < grey.length; n++)
    grey[n] = (299 * rgb[3 * n] + 587 * rgb[3 * n + 1] + 114 * rgb[3 * n + 2] + 500) / 1000;
  return grey;
}

/** A photograph is turned upright, and what is transparent becomes black. */
export async function readPicture(path: string): Promise<Picture> {
  const bytes = await readFile(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  if (!SIGNATURES.test(bytes.toString('hex', 0, 8)))
    refuse(path, 'is not a PNG or JPEG file. Save it as one.');
  const { default: sharp } = await import('sharp').catch((error: unknown) =>
    refuse(
      path,
      `needs the package sharp, which did not load. Install fadecast again, with its optional dependencies. ${messageOf(error)}`,
    ),
  );
  const broken = (error: unknown): never =>
    refuse(path, `is damaged or cut short (${messageOf(error).split('\n')[0].trim()}). Save it again.`);
  const image = sharp(bytes, { autoOrient: true, ignoreIcc: true, limitInputPixels: false });
  const { width, height } = await image.metadata().catch(broken);
  if (width * height > MAX_PIXELS) {
    const limit = `${MAX_PIXELS / 1e6} million`;
    refuse(path, `has ${width} × ${height} pixels, and the limit is ${limit}. Scale it down.`);
  }
  const rgb = image.flatten().toColourspace('srgb').raw({ depth: 'uchar' });
  const { data, info } = await rgb.toBuffer({ resolveWithObject: true }).catch(broken);
  return { width: info.width, height: info.height, pixels: greyOf(data) };
}
