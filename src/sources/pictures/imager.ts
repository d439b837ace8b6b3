import type { Cycle } from './cycle.js';
import type { Rows, Size } from './picture.js';

/** One way of sending a picture as a satellite's imagery. */
export interface Imager {
  /** Such as "AVHRR scan lines". */
  readonly label: string;
  /** The size at which a picture is sent, and why, for the note when that is not its own. */
  fit(size: Size): Size;
  readonly fits: string;
  testCard(): Rows;
  /** The frames, and how many of them send the picture once. */
  send(picture: Rows, framesPerS: number): Cycle & { pictureFrames: number };
}

/** The same shape, within a square. */
export function within(sidePixels: number, { width, height }: Size): Size {
  const scale = Math.min(1, sidePixels / Math.max(width, height));
  return { width: Math.ceil(width * scale - 0.5) || 1, height: Math.ceil(height * scale - 0.5) || 1 };
}
