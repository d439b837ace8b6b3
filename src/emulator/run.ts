import { Channel } from './channel.js';
import type { InputFeed } from './input-feed.js';
import { Pacer } from './pacer.js';
import type { Plan } from './plan.js';
import type { Gate, Step, StepOptions } from './types.js';

/** A live input that keeps the run waiting this long was idle, and its silence is not made up for. */
const IDLE_INPUT_MS = 200;

/** What a run reads from its emulator. It may all change between blocks. */
export interface RunControls {
  readonly plan: Plan;
  readonly feed?: InputFeed;
  readonly gates: ReadonlySet<Gate>;
  readonly blockSize: number;
  readonly samplesPerS: number;
  readonly allocate?: (floatCount: number) => Float32Array;
  isPaused(): boolean;
  /** Whether the input must be measured before the next block. */
  awaitsMeasurement(): boolean;
  signalPower(): number;
}

const nextTurn = (resume: () => void): unknown => (globalThis.setImmediate ?? setTimeout)(resume);

/** One pass from the start to the end. It pulls: a block is computed only when it is due and has room to go. */
export class Run {
  /** The next sample to be computed. */
  sample: number;
  channel?: Channel;
  readonly pacer: Pacer;
  /** Set once there is no sample left. */
  isFinished = false;
  private isStopped = false;
  private wake?: () => void;
  private spare: Float32Array[] = [];

  constructor(private readonly controls: RunControls) {
    this.sample = controls.plan.startSample;
    this.pacer = new Pacer(controls.samplesPerS, controls.plan.reporter);
  }

  /** Makes a waiting run look at its controls again. */
  nudge(): void {
    this.wake?.();
  }

  stop(): void {
    this.isStopped = true;
    this.nudge();
  }

  /** `options.gains` is read for each block. */
  async *steps(options: StepOptions): AsyncGenerator<Step, void> {
    const { plan, feed, blockSize } = this.controls;
    const { index = 0, count: sharers = 1, stripeSamples = Number.MAX_SAFE_INTEGER } = options.share ?? {};
    this.sample += index * stripeSamples;
    while (!this.isStopped) {
      const stripeLeft = stripeSamples - ((this.sample - plan.startSample) % stripeSamples);
      const endSample = Math.min(plan.endSample, feed?.endSample ?? Infinity);
      const wanted = Math.min(blockSize, stripeLeft, endSample - this.sample);
      if (wanted <= 0) return void (this.isFinished = true);
      const count = feed?.available(this.sample, wanted) ?? wanted;
      const wait = this.holdUp(count);
      if (wait) {
        await wait;
        continue;
      }
      const step = this.compute(count, options);
      this.sample += count + (count === stripeLeft ? (sharers - 1) * stripeSamples : 0);
      yield step;
    }
  }

  /** Whatever must be waited for before the next block. */
  private holdUp(available: number): Promise<void> | undefined {
    const { controls, pacer } = this;
    if (controls.isPaused()) {
      pacer.restart();
      return this.until();
    }
    for (const gate of controls.gates) {
      const room = gate();
      if (!room) continue;
      pacer.restart();
      return this.until(room);
    }
    if (controls.awaitsMeasurement()) return this.untilInput(controls.feed!.measure());
    if (available === 0) return this.untilInput(controls.feed!.readMore());
    this.channel ??= new Channel(controls.plan, () => controls.signalPower(), controls.feed?.window);
    // A start far into busy weather is reached in steps, so that it can be stopped.
    if (!this.channel.approach(this.sample)) return new Promise(nextTurn);
    const waitMs = pacer.waitMs(this.sample);
    if (waitMs === undefined) return undefined;
    if (waitMs === 0) return new Promise(nextTurn);
    let timer: ReturnType<typeof setTimeout>;
    return this.until(new Promise((resolve) => (timer = setTimeout(resolve, waitMs)))).then(() =>
      clearTimeout(timer),
    );
  }

  private async untilInput(work: Promise<void>): Promise<void> {
    const startMs = performance.now();
    await this.until(work);
    if (this.controls.feed!.input.kind !== 'file' && performance.now() - startMs > IDLE_INPUT_MS)
      this.pacer.restart();
  }

  /** Resolves when `work` does, or at a nudge. Promise.race would leak one reaction for each wait. */
  private until(work?: Promise<unknown>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.wake = resolve;
      work?.then(() => resolve(), reject);
    });
  }

  private compute(count: number, options: StepOptions): Step {
    const { sample } = this;
    const iq = this.array(count, options);
    const gains = options.gains ? this.array(count, options) : undefined;
    const events = this.channel!.render(sample, iq, gains);
    return { iq: { sample, count, data: iq }, gains: gains && { sample, count, data: gains }, events };
  }

  private array(count: number, { reuse, gains }: StepOptions): Float32Array {
    if (!reuse) return this.controls.allocate?.(2 * count) ?? new Float32Array(2 * count);
    const { spare } = this;
    spare.push(
      spare.length < (gains ? 4 : 2) ? new Float32Array(2 * this.controls.blockSize) : spare.shift()!,
    );
    return spare.at(-1)!.subarray(0, 2 * count);
  }
}
