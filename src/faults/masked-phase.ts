// A phase with a mask's spectrum, over any number of decades. It is a sum of bands. Band k is keyed white noise at
// 1/4ᵏ of the sample rate, through a filter with the mask's shape there. Each band is brought up to the next one's
// rate and added to it. Every filter is finite, so any sample can be made alone.
import type { Pointer } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import { densityAt, type MaskPoint } from './phase-mask.js';
import type { StageContext } from './stage.js';

const RATIO_BITS = 2;
const RATIO = 2 ** RATIO_BITS;
const SHAPE_TAPS = 128;
const LIFT_TAPS = 16;
const DESIGN_POINTS = 512;
/** As fractions of a band's rate: between these it hands over to the faster band. */
const HANDOVER = { from: 0.1, to: 0.3 };

/** The share of the power at `fraction` of a band's rate that belongs to it and the slower bands. */
function slowShare(fraction: number): number {
  const progress = Math.max(0, Math.min(1, (fraction - HANDOVER.from) / (HANDOVER.to - HANDOVER.from)));
  return Math.cos((Math.PI / 2) * Math.sin((Math.PI / 2) * progress) ** 2) ** 2;
}

/** An even filter whose gain is `gainAt` a fraction of its rate. Only its outer halves are tapered. */
function filterWith(gainAt: (fraction: number) => number): Float32Array {
  const fractions = Array.from({ length: DESIGN_POINTS }, (_, index) => (index + 0.5) / DESIGN_POINTS / 2);
  const gains = fractions.map(gainAt);
  return Float32Array.from({ length: SHAPE_TAPS }, (_, tap) => {
    const lag = Math.abs(tap - SHAPE_TAPS / 2);
    const sum = gains.reduce(
      (total, gain, at) => total + gain * Math.cos(2 * Math.PI * fractions[at] * lag),
      0,
    );
    return (sum / DESIGN_POINTS) * Math.sin(Math.PI * Math.max(0.5, (2 * lag) / SHAPE_TAPS)) ** 2;
  });
}

/** Lagrange's polynomial, for each place between two slow values. It leaves no image of the strong, slow wander. */
function liftTable(): Float32Array {
  return Float32Array.from({ length: RATIO * LIFT_TAPS }, (_, entry) => {
    const [position, tap] = [LIFT_TAPS / 2 - 1 + Math.floor(entry / LIFT_TAPS) / RATIO, entry % LIFT_TAPS];
    let weight = 1;
    for (let other = 0; other < LIFT_TAPS; other++)
      if (other !== tap) weight *= (position - other) / (tap - other);
    return weight;
  });
}

/** Returns a function that writes the phase, in turns, to one plane. */
export function maskedPhase(
  { space, seed, sampleRate }: StageContext,
  points: MaskPoint[],
): (turns: Pointer, firstSample: number, count: number) => void {
  const stored = (values: Float32Array): Pointer => {
    const pointer = space.allocate(values.byteLength);
    space.write(pointer, values);
    return pointer;
  };
  const ratesHz = [sampleRate];
  while (HANDOVER.from * ratesHz.at(-1)! > points[0].offsetHz) ratesHz.push(ratesHz.at(-1)! / RATIO);
  const bands = ratesHz.map((rateHz, band) => {
    const shareAt = (fraction: number): number =>
      (band === 0 ? 1 : slowShare(fraction)) -
      (band === ratesHz.length - 1 ? 0 : slowShare(RATIO * fraction));
    // White noise of unit variance has the density 1/rate.
    const gainAt = (fraction: number): number =>
      Math.sqrt(densityAt(points, fraction * rateHz) * Math.max(0, shareAt(fraction)) * rateHz) /
      (2 * Math.PI);
    const noise = new RandomStream(space, streamKey(seed, `phase noise mask ${band}`));
    return { noise, filter: stored(filterWith(gainAt)) };
  });
  const lift = stored(liftTable());
  const [white, lifted, slow] = [space.buffer(), space.buffer(), space.buffer()];
  const step = 2 ** 32 / RATIO;

  const draw = (out: Pointer, first: number, count: number, band = 0): void => {
    const { kernels } = space;
    const hasSlower = band + 1 < bands.length;
    if (hasSlower) {
      const whole = Math.floor(first / RATIO);
      draw(slow, whole - LIFT_TAPS / 2 + 1, Math.ceil(count / RATIO) + LIFT_TAPS, band + 1);
      kernels.resample(
        lifted,
        count,
        slow,
        lift,
        LIFT_TAPS,
        RATIO_BITS,
        (first - whole * RATIO) * step,
        step,
      );
    }
    const { noise, filter } = bands[band];
    kernels.convolve(out, count, noise.normals(white, first, count + SHAPE_TAPS), filter, SHAPE_TAPS);
    if (hasSlower) kernels.addScaled(out, count, lifted, 1);
  };
  return draw;
}
