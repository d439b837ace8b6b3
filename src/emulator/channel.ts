import { Fading, type Mix } from '../fading/fading.js';
import { LINK_CELL_S } from '../fading/link-effects.js';
import type { Path } from '../fading/paths.js';
import type { FaultCue } from '../faults/cues.js';
import { rotation } from '../faults/frequency-offset.js';
import type { Process } from '../faults/stage.js';
import { drawCurve, type Level } from '../kernels/curve.js';
import { fadeAndFinish } from '../kernels/finish.js';
import type { Oscillator } from '../kernels/oscillator.js';
import { runInto } from '../kernels/outside.js';
import { CHUNK_SAMPLES, chunkStartOf, type Pointer, Workspace } from '../kernels/workspace.js';
import type { InputWindow } from '../sources/input-window.js';
import type { Source } from '../sources/source.js';
import type { WeatherEvent } from '../weather/weather.js';
import { Conditions, type SignalPower } from './conditions.js';
import type { Plan } from './plan.js';
import { createSource } from './signal.js';
import { noiseStream, Stages } from './stages.js';

/** Interleaved I, Q for the same samples. The channel fills those that are there. `StepOptions` says what each is. */
export interface Planes {
  iq: Float32Array;
  gains?: Float32Array;
  signal?: Float32Array;
  noise?: Float32Array;
  knownGains?: Float32Array;
}

/**
 * y = Σ h·x + w, with the stages between, into the caller's arrays. It works in spans that end at every chunk
 * boundary and change of conditions. A sample depends on nothing but its index, so how it is asked for changes no bit.
 */
export class Channel {
  readonly conditions: Conditions;
  private readonly space = new Workspace();
  private readonly fading: Fading;
  private readonly source: Source;
  private readonly noise: ReturnType<typeof noiseStream>;
  private readonly stages: Stages;
  private readonly doppler?: { oscillator: Oscillator; turn: Process };
  private readonly at: Record<'h' | 'x' | 'sum' | 'y' | 'noise' | 'level' | 'zeros', Pointer>;
  private cues: readonly FaultCue[] = [];

  constructor(plan: Plan, signal: SignalPower, window?: InputWindow) {
    const { space } = this;
    const { scenario, link } = plan;
    const { sampleRate, carrier = 0 } = scenario;
    this.fading = new Fading(space, scenario, link, plan.models);
    this.source = createSource(space, plan, window);
    this.noise = noiseStream(space, scenario.seed);
    const rangeDelayS = link?.delayS;
    if (rangeDelayS) {
      const at = (sample: number): number => -carrier * rangeDelayS(sample / sampleRate);
      const oscillator = { turnsPerSample: 0, wander: { at, cellSamples: LINK_CELL_S * sampleRate } };
      this.doppler = { oscillator, turn: rotation(space, oscillator) };
    }
    this.conditions = new Conditions(plan, this.fading, signal);
    this.stages = new Stages(space, plan, {
      signalPower: this.conditions.signalPower,
      cues: () => this.cues,
    });
    const [h, x, sum, y, noise, level] = Array.from({ length: 6 }, () => space.buffer());
    this.at = { h, x, sum, y, noise, level, zeros: space.scratch('zeros') };
  }

  /** Fills the planes, and returns the changes of weather. Calls only move forwards. */
  render(firstSample: number, planes: Planes, cues: readonly FaultCue[]): WeatherEvent[] {
    const { space, at, stages, conditions } = this;
    const { iq, gains, signal, noise, knownGains } = planes;
    this.cues = cues;
    return conditions.walk(firstSample, iq.length / 2, (sample, most, mix) => {
      const { sigma, nextSample } = conditions.noiseAt(sample, mix);
      const count = Math.min(most, nextSample - sample, chunkStartOf(sample) + CHUNK_SAMPLES - sample);
      const offset = 2 * (sample - firstSample);
      const part = (plane: Float32Array): Float32Array => plane.subarray(offset, offset + 2 * count);
      const normals = sigma === 0 ? at.zeros : this.noise.normals(at.noise, sample, count);
      this.renderSpan(part(iq), sample, mix, normals, sigma);
      // One path's h is still in its buffer.
      if (gains || knownGains) this.drawGains(sample, count, mix, mix.paths.length === 1);
      if (gains) this.interleave(part(gains), at.h);
      if (knownGains) stages.apply('oscillator', at.h, sample, count);
      if (knownGains) this.interleave(part(knownGains), at.h);
      if (signal) this.interleave(part(signal), this.sent(sample, count, 0));
      if (noise) {
        space.clear(at.y, count);
        this.addNoise(sample, count, normals, sigma);
        this.interleave(part(noise), at.y);
      }
      return count;
    });
  }

