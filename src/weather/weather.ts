import { type Actor, type AnyStateMachine, createActor } from 'xstate';
import type { Scenario } from '../scenario/schema.js';
import { Agenda } from './agenda.js';
import type { Arrivals } from './arrivals.js';
import { type Blend, blendTowards } from './blend.js';
import type { Order } from './course.js';
import { SETTLE, type WeatherContext, weatherMachine } from './machine.js';
import { opening } from './opening.js';
import { SampleClock } from './sample-clock.js';
import { eventType, RESUME, type Script } from './script.js';

/** A change of weather begins at `sample`. */
export interface WeatherEvent {
  readonly type: 'weather';
  readonly sample: number;
  readonly state: string;
}

/** The running statechart: its clock, and the events that reach it. It only moves forwards. */
export class Weather {
  readonly actor: Actor<AnyStateMachine>;
  private readonly script: Script;
  private readonly arrivals: Arrivals;
  private readonly clock = new SampleClock();
  /** Everything before this has been taken. */
  private takenSample = 0;
  private onOrder?: (order: Order) => void;

  constructor(private readonly scenario: Scenario) {
    const standing = opening(scenario);
    ({ script: this.script, arrivals: this.arrivals } = standing);
    const machine = weatherMachine(standing, scenario.sampleRate, this.clock, (order) =>
      this.onOrder?.(order),
    );
    this.actor = createActor(machine, { clock: this.clock }).start();
    this.actor.send(SETTLE);
  }

  get state(): string {
    return this.blend.variant.state;
  }

  get blend(): Blend {
    return this.context.blend;
  }

  get isRamping(): boolean {
    return this.actor.getSnapshot().value.sky === 'ramping';
  }

  /** The next sample at which the weather may change, or its ramp ends. */
  get nextSample(): number {
    return Math.min(this.clock.nextSample, this.arrivals.nextLookSample, this.arrivals.nextChangeSample);
  }

  /** Gives `listener` the orders so far that can still have an effect, and then each new one. There is one listener. */
  follow(listener: (order: Order) => void): void {
    new Agenda(this.scenario, listener, opening(this.scenario, this.script)).seek(this.takenSample);
    this.onOrder = listener;
  }

  /** Moves to `sample`. What falls on it is heard in this order: the elevation, timers, live changes. */
  advanceTo(sample: number): void {
    const { actor, arrivals, clock } = this;
    this.seek(sample);
    this.takenSample = sample + 1;
    if (this.nextSample > sample) return;
    clock.nowSample = sample;
    while (this.nextSample <= sample) {
      if (arrivals.nextLookSample === sample)
        actor.send({ type: 'elevation', elevationDeg: arrivals.takeLook() });
      else if (!clock.fireNext()) {
        const change = arrivals.takeChange();
        actor.send(change.type === 'event' ? { type: eventType(change.event!) } : change);
      }
    }
    if (this.context.wanted !== this.blend.variant) actor.send(SETTLE);
  }

  /** Folds what comes before `sample`, or the next `maxTakes` steps of it. Returns whether none is left. */
  seek(sample: number, maxTakes?: number): boolean {
    if (this.nextSample >= sample) return true;
    const { script, arrivals } = this;
    let { blend } = this;
    const course = { ...this.context };
    const agenda = new Agenda(this.scenario, this.onOrder, { script, course, arrivals, cue: blend });
    agenda.seek(sample, (cue) => (blend = blendTowards(blend, cue)), maxTakes);
    this.takenSample = Math.min(sample, agenda.nextSample);
    this.actor.send({ type: RESUME, course: { ...course, blend }, sample });
    return this.nextSample >= sample;
  }

  private get context(): WeatherContext {
    return this.actor.getSnapshot().context as WeatherContext;
  }
}
