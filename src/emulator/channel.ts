import { Fading, type Mix } from '../fading/fading.js';
import { LINK_CELL_S } from '../fading/link-effects.js';
import type { Path } from '../fading/path.js';
import { drawCurve, type Level, product } from '../kernels/curve.js';
import { CHUNK_SAMPLES, chunkStartOf, type Pointer, Workspace } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import type { InputWindow } from '../sources/input-window.js';
import type { Source } from '../sources/source.js';
import { type Blend, rampEnd } from '../weather/blend.js';
import { Weather, type WeatherEvent } from '../weather/weather.js';
import { NoiseLevel } from './noise-level.js';
import type { Plan } from './plan.js';
import { frontEnd, mixer, rotation, type Stage } from './receiver.js';
import { createSource } from './signal.js';

const CUES_PER_APPROACH = 20_000;

/**
 * y = Σ h·x + w, into the caller's arrays. It works in spans that end at every chunk boundary, cue and end of a
 * ramp. What is computed for a sample depends on nothing but its index, so how it is asked for changes no bit.
 */
export class Channel {
  private readonly space = new Workspace();
  private readonly weather: Weather;
  private readonly fading: Fading;
  private readonly source: Source;
  private readonly noise: RandomStream;
  private readonly noiseLevel: NoiseLevel;
  private readonly doppler?: Stage;
  private readonly frontEnd: Stage[];
  private readonly mixer?: Stage;
  private readonly at: Record<'h' | 'sum' | 'y' | 'noise' | 'level' | 'pairs' | 'zeros', Pointer>;
  private current?: { blend: Blend; ramping: boolean; mix: Mix };
  private state?: string;
  /** Where each mix of the last call began. */
  private mixes: { sample: number; mix: Mix }[] = [];

  constructor(
    private readonly plan: Plan,
    signalPower: () => number,
    window?: InputWindow,
  ) {
    const { space } = this;
    const { scenario, link } = plan;
    const { sampleRate, carrier = 0 } = scenario;
    this.weather = new Weather(scenario);
    this.fading = new Fading(space, scenario, link);
    this.source = createSource(space, plan, window);
    this.noise = new RandomStream(space, streamKey(scenario.seed, 'noise'));
    this.noiseLevel = new NoiseLevel(scenario, signalPower);
    const rangeDelayS = link?.delayS;
    if (rangeDelayS) {
      const at = (sample: number): number => -carrier * rangeDelayS(sample / sampleRate);
      this.doppler = rotation(space, {
        turnsPerSample: 0,
        wander: { at, cellSamples: LINK_CELL_S * sampleRate },
      });
    }
    this.frontEnd = frontEnd(space, scenario);
    this.mixer = mixer(space, scenario.receiver);
    const [h, sum, y, noise, level, pairs] = Array.from({ length: 6 }, () => space.buffer());
    this.at = { h, sum, y, noise, level, pairs, zeros: space.scratch('zeros') };
  }

  /** Replays some of the weather before `sample`, and returns whether that was all of it. */
  approach(sample: number): boolean {
    return this.weather.seek(sample, CUES_PER_APPROACH);
  }

  /** Fills `iq`, and `gains` if it is given, and returns the changes of weather. Calls only move forwards. */
  render(firstSample: number, iq: Float32Array, gains?: Float32Array): WeatherEvent[] {
    const { weather, noiseLevel, space, at } = this;
    const events: WeatherEvent[] = [];
    const end = firstSample + iq.length / 2;
    this.mixes = [];
    for (let sample = firstSample; sample < end;) {
      weather.advanceTo(sample);
      if (weather.state !== this.state)
        events.push({ type: 'weather', sample, state: (this.state = weather.state) });
      const { blend } = weather;
      const ramping = sample < rampEnd(blend);
      const mix = this.mixFor(blend, ramping, sample);
      const sigma = product(noiseLevel.advanceTo(sample), mix.noiseRise);
      const nextChange = Math.min(weather.nextSample, noiseLevel.nextSample, ramping ? rampEnd(blend) : end);
      const count = Math.min(end, nextChange, chunkStartOf(sample) + CHUNK_SAMPLES) - sample;
      const offset = 2 * (sample - firstSample);
      this.renderSpan(sample, count, mix, sigma);
      iq.set(space.view(at.pairs, 2 * count), offset);
      // One path's h is still in its buffer.
      if (gains) gains.set(this.gainsOf(sample, count, mix, mix.paths.length === 1), offset);
      sample += count;
    }
    return events;
  }

