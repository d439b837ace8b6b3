import { Worker } from 'node:worker_threads';
import { messageOf } from '../errors.js';
import {
  type Answer,
  type Brief,
  type Clipped,
  type Order,
  ringBytesPerSample,
  Rings,
  type Stripe,
} from './stripes.js';
import { holdYoungGeneration } from './young-generation.js';

/** A stripe that has been ordered. It is ready once it has `clipped`. */
export interface Job extends Stripe {
  clipped?: Clipped;
}

/** V8 lets garbage grow with these limits, and its usual ones would add tens of MB to each thread. */
const HEAP = { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 256 };

/** Worker threads that each hold a copy of one scenario, and fill stripes of the rings. */
export class Pool {
  readonly rings = new Rings();
  /** Set when a worker has failed. `isExpected` marks a fault of the input, which any thread would meet. */
  failure?: { failure: string; isExpected: boolean };
  private readonly hands: { worker: Worker; jobs: Job[]; hasStarted: boolean }[];
  private wake?: () => void;

  constructor(
    brief: Brief,
    threads: number,
    readonly ringSamples: number,
  ) {
    this.hands = Array.from({ length: threads }, () => {
      const worker = new Worker(new URL('./worker.js', import.meta.url), {
        workerData: brief,
        resourceLimits: HEAP,
      });
      const hand = { worker, jobs: [] as Job[], hasStarted: false };
      const hear = (answer: Answer): void => {
        if ('failure' in answer) this.failure ??= answer;
        else if (hand.hasStarted) hand.jobs.shift()!.clipped = answer.clipped;
        else {
          hand.hasStarted = true;
          holdYoungGeneration();
        }
        this.wake?.();
      };
      worker
        .on('message', hear)
        .on('error', (error) => hear({ failure: messageOf(error), isExpected: false }));
      return hand;
    });
  }

  get hasStarted(): boolean {
    return this.hands.every(({ hasStarted }) => hasStarted);
  }

  /** Resolves at the next answer of any worker. */
  news(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** Gives the stripe to the worker with the fewest. Stripes only move forwards, until a new scenario. */
  order(stripe: Stripe): Job {
    for (const ring of [...stripe.planes, ...stripe.encodings.map(({ format }) => format)]) {
      if (this.rings.has(ring)) continue;
      const memory = new SharedArrayBuffer(this.ringSamples * ringBytesPerSample(ring));
      this.rings.set(ring, memory);
      this.tellAll({ ring, memory });
    }
    const hand = this.hands.reduce((best, other) => (other.jobs.length < best.jobs.length ? other : best));
    hand.worker.postMessage({ stripe } satisfies Order);
    hand.jobs.push(stripe);
    return stripe;
  }

  tellAll(order: Order): void {
    for (const { worker } of this.hands) worker.postMessage(order);
  }

  close(): void {
    for (const { worker } of this.hands) void worker.terminate();
  }
}
