// The receiver's noise power: as the scenario sets it, and as the weather's script and live changes move it.
import type { Level } from '../kernels/curve.js';
import { informationBits } from '../scenario/resolve-signal.js';
import { snrsInUse } from '../scenario/resolve-weather.js';
import type { Scenario } from '../scenario/schema.js';
import { fromDb, toDb } from '../scenario/units.js';
import { type Ramp, rampCurve, rampEnd, rampProgress } from '../weather/blend.js';
import type { Weather } from '../weather/weather.js';

/** The scenario's SNR, if it gives its noise relative to the signal. Es/N0 = SNR·(samples in a symbol). */
export function givenSnrDb({ noise = {}, source, sampleRate }: Scenario): number | undefined {
  const { snrDb, ebN0Db } = noise;
  const esN0Db = ebN0Db === undefined ? noise.esN0Db : ebN0Db + toDb(informationBits(source)!);
  return esN0Db === undefined ? snrDb : esN0Db - toDb(sampleRate / source.symbolRate!);
}

/** Whether any of the noise is relative to the signal's power. */
export function needsSignalPower(scenario: Scenario): boolean {
  return givenSnrDb(scenario) !== undefined || snrsInUse(scenario).length > 0;
}

/** The deviation of each component of the noise, with none for no SNR. */
export function sigmaForSnr(snrDb: number | undefined, signalPower: () => number): number {
  return snrDb === undefined ? 0 : Math.sqrt((signalPower() * fromDb(-snrDb)) / 2);
}

export function givenSigma(scenario: Scenario, signalPower: () => number): number {
  const powerDb = scenario.noise?.powerDb;
  return powerDb === undefined
    ? sigmaForSnr(givenSnrDb(scenario), signalPower)
    : Math.sqrt(fromDb(powerDb) / 2);
}

/** The deviation of each component of the noise, as the statechart orders it. It only moves forwards. */
export class NoiseLevel {
  private ramp: Ramp & { from: number; to: number };
  private sample = 0;

  constructor(scenario: Scenario, signalPower: () => number, weather: Pick<Weather, 'follow'>) {
    this.ramp = { sample: 0, rampSamples: 0, from: 0, to: givenSigma(scenario, signalPower) };
    weather.follow(({ sample, noise }) => {
      if (!noise) return;
      const to = sigmaForSnr(noise.snrDb, signalPower);
      this.ramp = { sample, rampSamples: noise.rampSamples, from: this.sigmaAt(sample), to };
    });
  }

  /** The level from `sample` on, where the weather stands. It holds until the weather's `nextSample`, or this one's. */
  advanceTo(sample: number): Level {
    this.sample = sample;
    return sample < rampEnd(this.ramp) ? rampCurve(this.ramp, (at) => this.sigmaAt(at)) : this.ramp.to;
  }

  get nextSample(): number {
    const end = rampEnd(this.ramp);
    return this.sample < end ? end : Infinity;
  }

  sigmaAt(sample: number): number {
    const { from, to } = this.ramp;
    return from + (to - from) * rampProgress(this.ramp, sample);
  }
}
