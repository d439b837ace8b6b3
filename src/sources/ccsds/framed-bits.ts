// frame → Reed–Solomon → randomiser → sync marker → NRZ-M (optional) → convolutional code.
// The last two run on across frames, as on a real link, yet any frame can be made alone.
import type { BitSource } from '../bit-source.js';
import { caduBytes, caduOf } from './cadu.js';
import { numberedFrames, type Frames, type PayloadOptions } from './frames.js';
import { applyNrzm, convolve, parityOf } from './line-code.js';

export interface Framing {
  nrzm?: boolean;
  invertC2?: boolean;
  interleave?: number;
}

/** Channel bits in one frame. */
export function codedFrameBits(interleave = 4): number {
  return 16 * caduBytes(interleave);
}

/**
 * The NRZ-M level before frame `index`: the parity of all earlier CADUs. A CADU is linear in its frame but
 * for a constant (marker and randomiser), which an even number of CADUs cancels.
 */
function levelBefore(frames: Frames, index: number): number {
  if (index === 0) return 0;
  const constant = index % 2 === 0 ? parityOf(caduOf(new Uint8Array(frames.frameBytes))) : 0;
  return parityOf(caduOf(frames.xorBefore(index))) ^ constant;
}

/** Group N holds the coded bits of frame N. The encoder and the NRZ-M level start from zero at frame 0. */
export function framedBits(framing: Framing, options: PayloadOptions): BitSource {
  const frames = numberedFrames(framing.interleave, options);
  /** The byte that entered the encoder last before a frame. A reader may step back a frame or two. */
  const carries = new Map<number, number>();

  const lineBytes = (index: number, level: number): Uint8Array => {
    const bytes = caduOf(frames.frame(index));
    if (framing.nrzm) applyNrzm(bytes, level);
    return bytes;
  };
  const carryInto = (index: number): number => {
    if (index === 0) return 0;
    return lineBytes(index - 1, framing.nrzm ? levelBefore(frames, index - 1) : 0).at(-1)!;
  };

  return {
    groupBytes: codedFrameBits(framing.interleave) / 8,
    group(index) {
      const carry = carries.get(index) ?? carryInto(index);
      const bytes = lineBytes(index, carry & 1);
      if (carries.size >= 64) carries.clear();
      carries.set(index, carry).set(index + 1, bytes.at(-1)!);
      return convolve(bytes, carry, framing.invertC2 ?? false);
    },
  };
}
