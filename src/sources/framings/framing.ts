// What a kind of framing is. Each is one file, and one line in kinds.ts.
import type { z } from 'zod';
import type { SourceSettings } from '../../scenario/schema.js';
import type { BitSource } from '../bit-source.js';
import type { Content } from './content.js';
import type { FramingSettings } from './kinds.js';

/** The numbered frames of a run. Any of them can be made without those before it. */
export interface Framing {
  /** What some decoders write before each frame. It may be empty. */
  readonly marker: Uint8Array;
  readonly frameBytes: number;
  /** The marker, the frame and what follows it, such as parity, in SatDump's files. */
  readonly recordBytes: number;
  /** How much of a frame `numberAt` reads. */
  readonly headerBytes: number;
  /** Frame n's counter is n modulo this, on whichever virtual channel it goes. */
  readonly counterModulus: number;
  /** Frame n as a decoder gives it: with no marker or parity, and not randomised. */
  frame(index: number): Uint8Array;
  /** The number, nearest to `near`, of the frame whose header is at `offset`. Undefined if none of ours is. */
  numberAt(bytes: Uint8Array, offset: number, near: number): number | undefined;
  /** Channel bits from one frame to the next, on average. */
  readonly bitsPerFrame: number;
  /** The channel bits that a decoder needs for frame n. Frames that share a block code overlap. */
  onAir(index: number): { firstBit: number; endBit: number };
  readonly bits: BitSource;
}

export interface FramingKind<Code extends string = string, Fields extends z.ZodRawShape = z.ZodRawShape> {
  /** The value of `source.framing.code`. */
  code: Code;
  /** Its own keys under `source.framing`, and their defaults. */
  fields: Fields;
  defaults?: FramingSettings;
  /** The source types that can carry it. Absent, any can. */
  sourceTypes?: readonly string[];
  /** The content that sends a picture in it, unless the scenario names another. */
  imager?: string;
  /** A phrase for `check`. */
  describe(settings: FramingSettings): string;
  layout(settings: FramingSettings): FrameLayout;
}

export interface FrameLayout {
  /** The bytes that a payload fills in each frame. */
  dataBytes: number;
  /** The frame's own bits, which Eb/N0 counts, and the channel bits that it takes. */
  informationBits: number;
  bitsPerFrame: number;
  create(content: Content, source: SourceSettings): Framing;
}

/** The part of a framing that follows from frames of one length, back to back. */
export function backToBack(bitsPerFrame: number): Pick<Framing, 'bitsPerFrame' | 'onAir'> {
  return {
    bitsPerFrame,
    onAir: (index) => ({ firstBit: index * bitsPerFrame, endBit: (index + 1) * bitsPerFrame }),
  };
}

/** The frame nearest to `near` that has this counter. */
export function nearestFrame(counter: number, modulus: number, near: number): number {
  return counter + modulus * Math.max(0, Math.round((near - counter) / modulus));
}
