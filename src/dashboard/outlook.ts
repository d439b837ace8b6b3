import type { Emulator } from '../emulator/types.js';
import type { WeatherSettings } from '../scenario/schema.js';
import type { OutlookMessage } from './messages.js';

const MAX_SPELLS = 200;
/** About this many changes are in view. */
const SPELLS_IN_VIEW = 10;
/** Each is drawn at every look, also one that changes nothing. */
const MAX_DWELLS_IN_VIEW = 2000;
const DEFAULT_SPAN_S = 60;
/** The present takes at least this much wall time to cross the view. */
const MIN_CROSSING_S = 3;

/** How far ahead the script is worth showing. */
function scriptSpanS({ markov, timeline = [], loop }: WeatherSettings): number {
  if (markov) {
    const spells = Object.entries(markov.states);
    // A state that may follow itself lasts for several dwells.
    const staysS = spells.map(([state, { meanDwell, next }]) => {
      const weights = Object.entries(next);
      const sum = (part: typeof weights): number => part.reduce((total, [, weight]) => total + weight, 0);
      return (meanDwell * sum(weights)) / (sum(weights.filter(([to]) => to !== state)) || sum(weights));
    });
    const shortestS = Math.min(...spells.map(([, { meanDwell }]) => meanDwell));
    const medianS = staysS.sort((a, b) => a - b)[staysS.length >> 1];
    return Math.min(SPELLS_IN_VIEW * medianS, MAX_DWELLS_IN_VIEW * shortestS);
  }
  const lengthS = loop ?? 1.2 * (timeline.at(-1)?.at ?? 0);
  return lengthS * Math.min(1, SPELLS_IN_VIEW / timeline.length) || DEFAULT_SPAN_S;
}

export function outlookOf(emulator: Emulator, sample: number, speed: number): OutlookMessage {
  const { weather, sampleRate, states } = emulator.scenario;
  const names = Object.keys(states);
  const spanS = Math.max(scriptSpanS(weather), MIN_CROSSING_S * speed);
  // It reaches further than the view, which moves on until the next outlook.
  const toSample = Math.min(emulator.endSample, sample + Math.ceil(1.5 * spanS * sampleRate));
  const events = emulator.forecast(sample, toSample, MAX_SPELLS);
  return {
    type: 'outlook',
    spanS,
    untilS: (events.length < MAX_SPELLS ? toSample : events.at(-1)!.sample) / sampleRate,
    spells: events.map((event) => ({ fromS: event.sample / sampleRate, state: names.indexOf(event.state) })),
  };
}
