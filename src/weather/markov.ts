import { cloneStream, type Seed, type UniformStream, uniformStream } from '../random/keys.js';
import type { Spell, WeatherSettings } from '../scenario/schema.js';
import type { Script } from './script.js';

const DEFAULT_DWELL_SIGMA = 0.5;

interface Row {
  spell: Spell;
  /** The states that can follow, each with the sum of the weights up to its own. */
  next: { state: string; upTo: number }[];
}

function rowOf(spell: Spell): Row {
  let upTo = 0;
  const possible = Object.entries(spell.next).filter(([, weight]) => weight > 0);
  // By name, so that the order of keys in a file changes nothing.
  possible.sort(([a], [b]) => (a < b ? -1 : 1));
  return { spell, next: possible.map(([state, weight]) => ({ state, upTo: (upTo += weight) })) };
}

function drawDwellS(
  { meanDwell, dwell, dwellSigma = DEFAULT_DWELL_SIGMA }: Spell,
  random: UniformStream,
): number {
  if (dwell === 'fixed') return meanDwell;
  const exponential = -Math.log(1 - random());
  if (dwell === 'exponential') return meanDwell * exponential;
  // Box–Muller; the mean of e^(σz) is e^(σ²/2).
  const normal = Math.sqrt(2 * exponential) * Math.cos(2 * Math.PI * random());
  return meanDwell * Math.exp(dwellSigma * (normal - dwellSigma / 2));
}

/** A semi-Markov chain: a dwell is drawn in each state, and then the next state by weight. */
export class MarkovScript implements Script {
  state: string;
  readonly rampS: number;
  private readonly rows: Map<string, Row>;
  private random: UniformStream;
  /** Not rounded, so that dwells do not drift. */
  private spellEndSample = 0;

  constructor(
    { markov, ramp }: WeatherSettings,
    private readonly sampleRateHz: number,
    seed: Seed,
  ) {
    this.rows = new Map(Object.entries(markov!.states).map(([state, spell]) => [state, rowOf(spell)]));
    this.rampS = markov!.ramp ?? ramp;
    this.random = uniformStream(seed, 'weather');
    this.state = markov!.start!;
    this.dwell();
  }

  get nextSample(): number {
    return Math.round(this.spellEndSample);
  }

  advance(): void {
    const { next } = this.rows.get(this.state)!;
    const pick = this.random() * next.at(-1)!.upTo;
    this.state = next.find(({ upTo }) => pick <= upTo)!.state;
    this.dwell();
  }

  /** Each spell depends on the one before, so none can be passed over. */
  skipTowards(): void {}

  clone(): Script {
    return Object.assign(Object.create(MarkovScript.prototype), this, { random: cloneStream(this.random) });
  }

  private dwell(): void {
    const { spell, next } = this.rows.get(this.state)!;
    const isFinal = next.length === 1 && next[0].state === this.state;
    this.spellEndSample += isFinal ? Infinity : drawDwellS(spell, this.random) * this.sampleRateHz;
  }
}
