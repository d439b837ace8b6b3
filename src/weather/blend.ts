// How much of each kind of weather is in the channel. Shares are of power, and add up to 1.
import type { Curve } from '../kernels/curve.js';
import { LIMITS } from '../scenario/limits.js';
import type { Cue, Variant } from './course.js';

/** A ramp from the shares that its cue found, to the cue's variant alone. */
export interface Blend extends Cue {
  readonly from: ReadonlyMap<Variant, number>;
}

/** 120 dB down, a share no longer shows in float32. */
const MIN_SHARE = 1e-12;
const CELLS_PER_RAMP = 32;

export type Ramp = Pick<Cue, 'sample' | 'rampSamples'>;

export const rampEnd = (ramp: Ramp): number => ramp.sample + ramp.rampSamples;

/** How far a ramp has gone, from 0 to 1: sin², so that the square roots of both shares are smooth. */
export function rampProgress(ramp: Ramp, sample: number): number {
  if (sample >= rampEnd(ramp)) return 1;
  const sine = Math.sin(((Math.PI / 2) * (sample - ramp.sample)) / ramp.rampSamples);
  return sine * sine;
}

/** A curve that holds for the length of a ramp. It does not know of later cues, so they change none of it. */
export function rampCurve(ramp: Ramp, at: Curve['at']): Curve {
  return { at, cellSamples: ramp.rampSamples / CELLS_PER_RAMP, from: ramp.sample, to: rampEnd(ramp) };
}

export function steadyBlend(variant: Variant): Blend {
  return { sample: 0, rampSamples: 0, variant, from: new Map() };
}

export function variantsOf(blend: Blend): Variant[] {
  return [...new Set([...blend.from.keys(), blend.variant])];
}

/** A variant's share as a function of the sample, during the ramp. */
export function shareOf(blend: Blend, variant: Variant): (sample: number) => number {
  const before = blend.from.get(variant) ?? 0;
  const after = variant === blend.variant ? 1 : 0;
  return (sample) => before + (after - before) * rampProgress(blend, sample);
}

const WHOLE_SHARES = new WeakMap<Variant, Blend['from']>();

function sharesAt(blend: Blend, sample: number): Blend['from'] {
  const { variant, from } = blend;
  if (sample >= rampEnd(blend)) {
    if (!WHOLE_SHARES.has(variant)) WHOLE_SHARES.set(variant, new Map([[variant, 1]]));
    return WHOLE_SHARES.get(variant)!;
  }
  const progress = rampProgress(blend, sample);
  const shares = new Map<Variant, number>();
  for (const [other, before] of from) {
    const share = before + ((other === variant ? 1 : 0) - before) * progress;
    if (share > MIN_SHARE) shares.set(other, share);
  }
  if (!from.has(variant) && progress > MIN_SHARE) shares.set(variant, progress);
  // Only live changes of parameters can pile up past this. The faintest goes.
  return shares.size > LIMITS.states
    ? new Map([...shares].sort(([, a], [, b]) => b - a).slice(0, -1))
    : shares;
}

/** A cue that comes during a ramp starts from the shares of that moment, so h has no step. */
export function blendTowards(blend: Blend, { sample, rampSamples, variant }: Cue): Blend {
  return { sample, rampSamples, variant, from: sharesAt(blend, sample) };
}
