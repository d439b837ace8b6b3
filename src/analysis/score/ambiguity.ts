// What a receiver cannot tell from the signal alone: the turns and mirror images that leave a constellation as it is.

/** Points by label, as I and Q. A label's first bit is its most significant. */
export type Constellation = readonly (readonly [number, number])[];

export interface Turn {
  /** How far the receiver's constellation is turned, anticlockwise. */
  readonly phaseDeg: number;
  /** Whether it was mirrored in the I axis first, as when I and Q are exchanged. */
  readonly mirrored: boolean;
  /** The label that was meant, by the label received. */
  readonly meant: Uint8Array;
}

/** Set bits, by label. */
export const BIT_COUNTS = Uint8Array.of(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);

export function nearestLabel(points: Constellation, i: number, q: number): number {
  let nearest = 0;
  let least = Infinity;
  for (let label = 0; label < points.length; label++) {
    const distance = (points[label][0] - i) ** 2 + (points[label][1] - q) ** 2;
    if (distance < least) nearest = label;
    least = Math.min(least, distance);
  }
  return nearest;
}

/** Each distinct ambiguity. The first is none. */
export function turnsOf(points: Constellation): Turn[] {
  const turns = new Map<string, Turn>();
  for (const mirrored of [false, true]) {
    for (let phaseDeg = 0; phaseDeg < 360; phaseDeg += 45) {
      const [cos, sin] = [Math.cos((phaseDeg * Math.PI) / 180), Math.sin((phaseDeg * Math.PI) / 180)];
      const meant = new Uint8Array(points.length);
      const fits = points.every(([i, upright], label) => {
        const q = mirrored ? -upright : upright;
        const [turnedI, turnedQ] = [i * cos - q * sin, i * sin + q * cos];
        const seen = nearestLabel(points, turnedI, turnedQ);
        meant[seen] = label;
        return Math.hypot(points[seen][0] - turnedI, points[seen][1] - turnedQ) < 1e-3;
      });
      if (fits && !turns.has(meant.join())) turns.set(meant.join(), { phaseDeg, mirrored, meant });
    }
  }
  return [...turns.values()];
}

/** The least error rate that a wrong turn causes: a half for QPSK, and less for larger constellations. */
export function leastWrongRate(turns: readonly Turn[]): number {
  const rates = turns.slice(1).map(({ meant }) => {
    const wrongBits = meant.reduce((sum, label, seen) => sum + BIT_COUNTS[label ^ seen], 0);
    return wrongBits / meant.length / Math.log2(meant.length);
  });
  return Math.min(0.5, ...rates);
}

export function countBits(labels: Uint8Array): number {
  const words = new DataView(labels.buffer, labels.byteOffset, labels.length);
  let count = 0;
  for (let n = 0; n + 4 <= labels.length; n += 4) {
    const word = words.getInt32(n, true);
    const pairs = word - ((word >> 1) & 0x05050505);
    count += Math.imul((pairs & 0x03030303) + ((pairs >> 2) & 0x03030303), 0x01010101) >> 24;
  }
  for (let n = labels.length & ~3; n < labels.length; n++) count += BIT_COUNTS[labels[n]];
  return count;
}