  /** h at single samples of the last call to `render`. */
  sampleGains(firstSample: number, stepSamples: number, count: number): Float32Array {
    const gains = new Float32Array(2 * count);
    for (let index = 0; index < count && this.mixes.length > 0; index++) {
      const sample = Math.round(firstSample + index * stepSamples);
      const { mix } = this.mixes.findLast((entry) => entry.sample <= sample) ?? this.mixes[0];
      gains.set(this.gainsOf(sample, 1, mix, false), 2 * index);
    }
    return gains;
  }

  private mixFor(blend: Blend, ramping: boolean, sample: number): Mix {
    if (this.current?.blend !== blend || this.current.ramping !== ramping) {
      this.current = { blend, ramping, mix: this.fading.mix(blend, ramping) };
    }
    const { mix } = this.current;
    if (this.mixes.at(-1)?.mix !== mix) this.mixes.push({ sample, mix });
    return mix;
  }

  /** Leaves y, interleaved, in `at.pairs`. */
  private renderSpan(sample: number, count: number, { paths }: Mix, sigma: Level): void {
    const { space, at } = this;
    const { kernels } = space;
    const noise = sigma === 0 ? at.zeros : this.noise.normals(at.noise, sample, count);
    const isPlain = paths.length === 1 && !this.doppler && !this.mixer && this.frontEnd.length === 0;
    if (isPlain && typeof sigma === 'number') return this.renderPlain(sample, count, paths[0], noise, sigma);
    for (const path of paths) {
      this.fading.draw(at.h, sample, count, path);
      const x = this.source.draw(sample, count, path.delayS);
      if (path === paths[0]) kernels.multiply(at.y, count, at.h, x);
      else kernels.multiplyAdd(at.y, count, at.h, x);
    }
    this.doppler?.(at.y, sample, count);
    for (const stage of this.frontEnd) stage(at.y, sample, count);
    if (!this.mixer && typeof sigma === 'number')
      return kernels.addInterleave(at.pairs, count, at.y, noise, sigma);
    drawCurve(space, at.level, sample, count, sigma);
    kernels.scaleAdd(at.y, count, noise, at.level);
    this.mixer?.(at.y, sample, count);
    kernels.interleave(at.pairs, count, at.y);
  }

  /** One path and steady noise take a single pass. */
  private renderPlain(sample: number, count: number, path: Path, noise: Pointer, sigma: number): void {
    const { source, at } = this;
    const { kernels } = this.space;
    this.fading.draw(at.h, sample, count, path);
    // Arithmetic would turn an input's −0 into +0.
    if (sigma === 0 && path.direct === 1 && path.scatter.length === 0 && this.plan.scenario.phase === 0) {
      return kernels.interleave(at.pairs, count, source.draw(sample, count, path.delayS));
    }
    // If a sample is not finite, `draw` names it.
    const isCopied = source.copyPairs?.(at.pairs, sample, count, path.delayS);
    if (isCopied && kernels.fadePairs(at.pairs, count, at.h, noise, sigma)) return;
    kernels.fadeInterleave(at.pairs, count, at.h, source.draw(sample, count, path.delayS), noise, sigma);
  }

  /** The sum of the paths' gains, turned by the pass's Doppler: what the channel does to a tone at the carrier. */
  private gainsOf(sample: number, count: number, { paths }: Mix, isDrawn: boolean): Float32Array {
    const { space, at } = this;
    if (!isDrawn) this.fading.draw(at.h, sample, count, paths[0]);
    if (paths.length > 1) space.kernels.fill(at.level, count, 1);
    for (const path of paths.slice(1)) {
      this.fading.draw(at.sum, sample, count, path);
      space.kernels.scaleAdd(at.h, count, at.sum, at.level);
    }
    this.doppler?.(at.h, sample, count);
    space.kernels.interleave(at.pairs, count, at.h);
    return space.view(at.pairs, 2 * count);
  }
}
