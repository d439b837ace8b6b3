import type { Scenario } from '../scenario/schema.js';
import { Agenda } from './agenda.js';
import { rampEnd } from './blend.js';
import { isOpen } from './chart.js';
import { hasEffects, type Order } from './course.js';
import type { WeatherEvent } from './weather.js';

/** A chart may loop for ever and change nothing, so an open-ended search gives up after this many steps. */
const MAX_IDLE_TAKES = 50_000;
/** The same after a live change, which must not hold the stream up. */
const MAX_LIVE_TAKES = 1000;

export interface Spell {
  sample: number;
  state: string;
  rampSamples: number;
}

export interface Outlook {
  state: string;
  scripted: boolean;
  /** With `weather.chart`: the path of its innermost node, and the events that would move it now. */
  node?: string;
  events?: string[];
}

/** What past orders have left in force. */
interface Aftermath {
  noise?: Order['noise'];
  interferers?: Order['interferers'];
  drops: readonly Order[];
}

const dropEnd = ({ sample, drop }: Order): number => sample + drop!.samples;

function afterOrder(before: Aftermath, order: Order): Aftermath {
  const { sample, noise = before.noise, interferers, drop } = order;
  // A drop that a later one of its kind outlasts adds nothing from then on.
  const stands = (old: Order): boolean =>
    dropEnd(old) > (old.drop!.fill === drop!.fill ? dropEnd(order) : sample);
  return {
    noise,
    interferers: interferers ? { ...before.interferers, ...interferers } : before.interferers,
    drops: drop ? [...before.drops.filter(stands), { sample, drop }] : before.drops,
  };
}

/** Reads the weather at any sample, without running the channel. It is quickest when asked in order. */
export class Forecaster {
  private agenda?: Agenda;
  private aftermath: Aftermath = { drops: [] };
  /** The agenda has taken everything before this. */
  private sample = 0;
  private scout?: Agenda;
  private scoutedSample = 0;
  private changedSample?: number;
  private scriptHasFaults?: boolean;
  private changesSeen = { count: 0, haveFaults: false };

  constructor(private readonly scenario: Scenario) {}

  /** Call it when a live change is added. */
  changedAt(sample: number): void {
    if (sample < this.sample) this.agenda = undefined;
    this.scout = undefined;
    this.changedSample = sample;
  }

  at(sample: number): Outlook {
    const { variant, scripted, course } = this.agendaAfter(sample);
    if (!this.scenario.weather.chart) return { state: variant.state, scripted };
    const { path, lineage, isFinal } = course.node!;
    const events = (isFinal ? [] : lineage)
      .flatMap(({ on }) => [...on])
      .filter(([, { branches }]) => branches.some((branch) => isOpen(branch, course.elevationDeg)))
      .map(([event]) => event);
    return { state: variant.state, scripted, node: path, events: [...new Set(events)] };
  }

  /** The SNR last asked for by `sample`: null for no noise, and undefined while the scenario's own holds. */
  snrDbAt(sample: number): number | null | undefined {
    this.agendaBefore(sample);
    let { noise } = this.aftermath;
    this.agendaAfter(sample, (order) => (noise = order.noise ?? noise));
    return noise && (noise.snrDb ?? null);
  }

  /** The state at `fromSample`, with what is left of its ramp, then each change before `toSample`. */
  spells(fromSample: number, toSample: number, maxSpells = Infinity): Spell[] {
    const agenda = this.agendaAfter(fromSample).clone();
    const rampSamples = Math.max(0, rampEnd(agenda.cue) - fromSample);
    const spells = [{ sample: fromSample, state: agenda.variant.state, rampSamples }];
    const maxIdle =
      toSample === Infinity
        ? MAX_IDLE_TAKES + this.scenario.changes.length + agenda.script.acts.length
        : Infinity;
    for (let idle = 0; agenda.nextSample < toSample && idle < maxIdle; idle++) {
      if (spells.length >= maxSpells || agenda.isSettled) break;
      const cue = agenda.take();
      if (!cue || cue.variant.state === spells.at(-1)!.state) continue;
      spells.push({ sample: cue.sample, state: cue.variant.state, rampSamples: cue.rampSamples });
      idle = 0;
    }
    return spells;
  }

  between(fromSample: number, toSample: number, maxEvents: number): WeatherEvent[] {
    const spells = this.spells(fromSample, toSample, maxEvents);
    return spells.map(({ sample, state }) => ({ type: 'weather', sample, state }));
  }

  /**
   * The switches and drops from `fromSample` up to `toSample`. Before them come the switches made earlier, as one
   * cue at sample −1, and the earlier drops that reach past `fromSample`.
   */
  faultCues(fromSample: number, toSample: number): Order[] {
    if (!this.hasFaultCues()) return [];
    const agenda = this.agendaBefore(fromSample);
    const { interferers, drops } = this.aftermath;
    const cues = drops.filter((order) => dropEnd(order) > fromSample);
    if (interferers) cues.unshift({ sample: -1, interferers });
    if (agenda.nextSample >= toSample) return cues;
    const ahead = agenda.clone((order) => (order.interferers ?? order.drop) && cues.push(order));
    while (ahead.nextSample < toSample) ahead.take();
    return cues;
  }

  /**
   * Where a final node ends the run, given the events so far, or Infinity. It is sure to find an end at or before
   * `upToSample`, and looks some way further.
   */
  endSample(upToSample = 0): number {
    if (!this.scenario.weather.chart) return Infinity;
    let takes = 0;
    if (!this.scout) {
      this.scout = this.agendaBefore(Math.min(this.changedSample ?? 0, this.scoutedSample)).clone();
      takes = this.changedSample === undefined ? MAX_IDLE_TAKES : MAX_LIVE_TAKES;
    }
    const { scout } = this;
    if (!scout.script.chart!.nodes.some(({ isFinal }) => isFinal)) return Infinity;
    while (scout.course.endSample === Infinity && scout.nextSample < Infinity) {
      if (scout.nextSample > upToSample && takes-- <= 0) break;
      scout.take();
    }
    this.scoutedSample = upToSample;
    return scout.course.endSample;
  }

  private hasFaultCues(): boolean {
    const { changes } = this.scenario;
    this.scriptHasFaults ??= this.agendaBefore(this.sample).script.acts.some((act) =>
      hasEffects({ ...act, snrDb: undefined }),
    );
    if (changes.length !== this.changesSeen.count && !this.changesSeen.haveFaults) {
      const haveFaults = changes.some(({ type }) => type === 'interferer' || type === 'drop');
      this.changesSeen = { count: changes.length, haveFaults };
    }
    return this.scriptHasFaults || this.changesSeen.haveFaults;
  }

  private agendaBefore(sample: number): Agenda {
    if (!this.agenda || sample < this.sample) {
      this.aftermath = { drops: [] };
      this.agenda = new Agenda(
        this.scenario,
        (order) => (this.aftermath = afterOrder(this.aftermath, order)),
      );
    }
    this.agenda.seek((this.sample = sample));
    return this.agenda;
  }

  /** Only to be read. A live change may yet fall on `sample`, so what falls there is taken by a copy. */
  private agendaAfter(sample: number, onOrder?: (order: Order) => void): Agenda {
    const agenda = this.agendaBefore(sample);
    if (agenda.nextSample > sample) return agenda;
    const copy = agenda.clone(onOrder);
    copy.take();
    return copy;
  }
}
