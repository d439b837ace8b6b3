// The channel as RxJS operators: on one path, signal$.pipe(applyGains(gains$), addNoise(noise$)) is iq$.
import { defer, isObservable, map, type MonoTypeOperatorFunction, Observable } from 'rxjs';
import { FadecastError } from '../errors.js';
import { CHUNK_SAMPLES, type Pointer, Workspace } from '../kernels/workspace.js';
import { drawSeed, type Seed } from '../random/keys.js';
import { decibels, parseAt, section } from '../scenario/fields.js';
import { fromDb } from '../scenario/units.js';
import { noiseStream } from './stages.js';
import type { Block } from './types.js';

/** How far one of an operator's two streams may run ahead of the other: 64 MiB. */
export const MAX_QUEUED_SAMPLES = 2 ** 23;

/** Steady white noise. With a scenario's `seed`, it is the noise that the emulator adds. */
export type NoiseOptions = { seed?: Seed } & (
  | { snrDb: number; /** The power that the SNR refers to; 0 dB if absent. */ signalPowerDb?: number }
  | { powerDb: number }
);

const levelSchema = section({
  snrDb: decibels().optional(),
  signalPowerDb: decibels(-400, 400).optional(),
  powerDb: decibels().optional(),
});

function checkBlock(block: Block, name: string): void {
  if (
    block?.data instanceof Float32Array &&
    block.data.length === 2 * block.count &&
    Number.isInteger(block.sample)
  )
    return;
  const mend = 'Emit { sample, count, data }, where data is a Float32Array of 2·count values.';
  throw new FadecastError('BAD_USAGE', `${name} was given something that is not a block. ${mend}`);
}

/** Passes blocks through the kernels, a chunk at a time. */
class Bench {
  readonly space = new Workspace();
  readonly other = this.space.buffer();
  private readonly own = this.space.buffer();
  private readonly pairs = this.space.buffer();

  load(out: Pointer, iq: Float32Array): Pointer {
    this.space.write(this.pairs, iq);
    this.space.kernels.deinterleave(out, iq.length / 2, this.pairs);
    return out;
  }

  /** A new block, from `change` on each chunk of this one. */
  changed(block: Block, change: (at: Pointer, offset: number, count: number) => void): Block {
    const { space, own, pairs } = this;
    const data = new Float32Array(2 * block.count);
    for (let offset = 0; offset < block.count; offset += CHUNK_SAMPLES) {
      const count = Math.min(CHUNK_SAMPLES, block.count - offset);
      change(this.load(own, block.data.subarray(2 * offset, 2 * (offset + count))), offset, count);
      space.kernels.interleave(pairs, count, own);
      data.set(space.view(pairs, 2 * count), 2 * offset);
    }
    return { sample: block.sample, count: block.count, data };
  }
}

/** Blocks that wait for their partners. */
class Queue {
  readonly blocks: Block[] = [];
  isComplete = false;
  private samples = 0;

  constructor(private readonly name: string) {}

  get endSample(): number {
    const last = this.blocks.at(-1);
    return last ? last.sample + last.count : -Infinity;
  }

  push(block: Block): void {
    checkBlock(block, this.name);
    if (this.samples > MAX_QUEUED_SAMPLES) {
      const cause = `One of the streams of ${this.name} is over ${MAX_QUEUED_SAMPLES} samples ahead of the other`;
      throw new FadecastError('QUEUE_OVERRUN', `${cause}. Take both from one emulator, or give it a pace.`);
    }
    this.blocks.push(block);
    this.samples += block.count;
  }

  dropFirst(): void {
    this.samples -= this.blocks.shift()!.count;
  }

