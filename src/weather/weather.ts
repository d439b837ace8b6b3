import { type AnyActor, createActor } from 'xstate';
import type { Scenario } from '../scenario/schema.js';
import { Agenda } from './agenda.js';
import { type Blend, blendTowards } from './blend.js';
import { enter, REPLAN, type WeatherContext, weatherMachine } from './machine.js';
import { SampleClock } from './sample-clock.js';

/** A change of weather begins at `sample`. */
export interface WeatherEvent {
  readonly type: 'weather';
  readonly sample: number;
  readonly state: string;
}

/** The running statechart. It only moves forwards. */
export class Weather {
  readonly actor: AnyActor;
  private readonly agenda: Agenda;
  private readonly clock = new SampleClock();
  private plannedSample: number;

  constructor(scenario: Scenario) {
    this.agenda = new Agenda(scenario);
    const machine = weatherMachine(Object.keys(scenario.states), this.agenda, this.clock);
    this.actor = createActor(machine, { clock: this.clock }).start();
    this.plannedSample = this.agenda.nextSample;
  }

  get state(): string {
    return this.context.state;
  }

  get blend(): Blend {
    return this.context.blend;
  }

  /** The next sample at which the weather may change. */
  get nextSample(): number {
    return this.agenda.nextSample;
  }

  /** Makes `state` and `blend` those of `sample`. */
  advanceTo(sample: number): void {
    this.seek(sample);
    if (this.nextSample !== this.plannedSample) this.actor.send(REPLAN);
    this.clock.advanceTo(sample);
    this.plannedSample = this.nextSample;
  }

  /**
   * Folds the cues before `sample`, or the next `maxCues` of them, and enters only the last one's state, which is
   * far quicker. Returns whether none is left.
   */
  seek(sample: number, maxCues?: number): boolean {
    if (this.nextSample >= sample) return true;
    let { blend } = this;
    this.agenda.seek(sample, (cue) => (blend = blendTowards(blend, cue)), maxCues);
    this.actor.send(enter(blend.variant.state, { blend }));
    return this.nextSample >= sample;
  }

  private get context(): WeatherContext {
    return this.actor.getSnapshot().context as WeatherContext;
  }
}
