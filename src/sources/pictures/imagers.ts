import type { Imager } from './imager.js';
import { type Picture, type Rows, scaledTo } from './picture.js';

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
