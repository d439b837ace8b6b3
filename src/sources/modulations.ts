// The constellations. In BPSK and QPSK a 1 is negative; QPSK, 8PSK and 16APSK are DVB-S2's (ETSI EN 302 307-1).
import { number } from '../scenario/fields.js';
import { type Points, type ShapedKind, shapedSource } from './psk.js';
import { BPSK_POINTS, QPSK_POINTS } from './symbols.js';

const onRing = (radius: number, degrees: number[]): Points =>
  degrees.map((angle) => [
    radius * Math.cos((angle * Math.PI) / 180),
    radius * Math.sin((angle * Math.PI) / 180),
  ]);

export const bpsk: ShapedKind<'bpsk'> = shapedSource('bpsk', { points: () => BPSK_POINTS });
export const qpsk: ShapedKind<'qpsk'> = shapedSource('qpsk', { points: () => QPSK_POINTS });
export const oqpsk: ShapedKind<'oqpsk'> = shapedSource('oqpsk', {
  points: () => QPSK_POINTS,
  staggerSymbols: 0.5,
});
export const psk8: ShapedKind<'8psk'> = shapedSource('8psk', {
  points: () => onRing(1, [45, 0, 180, 225, 90, 315, 135, 270]),
});

const DEFAULT_RING_RATIO = 2.85;

const apskFields = {
  ringRatio: number(1.5, 5)
    .optional()
    .describe('16apsk: the outer ring’s radius over the inner’s; 2.85, for DVB-S2’s rate 3/4, if absent.'),
};

export const apsk16: ShapedKind<'16apsk', typeof apskFields> = shapedSource('16apsk', {
  fields: apskFields,
  defaults: { ringRatio: DEFAULT_RING_RATIO },
  points({ ringRatio = DEFAULT_RING_RATIO }) {
    const inner = Math.sqrt(4 / (1 + 3 * ringRatio ** 2));
    return [
      ...onRing(ringRatio * inner, [45, -45, 135, -135, 15, -15, 165, -165, 75, -75, 105, -105]),
      ...onRing(inner, [45, -45, 135, -135]),
    ];
  },
});
