import { FadecastError } from '../errors.js';
import type { StateSettings } from '../scenario/schema.js';
import { formatTime } from '../scenario/units.js';
import { InputWindow } from '../sources/input-window.js';
import { SINC_TAPS } from '../sources/recorded.js';
import type { SampleInput } from '../sources/sample-input.js';
import { LevelMeter, MEASURED_SAMPLES } from './level-meter.js';
import { type Plan, startPastEnd } from './plan.js';

const READ_SAMPLES = 65_536;
/** The most of an input that delays may keep in memory: 128 MiB. */
export const MAX_HELD_SAMPLES = 2 ** 24;
/** This much is kept in any case, for taps that a live change adds. */
const MIN_TAP_REACH_SAMPLES = 16_384;
/** A live sender may be waiting for our output, so its measurement waits no longer than this. */
const MEASUREMENT_WAIT_MS = 1000;
const STILL_MEASURING = `measuring the first ${MEASURED_SAMPLES} samples of the input's signal; noise.signalPowerDb and outputScale skip that`;

/** Where the output ends: it is as long as the input and its tail, as the receiver's clock counts them. */
export function outputEnd({ scenario, clock }: Plan, inputSamples: number): number {
  return clock.sampleReaching(inputSamples + Math.round((scenario.source.tail ?? 0) * scenario.sampleRate));
}

/** Says so when the scenario ends before the input does. Infinity stands for an end that is not known. */
export function noteUnusedInput(
  { scenario, endSample, hasLength, reporter }: Plan,
  outputEndSample: number,
): void {
  if (hasLength || outputEndSample <= endSample) return;
  const end = `The scenario ends at ${formatTime(endSample / scenario.sampleRate)}`;
  const mend = 'To fade it all, remove or lengthen `duration`.';
  if (outputEndSample === Infinity) reporter.info(`${end}, and so will the input. ${mend}`);
  else
    reporter.warn(
      `${end}, before the input does at ${formatTime(outputEndSample / scenario.sampleRate)}. ${mend}`,
    );
}

const tapDelaysS = (state?: StateSettings): number[] => state?.taps?.map(({ delay = 0 }) => delay) ?? [];

let silence: Float32Array | undefined;

/** −0 does not count, since it must pass unchanged. */
function isAllZero(iq: Float32Array): boolean {
  const words = new Int32Array(iq.buffer, iq.byteOffset, iq.length);
  for (let at = 0; at < words.length; at++) if (words[at] !== 0) return false;
  return true;
}

/** Reads an input as far as the channel needs it, and no further. */
export class InputFeed {
  readonly window = new InputWindow();
  readonly meter: LevelMeter;
  /** One past the last output sample. Infinity until it is known. */
  endSample = Infinity;
  private readonly loops: boolean;
  private readonly tapReachSamples: number;
  private inputEnd = Infinity;
  /** How far past an instant the channel reads. */
  private lookAheadSamples = 0;
  private reading?: Promise<void>;
  private measuring?: Promise<void>;

  constructor(
    private readonly plan: Plan,
    readonly input: SampleInput,
  ) {
    const { scenario, clock, reporter } = plan;
    const { lengthSamples, kind } = input;
    this.meter = new LevelMeter(reporter, kind === 'live');
    this.loops = Boolean(scenario.source.loop && lengthSamples);
    if (scenario.source.loop && kind !== 'file') {
      throw new FadecastError(
        'BAD_USAGE',
        'A pipe cannot be read again. Save it to a file, or remove source.loop.',
      );
    }
    if (lengthSamples !== undefined && !this.loops) this.endInput(lengthSamples);
    if (!this.loops) noteUnusedInput(plan, this.endSample);

    const states = [...Object.values(scenario.states), ...scenario.changes.map(({ settings }) => settings)];
    const delaysS = [...new Set([0, ...states.flatMap(tapDelaysS)])];
    const reachS = delaysS.reduce((most, delayS) => Math.max(most, delayS));
    this.tapReachSamples = Math.max(MIN_TAP_REACH_SAMPLES, Math.ceil(reachS * scenario.sampleRate));
    // A file can be read late. A pipe must be read on, to learn whether it has ended.
    if (this.tapReachSamples + (kind === 'file' ? 0 : clock.delaySamples(0)) > MAX_HELD_SAMPLES) {
      const most = `${MAX_HELD_SAMPLES} samples (${formatTime(MAX_HELD_SAMPLES / scenario.sampleRate)})`;
      throw new FadecastError(
        'BAD_SCENARIO',
        `Delays may hold back at most ${most} of an input. Shorten them.`,
      );
    }
    this.allowDelays(delaysS);
  }

  /** Prepares for a state that a live change brings, or refuses it. */
  allowState(state: StateSettings): void {
    const delaysS = tapDelaysS(state);
    const reachS = this.tapReachSamples / this.plan.scenario.sampleRate;
    if (delaysS.some((delayS) => delayS > reachS)) {
      const mend = 'Use shorter taps, or start with a scenario that has one as long.';
      throw new FadecastError(
        'BAD_SCENARIO',
        `This run keeps only ${formatTime(reachS)} of its input. ${mend}`,
      );
    }
    this.allowDelays(delaysS);
  }

