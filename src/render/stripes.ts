// What the main thread and its workers share: rings of samples, and the orders to fill stripes of them.
import type { Span } from '../emulator/crew.js';
import { BYTES_PER_SAMPLE, type SampleFormat } from '../kernels/formats.js';
import type { Change, Scenario } from '../scenario/schema.js';

export type Plane = keyof Span;
export type RingName = Plane | SampleFormat;

/** Consecutive samples that one worker makes. They lie `offset` samples into each ring. */
export interface Stripe {
  sample: number;
  count: number;
  offset: number;
  planes: Plane[];
  /** The integer formats to finish `iq` in. */
  encodings: { format: SampleFormat; scale: number }[];
}

/** What a worker starts with. */
export interface Brief {
  scenario: Scenario;
  rehearsalSamples: number;
}

/** After `scenario` the worker begins afresh, and so can go back. */
export type Order =
  | { scenario: Scenario }
  | { stripe: Stripe }
  | { change: Change }
  | { ring: RingName; memory: SharedArrayBuffer };

/** A stripe is made and encoded in parts that fit the processor's cache. */
export const PART_SAMPLES = 16_384;

/** For each encoding, how many samples it clipped in each part. */
export type Clipped = number[][];

/** A worker answers once when it has started, and then for each stripe. */
export type Answer = { clipped: Clipped } | { failure: string; isExpected: boolean };

export const ringBytesPerSample = (name: RingName): number =>
  BYTES_PER_SAMPLE[name as SampleFormat] ?? BYTES_PER_SAMPLE.cf32;

export class Rings extends Map<RingName, SharedArrayBuffer> {
  span(planes: Plane[], offset: number, count: number): Span {
    const span: Partial<Span> = {};
    for (const plane of planes) span[plane] = new Float32Array(this.get(plane)!, 8 * offset, 2 * count);
    return span as Span;
  }

  codes(format: SampleFormat, offset: number, count: number): Uint8Array {
    const size = BYTES_PER_SAMPLE[format];
    return new Uint8Array(this.get(format)!, size * offset, size * count);
  }
}
