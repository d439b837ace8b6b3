import { FadecastError, type Reporter } from '../errors.js';
import { formatNumber, fromDb, toDb } from '../scenario/units.js';
import { badSample } from '../sources/bad-sample.js';
import type { SignalLevels } from '../sources/source.js';

/** An input is measured on this many of its first samples, so that a pipe gives the same as a file. */
export const MEASURED_SAMPLES = 2 ** 20;

export interface Measurement extends SignalLevels {
  /** Rounded, and `power` is made from it, so that a saved scenario holds the exact value. */
  powerDb: number;
}

/** Measures an input once. The result is then held. */
export class LevelMeter {
  result?: Measurement;
  samples = 0;
  private energy = 0;
  private componentPeak = 0;
  private powerPeak = 0;

  constructor(private readonly reporter: Reporter) {}

  get isFull(): boolean {
    return this.result !== undefined || this.samples === MEASURED_SAMPLES;
  }

  add(iq: Float32Array): void {
    if (this.isFull) return;
    const count = Math.min(iq.length / 2, MEASURED_SAMPLES - this.samples);
    let { energy, componentPeak, powerPeak } = this;
    for (let at = 0; at < 2 * count; at += 2) {
      const power = iq[at] * iq[at] + iq[at + 1] * iq[at + 1];
      energy += power;
      powerPeak = Math.max(powerPeak, power);
      componentPeak = Math.max(componentPeak, Math.abs(iq[at]), Math.abs(iq[at + 1]));
    }
    if (!Number.isFinite(energy)) throw badSample(iq, this.samples);
    Object.assign(this, { energy, componentPeak, powerPeak, samples: this.samples + count });
  }

  finish(): Measurement {
    if (this.result) return this.result;
    const { energy, samples, componentPeak } = this;
    const powerDb = Number(toDb(energy / (samples || 1)).toFixed(4));
    if (energy > 0) {
      const peak = formatNumber(componentPeak, 3);
      this.reporter.info(
        `input: power ${powerDb.toFixed(2)} dB, peak ${peak}, over its first ${samples} samples`,
      );
    }
    return (this.result = {
      powerDb,
      power: fromDb(powerDb),
      componentPeak,
      magnitudePeak: Math.sqrt(this.powerPeak),
    });
  }

  /** The power that an SNR refers to. */
  signalPower(): number {
    const { powerDb, power } = this.finish();
    if (Math.abs(powerDb) <= 400 || this.samples === 0) return power;
    const mend = 'Give noise.signalPowerDb, or an absolute noise.powerDb.';
    const cause = `The input's first ${this.samples} samples are ${powerDb < 0 ? 'silent' : 'far past full scale'}`;
    throw new FadecastError('SILENT_INPUT', `${cause}, so an SNR has nothing to refer to. ${mend}`);
  }
}
