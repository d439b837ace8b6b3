import type { Channel } from './channel.js';
import type { Crew, Span } from './crew.js';
import type { InputFeed } from './input-feed.js';
import type { Levels } from './levels.js';
import { Pacer } from './pacer.js';
import type { Plan } from './plan.js';
import { EXTRA_PLANES, type Making, Stepper } from './stepper.js';
import type { Gate, Step, StepOptions } from './types.js';

/** A live input that keeps the run waiting this long was idle, and its silence is not made up for. */
const IDLE_INPUT_MS = 200;

/** What a run reads from its emulator. It may all change between blocks. */
export interface RunControls {
  readonly plan: Plan;
  readonly feed?: InputFeed;
  readonly levels: Levels;
  readonly gates: ReadonlySet<Gate>;
  readonly blockSize: number;
  readonly samplesPerS: number;
  readonly allocate?: (floatCount: number) => Float32Array;
  isPaused(): boolean;
  /** Where the run ends. It is exact if that is no later than `upToSample`. */
  endSample(upToSample: number): number;
  hireCrew(): Crew | undefined;
}

const nextTurn = (resume: () => void): unknown => (globalThis.setImmediate ?? setTimeout)(resume);

/** One pass from the start to the end. It pulls: a block is computed only when it is due and has room to go. */
export class Run {
  /** The next sample to be computed. */
  sample: number;
  crew?: Crew;
  readonly pacer: Pacer;
  /** Set once there is no sample left. */
  isFinished = false;
  private stepper?: Stepper;
  private isStopped = false;
  private wake?: () => void;
  private spare: Float32Array[] = [];

  constructor(private readonly controls: RunControls) {
    this.sample = controls.plan.startSample;
    this.pacer = new Pacer(controls.samplesPerS, controls.plan.reporter);
  }

  get channel(): Channel | undefined {
    return this.stepper?.channel;
  }

  /** Makes a waiting run look at its controls again. */
  nudge(): void {
    this.wake?.();
  }

  /** Call it when a live change is added. */
  changedAt(sample: number): void {
    this.stepper?.forecaster.changedAt(sample);
  }

  stop(): void {
    this.isStopped = true;
    this.nudge();
  }

  /** `wanted` is asked before each block. */
  async *steps(wanted: () => StepOptions): AsyncGenerator<Step, void> {
    const { feed, blockSize } = this.controls;
    if (!this.isStopped) this.crew = this.controls.hireCrew();
    try {
      while (!this.isStopped) {
        const { sample, crew } = this;
        const wants = wanted();
        const endSample = this.controls.endSample(sample + blockSize);
        const making: Making = { wants, endSample, array: (count) => this.array(count, wants) };
        const most = Math.min(blockSize, endSample - sample);
        if (most <= 0) {
          this.isFinished = true;
          const last = this.stepper?.finish(sample, making);
          if (last) yield last;
          return;
        }
        const ready = this.untilAllowed() ?? this.madeByCrew(wants);
        if (typeof ready !== 'number') {
          await ready;
          continue;
        }
        const available = ready > 0 ? Math.min(most, ready) : (feed?.available(sample, most) ?? most);
        const wait = available === 0 ? this.untilInput(feed!.readMore()) : this.untilDue();
        if (wait) {
          await wait;
          continue;
        }
        if (ready > 0) making.take = (first, count) => crew!.take(first, count);
        const startMs = performance.now();
        const { count, step } = this.stepper!.advance(sample, available, making);
        if (step && ready === 0) crew?.noteOwnWork(count, performance.now() - startMs);
        this.sample += count;
        if (step) yield step;
      }
    } finally {
      this.crew?.close();
    }
  }

  /** For a thread: fills `span` from `firstSample` on, at once and with nothing dropped. Calls only move forwards. */
  async make(firstSample: number, span: Span): Promise<void> {
    const { feed, levels } = this.controls;
    const count = span.iq.length / 2;
    if (levels.awaitsMeasurement()) await feed!.measure();
    while (feed?.available(firstSample, count) === 0 && firstSample < feed.endSample) await feed.readMore();
    const stepper = this.started();
    while (!stepper.channel.conditions.approach(firstSample));
    stepper.channel.render(firstSample, span, stepper.forecaster.faultCues(firstSample, firstSample + count));
    this.sample = firstSample + count;
  }

  private started(): Stepper {
    const { plan, levels, feed } = this.controls;
    return (this.stepper ??= new Stepper(plan, levels, feed?.window));
  }

  /** Waits for the end of a pause, for room in every output, and for the input's level. */
  private untilAllowed(): Promise<void> | undefined {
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
    return controls.levels.awaitsMeasurement() ? this.untilInput(controls.feed!.measure()) : undefined;
  }

  /** How many samples the threads have ready, or a wait for them. */
  private madeByCrew(wants: StepOptions): Promise<void> | number {
    const ready = wants.noise || wants.knownGains ? 0 : (this.crew?.ready(this.sample, wants) ?? 0);
    return typeof ready === 'number' ? ready : this.until(ready);
  }

  private untilDue(): Promise<void> | undefined {
    // A start far into busy weather is reached in steps, so that it can be stopped.
    if (!this.started().channel.conditions.approach(this.sample)) return new Promise(nextTurn);
    const waitMs = this.pacer.waitMs(this.sample);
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

  private array(count: number, wants: StepOptions): Float32Array {
    if (!wants.reuse) return this.controls.allocate?.(2 * count) ?? new Float32Array(2 * count);
    const { spare } = this;
    const held = 2 * (1 + EXTRA_PLANES.filter((name) => wants[name]).length);
    spare.push(spare.length < held ? new Float32Array(2 * this.controls.blockSize) : spare.shift()!);
    return spare.at(-1)!.subarray(0, 2 * count);
  }
}
