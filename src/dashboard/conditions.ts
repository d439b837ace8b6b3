import type { Emulator, EmulatorStatus } from '../emulator/types.js';
import { SILENT } from '../errors.js';
import type { LinkEffects } from '../fading/link-effects.js';
import { createLinkEffects } from '../link/effects.js';
import type { Change, Scenario, StateSettings } from '../scenario/schema.js';
import { fromDb } from '../scenario/units.js';
import { Agenda } from '../weather/agenda.js';
import { rampEnd } from '../weather/blend.js';

/** Saving copies the whole scenario, so a longer one is saved less often. The usual one is, for every frame. */
const SAVE_PAUSE_MS_PER_ENTRY = 0.3;

type LinkCurves = Partial<Record<'amplitude' | 'noiseRise', (timeS: number) => number>>;

/** What lies behind h at one sample. */
export interface Conditions {
  state: string;
  settings: StateSettings;
  ramping: boolean;
  /** The link's factor on the state's own fading. */
  linkGain: number;
}

/** Follows the script and the live changes beside the channel. Ask it for samples in order. */
export class ConditionsTracker {
  readonly #scenario: Scenario;
  readonly #link?: LinkEffects;
  readonly #curves = new WeakMap<StateSettings, LinkCurves>();
  #agenda: Agenda;
  /** The agenda has taken everything before this. */
  #sample = 0;
  #rampEndSample = 0;
  #saveDueMs = 0;

  constructor(private readonly emulator: Emulator) {
    this.#scenario = { ...emulator.scenario };
    this.#link = createLinkEffects(this.#scenario, SILENT);
    this.#agenda = new Agenda(this.#scenario);
  }

  /** The live changes that have begun by the last sample asked for. */
  get changes(): Change[] {
    return this.#scenario.changes.filter(({ sample }) => sample < this.#sample);
  }

  /** Learns of new live changes: now and then, and at once if the emulator's weather is not the expected one. */
  refresh(status: EmulatorStatus): void {
    if (performance.now() < this.#saveDueMs) {
      const expected = this.#agenda.clone();
      expected.seek(status.sample + 1);
      if (expected.variant.state === status.state && expected.scripted === status.scripted) return;
    }
    const { changes, states, weather } = this.emulator.saveScenario();
    const lists = [changes, Object.keys(states), weather.timeline ?? [], weather.measured?.values ?? []];
    const entries = lists.reduce((sum, { length }) => sum + length, 0);
    this.#saveDueMs = performance.now() + SAVE_PAUSE_MS_PER_ENTRY * entries;
    if (changes.length === this.#scenario.changes.length) return;
    const taken = this.changes.length;
    this.#scenario.changes = changes;
    if (this.changes.length !== taken) [this.#agenda, this.#rampEndSample] = [new Agenda(this.#scenario), 0];
  }

  at(sample: number): Conditions {
    this.#agenda.seek((this.#sample = sample + 1), (cue) => (this.#rampEndSample = rampEnd(cue)));
    const { state, settings } = this.#agenda.variant;
    const linkGain = this.#curvesOf(settings).amplitude?.(sample / this.#scenario.sampleRate) ?? 1;
    return { state, settings, ramping: sample < this.#rampEndSample, linkGain };
  }

  /** The sky's and the state's factor on the noise power. */
  noiseRise(settings: StateSettings, timeS: number): number {
    return (this.#curvesOf(settings).noiseRise?.(timeS) ?? 1) * fromDb(settings.noiseRiseDb ?? 0);
  }

  /** A rain series takes long to set up. */
  #curvesOf(settings: StateSettings): LinkCurves {
    if (!this.#curves.has(settings)) {
      this.#curves.set(settings, {
        amplitude: this.#link?.amplitude(settings),
        noiseRise: this.#link?.noiseRise(settings),
      });
    }
    return this.#curves.get(settings)!;
  }
}
