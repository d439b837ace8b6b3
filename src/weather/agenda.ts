import type { Scenario, StateSettings } from '../scenario/schema.js';
import { MarkovScript } from './markov.js';
import type { Script } from './script.js';
import { TimelineScript } from './timeline.js';

/** One state with one set of parameters. A live change of parameters makes a new one, with its own fading. */
export interface Variant {
  readonly state: string;
  readonly revision: number;
  readonly settings: StateSettings;
}

/** The start of a ramp towards other weather. */
export interface Cue {
  readonly sample: number;
  readonly variant: Variant;
  readonly rampSamples: number;
}

/**
 * The script and the live changes, merged into cues. `scenario.changes` may grow while this reads it,
 * at samples that it has not yet taken.
 */
export class Agenda {
  /** The weather after the last cue. */
  variant: Variant;
  private script: Script;
  private variants: Map<string, Variant>;
  /** The state that a live change put in the script's place. The script runs on beneath it. */
  private override?: string;
  private changesTaken = 0;

  constructor(private readonly scenario: Scenario) {
    const { weather, sampleRate, seed, states } = scenario;
    this.script = weather.markov
      ? new MarkovScript(weather, sampleRate, seed)
      : new TimelineScript(weather, sampleRate);
    this.variants = new Map(
      Object.entries(states).map(([state, settings]) => [state, { state, revision: 0, settings }]),
    );
    this.variant = this.variants.get(this.script.state)!;
  }

  get scripted(): boolean {
    return this.override === undefined;
  }

  /** Whether the weather is held by a live change that no later one lifts. */
  get isSettled(): boolean {
    return !this.scripted && this.nextChangeSample === Infinity;
  }

  /** The next sample at which something may change. */
  get nextSample(): number {
    return Math.min(this.script.nextSample, this.nextChangeSample);
  }

  private get nextChangeSample(): number {
    return this.scenario.changes[this.changesTaken]?.sample ?? Infinity;
  }

  /** Takes all that falls on `nextSample`, the script first, and returns a cue if the weather then differs. */
  take(): Cue | undefined {
    const sample = this.nextSample;
    let variant = this.variant;
    let rampS = 0;
    while (this.nextSample === sample) {
      const stepRampS = this.script.nextSample === sample ? this.takeEntry() : this.takeChange();
      const wanted = this.variants.get(this.override ?? this.script.state)!;
      if (wanted !== variant) [variant, rampS] = [wanted, stepRampS];
    }
    if (variant === this.variant) return undefined;
    this.variant = variant;
    return { sample, variant, rampSamples: Math.round(rampS * this.scenario.sampleRate) };
  }

  /** Takes everything before `sample`. `onCue` sees each cue that can still have an effect there. */
  seek(sample: number, onCue?: (cue: Cue) => void, maxTakes = Infinity): void {
    for (let takes = 0; this.nextSample < sample && takes < maxTakes; takes++) {
      this.script.skipTowards(Math.min(sample, this.nextChangeSample));
      const cue = this.take();
      if (cue) onCue?.(cue);
    }
  }

  clone(): Agenda {
    const own = { script: this.script.clone(), variants: new Map(this.variants) };
    return Object.assign(Object.create(Agenda.prototype), this, own);
  }

  private takeEntry(): number {
    this.script.advance();
    return this.script.rampS;
  }

  private takeChange(): number {
    const { type, state, settings, ramp } = this.scenario.changes[this.changesTaken++];
    if (type === 'weather' || type === 'script') this.override = state;
    if (type === 'state') {
      const revision = this.variants.get(state!)!.revision + 1;
      this.variants.set(state!, { state: state!, revision, settings: settings! });
    }
    return ramp;
  }
}
