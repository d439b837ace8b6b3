import type { WeatherSettings } from '../scenario/schema.js';
import type { Script } from './script.js';

interface Entry {
  atS: number;
  state: string;
  rampS: number;
}

interface Timeline {
  entries: Entry[];
  loopS?: number;
  /** Whether each repeat has a ramp that runs to its end, after which earlier weather leaves no trace. */
  forgets: boolean;
}

function timelineOf(weather: WeatherSettings, sampleRateHz: number): Timeline {
  const given = weather.timeline ?? [{ at: 0, state: weather.state! }];
  const entries = (given[0].at > 0 ? [{ at: 0, state: 'clear' }, ...given] : given).map(
    ({ at, state, ramp = weather.ramp }): Entry => ({ atS: at, state, rampS: ramp }),
  );
  const turns = entries.filter(({ state }, index) => state !== entries.at(index - 1)!.state);
  const loopS = turns.length > 0 ? weather.loop : undefined;
  // Rounding moves an entry that falls between samples.
  const isWhole = (timeS: number): boolean =>
    Math.abs(timeS * sampleRateHz - Math.round(timeS * sampleRateHz)) < 1e-9;
  const isExact = [loopS ?? 0, ...turns.map(({ atS }) => atS)].every(isWhole);
  const slackS = (isExact ? -0.25 : 2) / sampleRateHz;
  const gapAfterS = (index: number): number =>
    (index === turns.length - 1 ? turns[0].atS + loopS! : turns[index + 1].atS) - turns[index].atS;
  const forgets =
    loopS !== undefined &&
    turns.some(
      ({ rampS }, index) =>
        gapAfterS(index) > rampS + slackS && gapAfterS((index || turns.length) - 1) > Math.abs(slackS),
    );
  return { entries, loopS, forgets };
}

/** A fixed state, or a timeline. Each entry's sample comes from its own time, so repeats do not drift. */
export class TimelineScript implements Script {
  /** Entries passed, counted through the repeats. */
  private passed = 0;

  constructor(
    private readonly weather: WeatherSettings,
    private readonly sampleRateHz: number,
    private readonly timeline = timelineOf(weather, sampleRateHz),
  ) {}

  get state(): string {
    return this.entry(this.passed).state;
  }

  get rampS(): number {
    return this.entry(this.passed).rampS;
  }

  get nextSample(): number {
    const { entries, loopS } = this.timeline;
    const repeat = Math.floor((this.passed + 1) / entries.length);
    if (repeat > 0 && loopS === undefined) return Infinity;
    return Math.round((repeat * (loopS ?? 0) + this.entry(this.passed + 1).atS) * this.sampleRateHz);
  }

  advance(): void {
    this.passed++;
  }

  skipTowards(sample: number): void {
    const { entries, loopS, forgets } = this.timeline;
    if (!forgets) return;
    const repeats = Math.floor((sample - this.nextSample) / (loopS! * this.sampleRateHz)) - 2;
    if (repeats > 0) this.passed += repeats * entries.length;
  }

  clone(): Script {
    const copy = new TimelineScript(this.weather, this.sampleRateHz, this.timeline);
    copy.passed = this.passed;
    return copy;
  }

  private entry(index: number): Entry {
    return this.timeline.entries[index % this.timeline.entries.length];
  }
}
