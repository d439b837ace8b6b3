// What the polar orbiters' scanners share. Their lines follow one another as fast as the link takes them, but their
// time stamps advance at the instrument's own pace, which decoders check.
import type { Imager } from './imager.js';
import { stripCard } from './test-card.js';

const MAX_LINES = 8192;
const CARD_LINES = 480;

/** After a frame's header come two bytes of insert zone, two of pointer, and the data. */
export const POLAR_ZONE = { leadBytes: 4, zoneBytes: 882 };

export function scanner(linePixels: number): Pick<Imager, 'fits' | 'fit' | 'testCard'> {
  return {
    fits: `${linePixels} pixels wide and at most ${MAX_LINES} high`,
    fit: ({ width, height }) => ({
      width: linePixels,
      height: Math.max(1, Math.min(MAX_LINES, Math.round((height * linePixels) / width))),
    }),
    testCard: () => stripCard({ width: linePixels, height: CARD_LINES }),
  };
}
