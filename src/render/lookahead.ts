// Keeps a pool's workers a few stripes ahead of the run, and hands their samples over in order.
import type { Span } from '../emulator/crew.js';
import { type Encoded, offerEncodings, type SampleFormat } from '../kernels/formats.js';
import type { Job, Pool } from './pool.js';
import { PART_SAMPLES, type Plane } from './stripes.js';

/** Each worker has stripes waiting while it makes one. */
export const STRIPES_PER_THREAD = 3;
/** Two steps are still in use, and the end of a ring may be too short for a stripe. */
export const SPARE_STRIPES = 3;
/** A format is no longer finished once this many stripes have been ordered with nobody asking for it. */
const FORGET_STRIPES = 64;

export interface Wants {
  gains?: boolean;
  signal?: boolean;
}

interface Placed {
  job: Job;
  /** The job's `offset`, and the whole turns of the ring. */
  position: number;
  /** One past its last sample that is still right. */
  end: number;
}

export class Lookahead {
  /** The first sample that no worker has been asked for. */
  nextSample = 0;
  private readonly queue: Placed[] = [];
  private nextPosition = 0;
  /** Where the last two steps lie. Infinity is a step that the run made itself. */
  private held = [Infinity, Infinity];
  private taken?: Job;
  private readonly asked = new Map<SampleFormat, { scale: number; stripesLeft: number }>();

  constructor(
    private readonly pool: Pool,
    private readonly mostStripes: number,
    /** How many samples a stripe that begins at `sample` should have: none, past the end. */
    private readonly stripeSamples: (sample: number) => number,
  ) {}

  /** As `Crew.ready`. */
  ready(sample: number, wants: Wants): Promise<void> | number {
    const { queue } = this;
    const planes: Plane[] = ['iq', ...(['gains', 'signal'] as const).filter((plane) => wants[plane])];
    // A stripe that the run has passed keeps its room until its worker has left it.
    while (queue[0]?.job.clipped && queue[0].end <= sample) queue.shift();
    this.nextSample = Math.max(this.nextSample, sample);
    while (queue.length < this.mostStripes && this.orderNext(planes));
    const placed = this.placedAt(sample);
    if (!placed || !planes.every((plane) => placed.job.planes.includes(plane))) return 0;
    return placed.job.clipped ? placed.end - sample : this.pool.news();
  }

  /** Gives up what has been ordered from `sample` on. */
  rewind(sample: number): void {
    for (const placed of this.queue) placed.end = Math.min(placed.end, sample);
    this.nextSample = sample;
  }

  take(sample: number, count: number): Span {
    const { job, position } = this.placedAt(sample)!;
    this.taken = job;
    this.noteStep(position);
    return this.pool.rings.span(job.planes, job.offset + sample - job.sample, count);
  }

  noteStep(position = Infinity): void {
    this.held = [this.held[1], position];
  }

  private placedAt(sample: number): Placed | undefined {
    return this.queue.find(({ job, end }) => job.sample <= sample && sample < end);
  }

  /** Returns whether there was a stripe left, and room for it. */
  private orderNext(planes: Plane[]): boolean {
    const { pool, nextSample: sample, asked } = this;
    const count = this.stripeSamples(sample);
    const leftSamples = pool.ringSamples - (this.nextPosition % pool.ringSamples);
    const position = this.nextPosition + (count > leftSamples ? leftSamples : 0);
    const oldest = Math.min(...this.held, this.queue[0]?.position ?? Infinity);
    if (count <= 0 || position + count - oldest > pool.ringSamples) return false;
    for (const [format, demand] of asked) if (--demand.stripesLeft < 0) asked.delete(format);
    const encodings = [...asked].map(([format, { scale }]) => ({ format, scale }));
    const job = pool.order({ sample, count, offset: position % pool.ringSamples, planes, encodings });
    if (position === 0) offerEncodings(pool.rings.get('iq')!, this.encoded);
    this.queue.push({ job, position, end: sample + count });
    this.nextSample += count;
    this.nextPosition = position + count;
    return true;
  }

  /** The bytes of part of the last step, if its worker made them. Asking for a format makes later stripes have it. */
  private readonly encoded = (iq: Float32Array, format: SampleFormat, scale: number): Encoded | undefined => {
    this.asked.set(format, { scale, stripesLeft: FORGET_STRIPES });
    const [job, offset, count] = [this.taken!, iq.byteOffset / 8, iq.length / 2];
    if (offset < job.offset || offset + count > job.offset + job.count) return undefined;
    const index = job.encodings.findIndex((made) => made.format === format && made.scale === scale);
    if (index < 0) return undefined;
    const [from, to] = [offset - job.offset, offset - job.offset + count];
    let clipped = 0;
    for (let part = Math.floor(from / PART_SAMPLES); part * PART_SAMPLES < to; part++) {
      const inPart = job.clipped![index][part];
      const isWhole = part * PART_SAMPLES >= from && Math.min((part + 1) * PART_SAMPLES, job.count) <= to;
      // Which of a part's samples were clipped is not known.
      if (inPart > 0 && !isWhole) return undefined;
      clipped += inPart;
    }
    return { bytes: this.pool.rings.codes(format, offset, count), clipped };
  };
}
