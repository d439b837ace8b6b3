// What a kind of framing is. Each is one file, and one line in index.ts.
import type { z } from 'zod';
import type { BitSource } from '../bit-source.js';
import type { SourceRun } from '../source.js';
import type { FramingSettings } from './index.js';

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
  /** A phrase for `check`. */
  describe(settings: FramingSettings): string;
  /** The share of the channel bits that are the frames' own, for Eb/N0. */
  informationShare(settings: FramingSettings): number;
  create(settings: FramingSettings, run: SourceRun): Framing;
}
