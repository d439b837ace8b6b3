// GK-2A LRIT: the full disc at 10.5 µm, neither compressed nor encrypted. Decoders expect ten equal segments.
import { type Imager, within } from './imager.js';
import { discCard } from './test-card.js';
import { record, type Segment, sendXrit } from './xrit.js';

const SIDE_PIXELS = { card: 400, most: 2200 };
const SEGMENTS = 10;

function nameOf({ repeat, index, date }: Segment): string {
  const stamp = date.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '_');
  const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');
  return `IMG_FD_${padded((repeat % 999) + 1, 3)}_IR105_${stamp}_${padded(index + 1, 2)}.lrit`;
}

export const GK2A_IMAGER: Imager = {
  label: 'AMI full-disc files',
  fits: `at most ${SIDE_PIXELS.most} pixels a side, with a height that is a multiple of ${SEGMENTS}`,
  fit(size) {
    const { width, height } = within(SIDE_PIXELS.most, size);
    return { width, height: SEGMENTS * Math.max(1, Math.round(height / SEGMENTS)) };
  },
  testCard: () => discCard(SIDE_PIXELS.card, 128.2),
  send: (picture, framesPerS) =>
    sendXrit(picture, framesPerS, {
      segments: SEGMENTS,
      isCompressed: false,
      records: (segment) => [record(4, nameOf(segment))],
      encodeLine: (row) => row,
    }),
};
