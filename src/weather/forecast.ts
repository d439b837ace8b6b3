import type { Scenario } from '../scenario/schema.js';
import { Agenda } from './agenda.js';
import type { WeatherEvent } from './weather.js';

/** Reads the weather at any sample, without running the channel. It is quickest when asked in order. */
export class Forecaster {
  private agenda?: Agenda;
  /** The agenda has taken everything before this. */
  private sample = 0;

  constructor(private readonly scenario: Scenario) {}

  /** Call it when a live change is added. */
  changedAt(sample: number): void {
    if (sample < this.sample) this.agenda = undefined;
  }

  at(sample: number): { state: string; scripted: boolean } {
    const { variant, scripted } = this.agendaAfter(sample);
    return { state: variant.state, scripted };
  }

  /** The state at `fromSample`, then each change before `toSample`. */
  between(fromSample: number, toSample: number, maxEvents: number): WeatherEvent[] {
    const agenda = this.agendaAfter(fromSample);
    const events: WeatherEvent[] = [{ type: 'weather', sample: fromSample, state: agenda.variant.state }];
    while (agenda.nextSample < toSample && events.length < maxEvents && !agenda.isSettled) {
      const cue = agenda.take();
      if (cue && cue.variant.state !== events.at(-1)!.state) {
        events.push({ type: 'weather', sample: cue.sample, state: cue.variant.state });
      }
    }
    return events;
  }

  private agendaAfter(sample: number): Agenda {
    if (!this.agenda || sample < this.sample) this.agenda = new Agenda(this.scenario);
    this.agenda.seek((this.sample = sample));
    const copy = this.agenda.clone();
    copy.seek(sample + 1);
    return copy;
  }
}
