import type { Block, Emulator } from '../emulator/types.js';
import { paceFactor } from '../emulator/pacer.js';
import { FRAMES_PER_S, READINGS_PER_S } from './messages.js';

/** A burst beyond this goes unread, so a frame's cost and size are bounded. */
const MAX_READINGS = Math.ceil((5 * READINGS_PER_S) / FRAMES_PER_S);
/** At pace `max`, until it has been measured. */
const FIRST_GUESS_SAMPLES_PER_S = 1e8;
const MEASURE_MS = 500;

export interface GainPoint {
  sample: number;
  /** |h|. */
  gain: number;
}

/** The nearest of 1, 2 and 5 times a power of ten. */
function roundSpeed(speed: number): number {
  const third = Math.round(3 * Math.log10(speed));
  const exponent = Math.floor(third / 3);
  return Number(`${[1, 2, 5][third - 3 * exponent]}e${exponent}`);
}

/** Reads h at evenly spaced samples, at one rate in wall time whatever the stream's own rate. */
export class GainSampler {
  /** Seconds of the stream in a second of wall time. */
  speed: number;
  readonly #isPaced: boolean;
  #points: GainPoint[] = [];
  #nextSample = 0;
  #measured = { samples: 0, ms: 0 };
  #frameSamples = 0;
  #frameMs = performance.now();

  constructor(private readonly emulator: Emulator) {
    const factor = paceFactor(emulator.status().pace);
    this.#isPaced = factor !== Infinity;
    this.speed = this.#isPaced
      ? factor
      : roundSpeed(FIRST_GUESS_SAMPLES_PER_S / emulator.scenario.sampleRate);
  }

  /** Call it from the block's subscriber. For most blocks of a fast stream it does nothing. */
  add(block: Block): void {
    this.#frameSamples += block.count;
    const end = block.sample + block.count;
    if (this.#nextSample >= end) return;
    const first = Math.max(this.#nextSample, block.sample);
    const step = Math.ceil((this.speed * this.emulator.scenario.sampleRate) / READINGS_PER_S);
    const count = Math.min(Math.ceil((end - first) / step), MAX_READINGS - this.#points.length);
    if (count === 0) return;
    const gains = this.emulator.sampleGains(first, step, count);
    for (let k = 0; k < count; k++) {
      this.#points.push({ sample: first + k * step, gain: Math.hypot(gains[2 * k], gains[2 * k + 1]) });
    }
    this.#nextSample = first + count * step;
  }

  /** The points since the last call. */
  take(): GainPoint[] {
    if (!this.#isPaced) this.#measureSpeed();
    return this.#points.splice(0);
  }

  /** Frames in which the stream stood still do not count. */
  #measureSpeed(): void {
    const nowMs = performance.now();
    const measured = this.#measured;
    if (this.#frameSamples > 0) measured.ms += nowMs - this.#frameMs;
    measured.samples += this.#frameSamples;
    [this.#frameSamples, this.#frameMs] = [0, nowMs];
    if (measured.ms < MEASURE_MS) return;
    const speed = (1000 * measured.samples) / measured.ms / this.emulator.scenario.sampleRate;
    if (Math.abs(Math.log2(speed / this.speed)) > 1) [this.speed, this.#nextSample] = [roundSpeed(speed), 0];
    this.#measured = { samples: 0, ms: 0 };
  }
}
