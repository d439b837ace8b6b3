import { type DropEvent, dropFinder, dropTeller } from '../faults/drops.js';
import type { FaultCue } from '../faults/cues.js';
import type { InputWindow } from '../sources/input-window.js';
import { Forecaster } from '../weather/forecast.js';
import { Channel, type Planes } from './channel.js';
import type { SignalPower } from './conditions.js';
import type { Span } from './crew.js';
import type { Plan } from './plan.js';
import { bitReader } from './symbols.js';
import type { Block, Step, StepOptions, WeatherEvent } from './types.js';

/** The parts of a step, besides `iq`, that hold a complex value for each sample. */
export const EXTRA_PLANES = ['gains', 'signal', 'noise', 'knownGains'] as const;

/** How one step is made. */
export interface Making {
  wants: StepOptions;
  /** Drops are not told of past this. */
  endSample: number;
  array(count: number): Float32Array;
  /** Gives the samples, if threads have made them. */
  take?(sample: number, count: number): Span;
}

/** Turns the channel's samples into steps: it takes out what is dropped, and adds the bits and the events. */
export class Stepper {
  readonly channel: Channel;
  /** It is asked only about the block that is being made, so it never has to go back. */
  readonly forecaster: Forecaster;
  private readonly findDrops: ReturnType<typeof dropFinder>;
  private readonly tell = dropTeller();
  private readBits?: ReturnType<typeof bitReader>;
  /** What has happened since the last step. */
  private news: { events: WeatherEvent[]; drops: DropEvent[] } = { events: [], drops: [] };

  constructor(
    private readonly plan: Plan,
    signal: SignalPower,
    window?: InputWindow,
  ) {
    this.channel = new Channel(plan, signal, window);
    this.forecaster = new Forecaster(plan.scenario);
    this.findDrops = dropFinder(plan.scenario.receiver?.drops ?? [], plan.scenario);
  }

  /** Goes on from `sample` by at most `most`, stopping where a cut begins or ends. Samples that are cut give no step. */
  advance(sample: number, most: number, making: Making): { count: number; step?: Step } {
    const cues = this.forecaster.faultCues(sample, sample + most);
    const found = this.findDrops({ from: sample, to: sample + most }, cues);
    const cut = making.wants.uncut ? undefined : found.find(({ fill }) => fill === 'cut');
    const isCut = cut?.sample === sample;
    const count = cut ? Math.min(most, isCut ? cut.samples : cut.sample - sample) : most;
    const drops = found.filter((drop) => drop.sample < sample + count);
    for (const drop of this.tell(drops)) this.news.drops.push(drop);
    if (isCut) {
      this.note(this.channel.conditions.walk(sample, count));
      return { count };
    }
    const zeroed = drops.filter(({ fill }) => fill === 'zeros');
    const planes = this.planesFor(sample, count, making, cues, zeroed.length > 0);
    for (const drop of zeroed)
      planes.iq.fill(0, 2 * (drop.sample - sample), 2 * (drop.sample + drop.samples - sample));
    return { count, step: this.stepOf(sample, planes, making) };
  }

  /** A run that ends in a cut tells of it in a step with no samples. */
  finish(sample: number, making: Making): Step | undefined {
    const { events, drops } = this.news;
    if (events.length + drops.length === 0) return undefined;
    return this.stepOf(sample, emptyPlanes(0, making), making);
  }

  private note(events: WeatherEvent[]): void {
    for (const event of events) this.news.events.push(event);
  }

  private planesFor(
    sample: number,
    count: number,
    making: Making,
    cues: readonly FaultCue[],
    isWritten: boolean,
  ): Planes {
    const made = making.take?.(sample, count);
    if (made) this.note(this.channel.conditions.walk(sample, count));
    if (made && !isWritten) return made;
    const planes = emptyPlanes(count, making);
    if (made) for (const name of ['iq', 'gains', 'signal'] as const) planes[name]?.set(made[name]!);
    else this.note(this.channel.render(sample, planes, cues));
    return planes;
  }

  private stepOf(sample: number, planes: Planes, { wants, endSample }: Making): Step {
    const count = planes.iq.length / 2;
    const blockOf = (data: Float32Array): Block => ({ sample, count, data });
    const { events, drops } = this.news;
    this.news = { events: [], drops: [] };
    const step: { -readonly [Key in keyof Step]: Step[Key] } = {
      iq: blockOf(planes.iq),
      events,
      drops: drops.map((drop) => ({ ...drop, samples: Math.min(drop.samples, endSample - drop.sample) })),
    };
    for (const name of EXTRA_PLANES) if (wants[name]) step[name] = blockOf(planes[name]!);
    if (wants.bits) step.bits = (this.readBits ??= bitReader(this.plan))(sample, count);
    return step;
  }
}

function emptyPlanes(count: number, { wants, array }: Making): Planes {
  const planes: Planes = { iq: array(count) };
  for (const name of EXTRA_PLANES) if (wants[name]) planes[name] = array(count);
  return planes;
}