  /** h at single samples of the stretch that was last rendered or walked through. */
  sampleGains(firstSample: number, stepSamples: number, count: number): Float32Array {
    const gains = new Float32Array(2 * count);
    for (let index = 0; index < count; index++) {
      const sample = Math.round(firstSample + index * stepSamples);
      const mix = this.conditions.mixAt(sample);
      if (!mix) break;
      this.drawGains(sample, 1, mix, false);
      this.interleave(gains.subarray(2 * index, 2 * index + 2), this.at.h);
    }
    return gains;
  }

  /** Fills `out` with y. */
  private renderSpan(out: Float32Array, sample: number, { paths }: Mix, noise: Pointer, sigma: Level): void {
    const { space, at, stages } = this;
    const { kernels } = space;
    const count = out.length / 2;
    if (paths.length === 1 && stages.isEmpty) return this.renderFused(out, sample, paths[0], noise, sigma);
    for (const path of paths) {
      this.fading.draw(at.h, sample, count, path);
      const x = this.sent(sample, count, path.delayS);
      if (path === paths[0]) kernels.multiply(at.y, count, at.h, x);
      else kernels.multiplyAdd(at.y, count, at.h, x);
    }
    this.doppler?.turn(stages.span(at.y, sample, count));
    stages.apply('antenna', at.y, sample, count);
    stages.apply('oscillator', at.y, sample, count);
    if (!stages.has('receiver') && typeof sigma === 'number') {
      return void runInto(space, 'addInterleave', out, count, at.y, noise, sigma);
    }
    this.addNoise(sample, count, noise, sigma);
    stages.apply('receiver', at.y, sample, count);
    this.interleave(out, at.y);
  }

  /** One path with no stage takes a single pass. */
  private renderFused(out: Float32Array, sample: number, path: Path, noise: Pointer, sigma: Level): void {
    const { space, source, at, doppler } = this;
    const count = out.length / 2;
    this.fading.draw(at.h, sample, count, path);
    if (doppler || typeof sigma !== 'number') {
      const x = source.draw(sample, count, path.delayS);
      return fadeAndFinish(space, out, sample, {
        h: at.h,
        x,
        noise,
        sigma,
        doppler: doppler?.oscillator,
      });
    }
    // Arithmetic would turn an input's −0 into +0.
    if (sigma === 0 && this.fading.isUnity(path)) {
      return this.interleave(out, source.draw(sample, count, path.delayS));
    }
    // If a sample is not finite, `draw` names it.
    const pairs = source.heldPairs?.(sample, count, path.delayS);
    if (pairs && runInto(space, 'fadePairs', out, count, pairs, at.h, noise, sigma)) return;
    runInto(space, 'fadeInterleave', out, count, at.h, source.draw(sample, count, path.delayS), noise, sigma);
  }

  /** x as it leaves the transmitter, later by `delayS`. */
  private sent(sample: number, count: number, delayS: number): Pointer {
    const { space, at, stages } = this;
    const x = this.source.draw(sample, count, delayS);
    if (!stages.has('transmitter')) return x;
    // The source may mean to use its buffer again.
    for (const plane of [0, space.planeBytes]) space.write(at.x + plane, space.view(x + plane, count));
    stages.apply('transmitter', at.x, sample, count);
    return at.x;
  }

  private addNoise(sample: number, count: number, noise: Pointer, sigma: Level): void {
    const { space, at } = this;
    drawCurve(space, at.level, sample, count, sigma);
    space.kernels.scaleAdd(at.y, count, noise, at.level);
  }

  /** Leaves in `at.h` the sum of the paths' gains, turned by the pass's Doppler: what happens to a tone at the carrier. */
  private drawGains(sample: number, count: number, { paths }: Mix, isDrawn: boolean): void {
    const { space, at } = this;
    if (!isDrawn) this.fading.draw(at.h, sample, count, paths[0]);
    if (paths.length > 1) space.kernels.fill(at.level, count, 1);
    for (const path of paths.slice(1)) {
      this.fading.draw(at.sum, sample, count, path);
      space.kernels.scaleAdd(at.h, count, at.sum, at.level);
    }
    this.doppler?.turn(this.stages.span(at.h, sample, count));
  }

  private interleave(out: Float32Array, buffer: Pointer): void {
    runInto(this.space, 'interleave', out, out.length / 2, buffer);
  }
}
