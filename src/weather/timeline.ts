// A fixed state, or a timeline. In the statechart it is one node, which its timer enters again for each entry.
import { assign } from 'xstate';
import type { WeatherSettings } from '../scenario/schema.js';
import { type Act, type Course, hasEffects } from './course.js';
import { type Perform, type Region, RESUME, type Script, type Stagehand } from './script.js';

interface Entry extends Act {
  atS: number;
}

/** Whether one of `turns` has, in each repeat, a ramp that runs to its end. Earlier ones then leave no trace. */
function forgets(turns: Entry[], loopS: number, sampleRateHz: number): boolean {
  if (turns.length === 0) return true;
  // Rounding moves an entry that falls between samples.
  const isWhole = (timeS: number): boolean =>
    Math.abs(timeS * sampleRateHz - Math.round(timeS * sampleRateHz)) < 1e-9;
  const isExact = isWhole(loopS) && turns.every(({ atS }) => isWhole(atS));
  const slackS = (isExact ? -0.25 : 2) / sampleRateHz;
  const gapAfterS = (index: number): number =>
    (index === turns.length - 1 ? turns[0].atS + loopS : turns[index + 1].atS) - turns[index].atS;
  return turns.some(
    ({ rampS }, index) =>
      gapAfterS(index) > rampS + slackS && gapAfterS((index || turns.length) - 1) > Math.abs(slackS),
  );
}

/** Each entry's sample comes from its own time, so repeats do not drift. */
export class TimelineScript implements Script {
  readonly acts: Entry[];
  private readonly loopS?: number;
  private readonly canSkip: boolean = false;

  constructor(
    weather: WeatherSettings,
    private readonly sampleRateHz: number,
  ) {
    const given = weather.timeline ?? [{ at: 0, state: weather.state! }];
    const acts = (given[0].at > 0 ? [{ at: 0, state: 'clear' }, ...given] : given).map(
      ({ at, state, ramp = weather.ramp, snrDb, interferers, drop }): Entry => ({
        atS: at,
        state,
        rampS: ramp,
        snrDb,
        interferers,
        drop,
      }),
    );
    this.acts = acts;
    if (weather.loop === undefined) return;
    const turns = acts.filter(({ state }, index) => state !== acts.at(index - 1)!.state);
    if (turns.length === 0 && !acts.some(hasEffects)) return;
    const noiseTurns = acts.filter(({ snrDb }) => snrDb !== undefined);
    this.loopS = weather.loop;
    this.canSkip = [turns, noiseTurns].every((entries) => forgets(entries, weather.loop!, sampleRateHz));
  }

  region({ until, performed, order }: Stagehand): Region {
    const current = (course: Course): Entry => this.entry(course.passed);
    const pass = (count: number): unknown[] => [
      assign(({ context }) => {
        const passed = (context as Course).passed + count;
        return Object.assign(performed(context as Course, this.entry(passed)), { passed });
      }),
      ...(this.acts.some(hasEffects) ? [({ context }: { context: Course }) => order(current(context))] : []),
    ];
    const config = {
      initial: 'playing',
      entry: pass(0),
      on: { [RESUME]: '.playing' },
      states: { playing: { after: { nextEntry: { target: 'playing', reenter: true, actions: pass(1) } } } },
    };
    return { config, delays: { nextEntry: ({ context }) => until(this.nextSample(context)) } } as Region;
  }

  begin(_: Course, perform: Perform): void {
    perform(this.acts[0]);
  }

  nextSample({ passed }: Course): number {
    const repeat = Math.floor((passed + 1) / this.acts.length);
    if (repeat > 0 && this.loopS === undefined) return Infinity;
    return Math.round((repeat * (this.loopS ?? 0) + this.entry(passed + 1).atS) * this.sampleRateHz);
  }

  advance(course: Course, perform: Perform): void {
    perform(this.entry(++course.passed));
  }

  skipTowards(course: Course, sample: number): void {
    if (!this.canSkip) return;
    const repeats = Math.floor((sample - this.nextSample(course)) / (this.loopS! * this.sampleRateHz)) - 2;
    if (repeats > 0) course.passed += repeats * this.acts.length;
  }

  private entry(index: number): Entry {
    return this.acts[index % this.acts.length];
  }
}
