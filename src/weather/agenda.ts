// The fold: what the statechart does, in plain steps that are far quicker. Seeks and forecasts use it, and
// test/weather/fold.test.ts holds the two equal.
import { cloneStream } from '../random/keys.js';
import type { Change, Scenario } from '../scenario/schema.js';
import type { Arrivals } from './arrivals.js';
import {
  type Act,
  type Course,
  type Cue,
  hasEffects,
  type Order,
  orderOfAct,
  orderOfChange,
  revised,
  type Variant,
} from './course.js';
import { opening, type Standing } from './opening.js';
import type { Script } from './script.js';

export type { Cue, Variant };

export class Agenda implements Standing {
  readonly script: Script;
  readonly course: Course;
  readonly arrivals: Arrivals;
  /** The last cue that it took. */
  cue: Cue;
  private sample = 0;

  /** @param standing where to go on from, which it takes over. A course that has not begun is begun. */
  constructor(
    private readonly scenario: Scenario,
    public onOrder?: (order: Order) => void,
    standing: Standing & { cue?: Cue } = opening(scenario),
  ) {
    ({ script: this.script, course: this.course, arrivals: this.arrivals } = standing);
    // The first act has nothing to ramp from.
    if (!standing.cue) this.script.begin(this.course, (act) => this.perform({ ...act, rampS: 0 }));
    this.cue = standing.cue ?? { sample: 0, variant: this.course.wanted, rampSamples: 0 };
  }

  get variant(): Variant {
    return this.cue.variant;
  }

  get scripted(): boolean {
    return this.course.held === undefined;
  }

  /** Whether the weather is held by a live change that no later one lifts. */
  get isSettled(): boolean {
    return !this.scripted && this.arrivals.nextChangeSample === Infinity;
  }

  /** The next sample at which something may change. */
  get nextSample(): number {
    const { script, course, arrivals } = this;
    return Math.min(script.nextSample(course), arrivals.nextLookSample, arrivals.nextChangeSample);
  }

  /** Takes all that falls on `nextSample`, and returns a cue if the weather then differs. */
  take(): Cue | undefined {
    const { script, course, arrivals, perform } = this;
    const sample = (this.sample = this.nextSample);
    for (;;) {
      if (arrivals.nextLookSample === sample) {
        course.elevationDeg = arrivals.takeLook();
        script.react?.(course, perform, sample);
      } else if (script.nextSample(course) === sample) script.advance(course, perform);
      else if (arrivals.nextChangeSample === sample) this.apply(arrivals.takeChange());
      else break;
    }
    if (course.wanted === this.variant) return undefined;
    const rampSamples = Math.round(course.rampS * this.scenario.sampleRate);
    return (this.cue = { sample, variant: course.wanted, rampSamples });
  }

  /** Takes everything before `sample`. `onCue` sees each cue that can still have an effect there. */
  seek(sample: number, onCue?: (cue: Cue) => void, maxTakes = Infinity): void {
    for (let takes = 0; this.nextSample < sample && takes < maxTakes; takes++) {
      this.script.skipTowards?.(this.course, Math.min(sample, this.arrivals.nextChangeSample));
      const cue = this.take();
      if (cue) onCue?.(cue);
    }
  }

  clone(onOrder?: (order: Order) => void): Agenda {
    const { script, course, arrivals, cue } = this;
    const copy = { ...course, random: course.random && cloneStream(course.random) };
    return new Agenda(this.scenario, onOrder, { script, course: copy, arrivals: arrivals.clone(), cue });
  }

  private readonly perform = (act: Act): void => {
    this.course.named = act.state ?? this.course.named;
    this.want(act.rampS);
    if (hasEffects(act)) this.onOrder?.(orderOfAct(act, this.sample, this.scenario.sampleRate));
  };

  private apply(change: Change): void {
    const { course } = this;
    const { type, sample, ramp } = change;
    if (type === 'event') return this.script.react?.(course, this.perform, sample, change.event);
    if (type === 'weather' || type === 'script') course.held = change.state;
    else if (type === 'state') course.variants = revised(course.variants, change);
    else this.onOrder?.(orderOfChange(change, this.scenario.sampleRate));
    this.want(ramp);
  }

  private want(rampS: number): void {
    const { course } = this;
    const wanted = course.variants.get(course.held ?? course.named)!;
    if (wanted === course.wanted) return;
    course.wanted = wanted;
    course.rampS = rampS;
  }
}
