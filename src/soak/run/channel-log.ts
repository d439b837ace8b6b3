// The weather and the depth of the fade during a run. Computing h for every sample would slow the feed,
// so it is read at intervals.
import type { Block, Emulator, WeatherEvent } from '../../emulator/types.js';
import { toDb } from '../../scenario/units.js';
import { firstAbove } from '../frames/grid.js';
import { endOf, type RunDetail, type SampleWindow } from '../types.js';

export const TIME_BINS = 400;
export const MAX_SPELLS = 2_000_000;
const READINGS_PER_BIN = 16;
const MOST_SAMPLES_PER_READING = 2 ** 20;
/** Stands for no signal at all. */
const FLOOR_POWER = 1e-20;

/** One unbroken stretch of a state, in samples. */
export interface Spell {
  from: number;
  to: number;
  state: string;
  /** Marks the ramp at the start of a spell, where that is told apart. */
  ramp?: true;
}

export class ChannelLog {
  /** How many samples have been made, which is fewer than have passed if some were cut out. */
  madeSamples = 0;
  /** After `counts[i]` samples were made, the run went on `skipped[i]` samples further on. */
  private readonly cuts = { counts: [0], skipped: [0] };
  readonly spells: Spell[] = [];
  private readonly bins = Array.from({ length: TIME_BINS }, () => ({ count: 0, power: 0, lowest: Infinity }));
  private readonly levels = new Map<string, { count: number; sumDb: number }>();

  private readonly stride: number;
  private nextReading: number;

  constructor(
    private readonly emulator: Emulator,
    private readonly window: SampleWindow,
  ) {
    this.stride = Math.min(
      MOST_SAMPLES_PER_READING,
      Math.ceil(window.samples / TIME_BINS / READINGS_PER_BIN),
    );
    this.nextReading = window.startSample;
  }

  /** Where the run ends: a chart's final node may bring that forward. */
  get endSample(): number {
    return Math.min(endOf(this.window), this.emulator.endSample);
  }

  /** The sample that follows the first `count` that were made. */
  sampleAfter(count: number): number {
    const { counts, skipped } = this.cuts;
    return this.window.startSample + count + skipped[firstAbove(counts, count) - 1];
  }

  /** Whether the first `count` samples are the whole run. */
  isAllIn(count: number): boolean {
    return count >= this.madeSamples && this.emulator.status().sample >= this.endSample;
  }

  stateAt(sample: number): string {
    return (this.spells.findLast(({ from }) => from <= sample) ?? this.emulator.status()).state;
  }

  /** The mean of 20·log10|h| in a state, which deep fades pull down; NaN if it was never looked at. */
  levelDb(state: string): number {
    const level = this.levels.get(state);
    return level ? level.sumDb / level.count : NaN;
  }

  gain(sampleRate: number): RunDetail['gain'] {
    const { startSample, samples } = this.window;
    const decibels = (power: number): number => Math.round(100 * toDb(power)) / 100;
    return this.bins
      .map((bin, index) => ({
        ...bin,
        timeS: (startSample + (samples * (index + 0.5)) / TIME_BINS) / sampleRate,
      }))
      .filter(({ count }) => count > 0)
      .map(({ timeS, count, power, lowest }) => ({
        timeS,
        meanDb: decibels(power / count),
        lowestDb: decibels(lowest),
      }));
  }

  addEvent({ sample, state }: WeatherEvent): void {
    const { startSample, samples } = this.window;
    const last = this.spells.at(-1);
    if (last?.state === state) return;
    const from = Math.max(sample, startSample);
    if (last) last.to = Math.min(last.to, from);
    if (this.spells.length < MAX_SPELLS) this.spells.push({ from, to: startSample + samples, state });
  }

  /** `block` is the one that the emulator has just made. */
  addBlock(block: Block): void {
    const { startSample, samples } = this.window;
    if (block.sample !== this.sampleAfter(this.madeSamples)) {
      this.cuts.counts.push(this.madeSamples);
      this.cuts.skipped.push(block.sample - startSample - this.madeSamples);
      this.nextReading = Math.max(this.nextReading, block.sample);
    }
    this.madeSamples += block.count;
    const count = Math.ceil((block.sample + block.count - this.nextReading) / this.stride);
    if (count <= 0) return;
    const gains = this.emulator.sampleGains(this.nextReading, this.stride, count);
    for (let at = 0; at < count; at++, this.nextReading += this.stride) {
      const power = Math.max(FLOOR_POWER, gains[2 * at] ** 2 + gains[2 * at + 1] ** 2);
      const bin = this.bins[Math.floor(((this.nextReading - startSample) / samples) * TIME_BINS)];
      bin.count++;
      bin.power += power;
      bin.lowest = Math.min(bin.lowest, power);
      const state = this.stateAt(this.nextReading);
      const level = this.levels.get(state) ?? { count: 0, sumDb: 0 };
      this.levels.set(state, { count: level.count + 1, sumDb: level.sumDb + toDb(power) });
    }
  }
}
