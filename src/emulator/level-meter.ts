import { FadecastError, type Reporter } from '../errors.js';
import { formatNumber, fromDb, toDb } from '../scenario/units.js';
import { badSample } from '../sources/bad-sample.js';
import type { SignalLevels } from '../sources/source.js';

/** An input is measured on this many samples, from where its signal begins, so that a pipe gives the same as a file. */
export const MEASURED_SAMPLES = 2 ** 20;

/** Fewer zeros than this at the start are part of the signal, as a filter's first outputs are. */
const MIN_SILENCE_SAMPLES = 4096;
/** A file or a pipe is searched this far for its signal, since it may be /dev/zero. */
const MAX_SILENCE_SAMPLES = 2 ** 30;

export interface Measurement extends SignalLevels {
  /** Rounded, and `power` is made from it, so that a saved scenario holds the exact value. */
  powerDb: number;
}

/** Measures an input once. The result is then held. */
export class LevelMeter {
  result?: Measurement;
  /** The zeros at the start that are left out. */
  silentSamples = 0;
  /** Whether a live input's first piece was nothing but zeros. */
  beganSilent = false;
  private samples = 0;
  private energy = 0;
  private componentPeak = 0;
  private powerPeak = 0;

  /** @param isLive A live input's silence is passed on as it comes, so none of it counts, and it may last for ever. */
  constructor(
    private readonly reporter: Reporter,
    private readonly isLive = false,
  ) {}

  /** How much of the input has been looked at. */
  get endSample(): number {
    return this.silentSamples + this.samples;
  }

  get hasSignal(): boolean {
    return this.samples > 0;
  }

  get isFull(): boolean {
    const isHopeless = !this.isLive && !this.hasSignal && this.silentSamples >= MAX_SILENCE_SAMPLES;
    return this.result !== undefined || this.samples === MEASURED_SAMPLES || isHopeless;
  }

  add(piece: Float32Array): void {
    if (this.isFull) return;
    const iq = this.hasSignal ? piece : this.afterSilence(piece);
    const count = Math.min(iq.length / 2, MEASURED_SAMPLES - this.samples);
    let { energy, componentPeak, powerPeak } = this;
    for (let at = 0; at < 2 * count; at += 2) {
      const power = iq[at] * iq[at] + iq[at + 1] * iq[at + 1];
      energy += power;
      powerPeak = Math.max(powerPeak, power);
      componentPeak = Math.max(componentPeak, Math.abs(iq[at]), Math.abs(iq[at + 1]));
    }
    if (!Number.isFinite(energy)) throw badSample(iq, this.endSample);
    Object.assign(this, { energy, componentPeak, powerPeak, samples: this.samples + count });
  }

  finish(): Measurement {
    if (this.result) return this.result;
    const { energy, samples, componentPeak } = this;
    const powerDb = Number(toDb(energy / (samples || 1)).toFixed(4));
    if (energy > 0) {
      const peak = formatNumber(componentPeak, 3);
      const where = this.silentSamples
        ? `the ${samples} samples after ${this.silentSamples} of silence`
        : `its first ${samples} samples`;
      this.reporter.info(`input: power ${powerDb.toFixed(2)} dB, peak ${peak}, over ${where}`);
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
    if (Math.abs(powerDb) <= 400 || this.endSample === 0) return power;
    const mend = 'Give noise.signalPowerDb, or an absolute noise.powerDb.';
    const cause = `The input's first ${this.endSample} samples are ${powerDb < 0 ? 'silent' : 'far past full scale'}`;
    throw new FadecastError(
      'SILENT_INPUT',
      `${cause}, so an SNR or a back-off has nothing to refer to. ${mend}`,
    );
  }

  private afterSilence(iq: Float32Array): Float32Array {
    let at = 0;
    while (at < iq.length && iq[at] === 0) at++;
    const zeros = at >> 1;
    this.silentSamples += zeros;
    if (at === iq.length) this.beganSilent = this.isLive;
    else if (this.silentSamples < MIN_SILENCE_SAMPLES && !this.beganSilent) {
      [this.samples, this.silentSamples] = [this.silentSamples, 0];
    }
    return iq.subarray(2 * zeros);
  }
}
