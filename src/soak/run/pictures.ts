// The picture that was sent, beside those that the decoder left in its scratch folder.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FadecastError } from '../../errors.js';
import type { Scenario } from '../../scenario/schema.js';
import { readPicture } from '../../setup/picture-file.js';
import { rowsSent } from '../../sources/pictures/imagers.js';
import { CONTENTS } from '../../sources/pictures/index.js';
import { scaledTo, wholePicture, type Picture } from '../../sources/pictures/picture.js';
import type { RunDetail } from '../types.js';

/** Of the decoder's, the earliest. */
const MOST_PICTURES = 3;
const SHOWN_PIXELS = 480;
const ANY_PICTURE = /\.(png|jpe?g)$/i;

const imagerOf = ({ source }: Scenario): (typeof CONTENTS)[number]['imager'] | undefined =>
  CONTENTS.find(({ name }) => name === source.framing?.content)?.imager;

export const sendsPicture = (scenario: Scenario): boolean => imagerOf(scenario) !== undefined;

async function shown(picture: Picture, caption: string): Promise<NonNullable<RunDetail['pictures']>[number]> {
  const scale = Math.min(1, SHOWN_PIXELS / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale));
  const { pixels } = wholePicture(scaledTo({ width, height }, picture));
  const { default: sharp } = await import('sharp');
  const png = await sharp(pixels, { raw: { width, height, channels: 1 } })
    .toColourspace('b-w')
    .png()
    .toBuffer();
  return { caption: `${caption} (${picture.width} × ${picture.height})`, png: png.toString('base64') };
}

/** Undefined unless a picture was sent and the decoder wrote one. `wanted` picks among the paths under `folder`. */
export async function picturesOf(
  scenario: Scenario,
  folder: string,
  wanted = ANY_PICTURE,
): Promise<RunDetail['pictures']> {
  const imager = imagerOf(scenario);
  if (!imager) return undefined;
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => wanted.test(path.slice(folder.length + 1)));
  const decoded = [];
  for (const path of paths.sort().slice(0, MOST_PICTURES)) {
    try {
      decoded.push(await shown(await readPicture(path), `The decoder’s ${basename(path)}`));
    } catch (error) {
      // A decoder that was stopped may have left one half written.
      if (!(error instanceof FadecastError)) throw error;
    }
  }
  if (decoded.length === 0) return undefined;
  const own = scenario.source.framing!.picture;
  const sent = wholePicture(rowsSent(imager, own === undefined ? undefined : await readPicture(own)));
  return [await shown(sent, 'As sent'), ...decoded];
}
