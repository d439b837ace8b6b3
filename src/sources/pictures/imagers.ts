import { AVHRR_IMAGER } from './avhrr.js';
import { GK2A_IMAGER } from './gk2a.js';
import { GOES_IMAGER } from './goes.js';
import type { Imager } from './imager.js';
import { type Picture, type Rows, scaledTo } from './picture.js';
import { VIRR_IMAGER } from './virr.js';

export const IMAGERS = {
  'goes-xrit': GOES_IMAGER,
  'gk2a-xrit': GK2A_IMAGER,
  virr: VIRR_IMAGER,
  avhrr: AVHRR_IMAGER,
} satisfies Record<string, Imager>;

export type ImagerName = keyof typeof IMAGERS;

/** The user's picture at the size that it is sent, or the test card. */
export function rowsSent(imager: Imager, picture?: Picture): Rows {
  return picture ? scaledTo(imager.fit(picture), picture) : imager.testCard();
}

/** What to tell the user, if their picture is not sent at its own size. */
export function scalingNote(imager: Imager, picture: Picture): string | undefined {
  const [own, sent] = [picture, imager.fit(picture)].map(({ width, height }) => `${width} × ${height}`);
  return own === sent
    ? undefined
    : `The picture is scaled from ${own} to ${sent}: ${imager.label} are ${imager.fits}.`;
}