  /** How many of `wanted` samples from `sample` on can be made from what has been read. */
  available(sample: number, wanted: number): number {
    const count = Math.max(0, Math.min(wanted, this.endSample - sample));
    const { clock } = this.plan;
    const first = Math.floor(sample - clock.slipAt(sample) - clock.delaySamples(0));
    this.moveWindow(Math.max(0, first - this.tapReachSamples - SINC_TAPS));
    if (this.window.endSample >= this.inputEnd) return count;
    // One sample of margin covers the rounding of a slipping clock.
    const held = this.window.endSample - (clock.slips ? 1 : 0);
    const readable = held + Math.floor(clock.delaySamples(0)) - this.lookAheadSamples;
    const isFile = this.input.kind === 'file';
    const reach = clock.sampleReaching(isFile ? readable : Math.min(readable, held)) - sample;
    return isFile && reach < count ? 0 : Math.max(0, Math.min(count, reach));
  }

  /** Reads the next piece. Callers share one read. */
  readMore(): Promise<void> {
    // A read that fails stays here, so that whoever asks next hears of it.
    return (this.reading ??= this.read().then(() => (this.reading = undefined)));
  }

  /** Whether a live input has sent nothing but zeros so far. They are passed on, since its sender may be waiting. */
  get isSilent(): boolean {
    return this.meter.beganSilent && !this.meter.hasSignal;
  }

  /** Resolves once `meter` has its result, or a live input has sent its first piece. */
  measure(): Promise<void> {
    if (this.input.kind === 'live' && this.meter.endSample === 0 && this.inputEnd === Infinity)
      return this.readMore();
    return (this.measuring ??= this.fillMeter().then(() => void this.meter.finish()));
  }

  /** For a second run. */
  rewind(): void {
    if (this.input.kind !== 'file') {
      const mend = 'Subscribe to all of the observables together, before the run starts.';
      throw new FadecastError(
        'INPUT_CONSUMED',
        `This input has been read, and cannot be read again. ${mend}`,
      );
    }
    this.window.reset();
  }

  private allowDelays(delaysS: number[]): void {
    const { clock } = this.plan;
    const interpolates =
      clock.slips || delaysS.some((delayS) => !Number.isInteger(clock.delaySamples(delayS)));
    if (interpolates) this.lookAheadSamples = SINC_TAPS / 2 + 1;
  }

  private moveWindow(start: number): void {
    if (this.reading) return;
    // A pipe is read through to the start, so that its length and its level are those of a file.
    this.window.dropBefore(this.input.kind === 'file' ? start : Math.min(start, this.window.endSample));
  }

  private endInput(inputSamples: number): void {
    const { plan } = this;
    this.inputEnd = inputSamples;
    this.endSample = outputEnd(plan, inputSamples);
    if (plan.startSample > 0 && plan.startSample >= this.endSample) {
      const length = `${formatTime(inputSamples / plan.scenario.sampleRate)} (${inputSamples} samples)`;
      throw startPastEnd(plan, `the input, which is ${length} long. Start earlier.`);
    }
  }

  private async read(): Promise<void> {
    const { window, input } = this;
    const first = this.loops ? window.endSample % input.lengthSamples! : window.endSample;
    const iq = await input.read(first, READ_SAMPLES);
    if (iq.length === 0) return this.endInput(window.endSample);
    if (input.kind === 'file') return window.append(iq);
    const { meter } = this;
    meter.add(iq);
    // While a pipe is searched for its signal, its silence takes no memory.
    const isSilence = this.measuring && !meter.hasSignal && !meter.result && isAllZero(iq);
    window.append(isSilence ? (silence ??= new Float32Array(2 * READ_SAMPLES)).subarray(0, iq.length) : iq);
  }

  private async fillMeter(): Promise<void> {
    const { meter, input, window } = this;
    if (input.kind === 'file') {
      // Through `reading`, since an input takes one read at a time.
      while (this.reading) await this.reading;
      return (this.reading = this.scanFile().then(() => (this.reading = undefined)));
    }
    const isDone = (): boolean => meter.isFull || window.endSample >= this.inputEnd;
    if (meter.endSample === 0 && !isDone()) await this.readMore();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeUp = new Promise<void>((resolve) => {
      timer = setTimeout(
        input.kind === 'live' ? resolve : () => this.plan.reporter.info(STILL_MEASURING),
        MEASUREMENT_WAIT_MS,
      );
    });
    const filling = (async () => {
      while (!isDone()) await this.readMore();
    })();
    await Promise.race([filling, timeUp]).finally(() => clearTimeout(timer));
  }

  private async scanFile(): Promise<void> {
    const { meter, input } = this;
    while (!meter.isFull) {
      const iq = await input.read(meter.endSample, READ_SAMPLES);
      if (iq.length === 0) return;
      meter.add(iq);
    }
  }
}
