import type { Fading, Mix } from '../fading/fading.js';
import { type Level, product } from '../kernels/curve.js';
import type { Blend } from '../weather/blend.js';
import { Weather, type WeatherEvent } from '../weather/weather.js';
import { needsSignalPower, NoiseLevel } from './noise-level.js';
import type { Plan } from './plan.js';

const CUES_PER_APPROACH = 20_000;

/** The power that an SNR and a back-off refer to. It is 0 before `fromSample`, while a live input was silent. */
export interface SignalPower {
  power(): number;
  fromSample(): number;
}

/** What the statechart makes of the channel at each sample: the mix of paths, and the noise. It only moves forwards. */
export class Conditions {
  private readonly weather: Weather;
  private noiseLevel: NoiseLevel;
  private isSilent = false;
  private current?: { blend: Blend; isRamping: boolean; mix: Mix };
  private state?: string;
  /** Where each mix of the last walk began. */
  private mixes: { sample: number; mix: Mix }[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly fading: Fading,
    private readonly signal: SignalPower,
  ) {
    this.weather = new Weather(plan.scenario);
    this.noiseLevel = this.levelFrom(plan.startSample);
  }

  readonly signalPower = (): number => (this.isSilent ? 0 : this.signal.power());

  /** Replays some of the weather before `sample`, and returns whether that was all of it. */
  approach(sample: number): boolean {
    return this.weather.seek(sample, CUES_PER_APPROACH);
  }

  /**
   * Follows the weather through some samples, and returns its changes. `take` is offered the samples until the next
   * one, and returns how many it took.
   */
  walk(
    firstSample: number,
    count: number,
    take: (sample: number, most: number, mix: Mix) => number = (_, most) => most,
  ): WeatherEvent[] {
    const { weather } = this;
    const events: WeatherEvent[] = [];
    const end = firstSample + count;
    this.mixes = [];
    for (let sample = firstSample; sample < end;) {
      weather.advanceTo(sample);
      const { state, blend, isRamping } = weather;
      if (state !== this.state) events.push({ type: 'weather', sample, state });
      this.state = state;
      if (this.current?.blend !== blend || this.current.isRamping !== isRamping) {
        this.current = { blend, isRamping, mix: this.fading.mix(blend, isRamping) };
      }
      const { mix } = this.current;
      if (this.mixes.at(-1)?.mix !== mix) this.mixes.push({ sample, mix });
      sample += take(sample, Math.min(end, weather.nextSample) - sample, mix);
    }
    return events;
  }

  /** At a sample of the last walk. */
  mixAt(sample: number): Mix | undefined {
    return (this.mixes.findLast((entry) => entry.sample <= sample) ?? this.mixes.at(0))?.mix;
  }

  /** The deviation of each component of the noise, from where the walk is until `nextSample`. */
  noiseAt(sample: number, { noiseRise }: Mix): { sigma: Level; nextSample: number } {
    const signalSample = this.signal.fromSample();
    if (this.isSilent && sample >= signalSample) this.noiseLevel = this.levelFrom(sample);
    const sigma = product(this.noiseLevel.advanceTo(sample), noiseRise);
    return {
      sigma,
      nextSample: Math.min(this.noiseLevel.nextSample, this.isSilent ? signalSample : Infinity),
    };
  }

  /** It holds until the silence ends, if `sample` lies in one. */
  private levelFrom(sample: number): NoiseLevel {
    const { scenario } = this.plan;
    this.isSilent = sample < this.signal.fromSample();
    // An input that an SNR cannot refer to is refused here, and not from inside the statechart.
    if (needsSignalPower(scenario)) this.signalPower();
    return new NoiseLevel(scenario, this.signalPower, this.weather);
  }
}
