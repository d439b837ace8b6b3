// A scenario as the page shows it.
import type { Emulator } from '../emulator/types.js';
import { summedLaw } from '../fading/theory/laws.js';
import { summariseState } from '../fading/words.js';
import { describeFaults } from '../faults/report.js';
import type { Change, Scenario, StateSettings } from '../scenario/schema.js';
import { formatSi } from '../scenario/units.js';
import { sourceKindOf } from '../sources/source-kinds.js';
import { chartView } from '../weather/chart-view.js';
import { shownModulation } from './constellation.js';
import type { SetupMessage, StateView, Transition } from './messages.js';

/** Of the transitions that leave one state, the likeliest or the first are shown. */
const MAX_TRANSITIONS_OUT = 8;

function viewOfState(name: string, settings: StateSettings): StateView {
  return { name, summary: summariseState(settings), exact: false, ...summedLaw(settings) };
}

function transitionsOf({ weather: { markov, timeline = [], loop }, states }: Scenario): Transition[] {
  const indices = new Map(Object.keys(states).map((name, index) => [name, index]));
  const leaving = new Map<string, Map<string, number | undefined>>();
  const add = (from: string, to: string, probability?: number): void => {
    const targets = leaving.get(from) ?? new Map();
    if (from !== to && targets.size < MAX_TRANSITIONS_OUT) leaving.set(from, targets.set(to, probability));
  };
  for (const [from, { next }] of Object.entries(markov?.states ?? {})) {
    const weights = Object.entries(next).filter(([, weight]) => weight > 0);
    const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
    for (const [to, weight] of weights.sort(([, a], [, b]) => b - a)) add(from, to, weight / total);
  }
  const course = timeline.map(({ state }) => state);
  if (loop !== undefined) course.push(course[0]);
  if (timeline[0]?.at > 0) course.unshift('clear');
  course.slice(1).forEach((to, index) => add(course[index], to));
  return [...leaving].flatMap(([from, targets]) =>
    [...targets].map(([to, probability]): Transition => {
      const ends: Transition = [indices.get(from)!, indices.get(to)!];
      return probability === undefined ? ends : [ends[0], ends[1], probability];
    }),
  );
}

function factsOf({ source, sampleRate, carrier, seed }: Scenario): string[] {
  const { label } = sourceKindOf(source);
  return [
    source.symbolRate ? `${label} ${formatSi(source.symbolRate, 'Bd')}` : label,
    formatSi(sampleRate, 'S/s'),
    ...(carrier ? [formatSi(carrier, 'Hz')] : []),
    `seed ${seed}`,
  ];
}

function setupOf({ scenario, startSample, endSample }: Emulator): SetupMessage {
  const { name, sampleRate, weather, states } = scenario;
  return {
    type: 'setup',
    runId: crypto.randomUUID(),
    name,
    facts: factsOf(scenario),
    sampleRate,
    startS: startSample / sampleRate,
    endS: Number.isFinite(endSample) ? endSample / sampleRate : null,
    rampS: weather.ramp,
    script: (['chart', 'markov', 'timeline'] as const).find((kind) => weather[kind]) ?? 'fixed',
    chart: chartView(scenario),
    faults: describeFaults(scenario),
    hasLink: Boolean(scenario.link?.station ?? weather.measured),
    states: Object.entries(states).map(([state, settings]) => viewOfState(state, settings)),
    transitions: transitionsOf(scenario),
    symbols: shownModulation(scenario)?.points,
  };
}

/** The setup message, kept up with live changes to the states. */
export class Setup {
  text: string;
  readonly #message: SetupMessage;
  #followed = 0;

  constructor(emulator: Emulator) {
    this.#message = setupOf(emulator);
    this.text = JSON.stringify(this.#message);
  }

  /** `changes` are all that have begun so far. */
  follow(changes: readonly Change[]): void {
    if (changes.length === this.#followed) return;
    this.#followed = changes.length;
    const latest = new Map(
      changes.filter(({ type }) => type === 'state').map((change) => [change.state, change.settings!]),
    );
    const { states } = this.#message;
    this.#message.states = states.map((view) =>
      latest.has(view.name) ? viewOfState(view.name, latest.get(view.name)!) : view,
    );
    this.text = JSON.stringify(this.#message);
  }
}