  /** The values of the same samples as `wanted`. Earlier ones are let go. */
  valuesFor({ sample, count }: Block): Float32Array {
    const { blocks } = this;
    const values = new Float32Array(2 * count);
    for (let next = sample; next < sample + count;) {
      const [first] = blocks;
      if (!first || first.sample > next) {
        const mend = 'Take both streams from one run, and keep the blocks in order.';
        throw new FadecastError('BAD_USAGE', `${this.name} has no value for sample ${next}. ${mend}`);
      }
      const part = first.data.subarray(2 * (next - first.sample), 2 * (sample + count - first.sample));
      values.set(part, 2 * (next - sample));
      next += part.length / 2;
      if (next >= first.sample + first.count) this.dropFirst();
    }
    return values;
  }
}

/** Combines each block with the same samples of `other$`. The two may be cut into blocks differently. */
function combineWith(
  name: string,
  other$: Observable<Block>,
  combine: (space: Workspace, at: Pointer, count: number, other: Pointer) => void,
): MonoTypeOperatorFunction<Block> {
  return (own$) =>
    new Observable((subscriber) => {
      const [bench, own, other] = [new Bench(), new Queue(name), new Queue(name)];
      const flush = (): void => {
        for (let [block] = own.blocks; block; [block] = own.blocks) {
          if (other.endSample < block.sample + block.count && !other.isComplete) return;
          const values = other.valuesFor(block);
          own.dropFirst();
          subscriber.next(
            bench.changed(block, (at, offset, count) => {
              const part = values.subarray(2 * offset, 2 * (offset + count));
              combine(bench.space, at, count, bench.load(bench.other, part));
            }),
          );
        }
        if (own.isComplete) subscriber.complete();
      };
      const flushAfter = (take: () => unknown): void => {
        try {
          take();
          flush();
        } catch (error) {
          subscriber.error(error);
        }
      };
      const follow = (blocks$: Observable<Block>, queue: Queue): void =>
        subscriber.add(
          blocks$.subscribe({
            next: (block) => flushAfter(() => queue.push(block)),
            error: (error: unknown) => subscriber.error(error),
            complete: () => flushAfter(() => (queue.isComplete = true)),
          }),
        );
      follow(other$, other);
      if (!subscriber.closed) follow(own$, own);
    });
}

/** Multiplies each sample by the gain with the same index. */
export function applyGains(gains$: Observable<Block>): MonoTypeOperatorFunction<Block> {
  if (!isObservable(gains$)) {
    throw new FadecastError(
      'BAD_USAGE',
      'applyGains needs an observable of blocks. Give it an emulator’s gains$.',
    );
  }
  return combineWith('applyGains', gains$, ({ kernels }, at, count, gains) =>
    kernels.multiply(at, count, gains, at),
  );
}

/** Adds an emulator's `noise$`, which follows its scenario and its live changes, or else steady noise. */
export function addNoise(noise: Observable<Block> | NoiseOptions): MonoTypeOperatorFunction<Block> {
  if (isObservable(noise)) {
    return combineWith('addNoise', noise as Observable<Block>, ({ kernels }, at, count, values) =>
      kernels.addScaled(at, count, values, 1),
    );
  }
  const { seed = drawSeed(), ...level } = (noise ?? {}) as NoiseOptions;
  const { snrDb, signalPowerDb = 0, powerDb } = parseAt(levelSchema, level, ['addNoise']);
  if ((snrDb === undefined) === (powerDb === undefined)) {
    throw new FadecastError(
      'BAD_USAGE',
      'addNoise needs a level. Give it noise$, or one of snrDb and powerDb.',
    );
  }
  const sigma = Math.sqrt(fromDb(powerDb ?? signalPowerDb - snrDb!) / 2);
  return (blocks$) =>
    defer(() => {
      const bench = new Bench();
      const stream = noiseStream(bench.space, seed);
      return blocks$.pipe(
        map((block) => {
          checkBlock(block, 'addNoise');
          return bench.changed(block, (at, offset, count) =>
            bench.space.kernels.addScaled(
              at,
              count,
              stream.normals(bench.other, block.sample + offset, count),
              sigma,
            ),
          );
        }),
      );
    });
}
