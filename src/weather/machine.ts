// The weather statechart, in three regions that run side by side on the sample clock:
//   script    the user's chart, a Markov chain's or a timeline's; it runs on while it is overridden
//   control   scripted ⇄ overridden, by the live verbs
//   sky       steady ⇄ ramping, once all that falls on a sample has been heard
import { type AnyStateMachine, assign, createMachine } from 'xstate';
import type { Change } from '../scenario/schema.js';
import { type Blend, blendTowards, rampEnd, steadyBlend } from './blend.js';
import { type Course, type Order, orderOfAct, orderOfChange, revised } from './course.js';
import type { Standing } from './opening.js';
import type { SampleClock } from './sample-clock.js';
import { RESUME } from './script.js';

export interface WeatherContext extends Course {
  blend: Blend;
}

/** Sent when nothing more falls on the present sample. */
export const SETTLE = { type: 'settle' };

/** A live verb's event is its change. `resume` carries the fold's result, and the sample that it was for. */
type Args = { context: WeatherContext; event: Change & { course: WeatherContext } };

const update = (change: (args: Args) => Partial<WeatherContext>): unknown => assign(change as never);

/** `changes` to `course`, with the weather that it then asks for. */
function asking(course: Course, changes: Partial<Course>, rampS: number): Partial<Course> {
  const { variants = course.variants, named = course.named } = changes;
  const wanted = variants.get(('held' in changes ? changes : course).held ?? named)!;
  if (wanted !== course.wanted) [changes.wanted, changes.rampS] = [wanted, rampS];
  return changes;
}

function controlRegion(): object {
  const hold = update(({ context, event }) => asking(context, { held: event.state }, event.ramp));
  const release = update(({ context, event }) => asking(context, { held: undefined }, event.ramp));
  const retune = update(({ context, event }) =>
    asking(context, { variants: revised(context.variants, event) }, event.ramp),
  );
  const takeOver = update(({ event }) => event.course);
  return {
    initial: 'scripted',
    on: {
      state: { actions: retune },
      [RESUME]: [
        {
          guard: ({ event }: Args) => event.course.held === undefined,
          target: '.scripted',
          actions: takeOver,
        },
        { target: '.overridden', actions: takeOver },
      ],
    },
    states: {
      scripted: { on: { weather: { target: 'overridden', actions: hold } } },
      overridden: { on: { weather: { actions: hold }, script: { target: 'scripted', actions: release } } },
    },
  };
}

function skyRegion(sampleRateHz: number, clock: SampleClock): object {
  const rampSamplesOf = ({ rampS }: Course): number => Math.round(rampS * sampleRateHz);
  const differs = ({ context }: Args): boolean => context.wanted !== context.blend.variant;
  const takesTime = (args: Args): boolean => differs(args) && rampSamplesOf(args.context) > 0;
  const beginRamp = update(({ context }) => {
    const cue = { sample: clock.nowSample, variant: context.wanted, rampSamples: rampSamplesOf(context) };
    return { blend: blendTowards(context.blend, cue) };
  });
  const beginSteady = update(({ context }) => ({ blend: steadyBlend(context.wanted) }));
  return {
    initial: 'opening',
    on: {
      [SETTLE.type]: [
        { guard: takesTime, target: '.ramping', actions: beginRamp },
        { guard: differs, target: '.steady', actions: beginRamp },
      ],
      [RESUME]: [
        { guard: ({ event }: Args) => event.sample < rampEnd(event.course.blend), target: '.ramping' },
        { target: '.steady' },
      ],
    },
    states: {
      // The first weather has nothing to ramp from.
      opening: { on: { [SETTLE.type]: { target: 'steady', actions: beginSteady } } },
      steady: {},
      ramping: { after: { ramp: 'steady' } },
    },
  };
}

export function weatherMachine(
  { script, course }: Standing,
  sampleRateHz: number,
  clock: SampleClock,
  onOrder: (order: Order) => void,
): AnyStateMachine {
  const until = (sample: number): number => sample - clock.nowSample;
  const { config, delays } = script.region({
    until,
    nowSample: () => clock.nowSample,
    performed: (before, { state = before.named, rampS }) => asking(before, { named: state }, rampS),
    order: (act) => onOrder(orderOfAct(act, clock.nowSample, sampleRateHz)),
  });
  const passOn = { actions: ({ event }: Args) => onOrder(orderOfChange(event, sampleRateHz)) };
  return createMachine(
    {
      id: 'weather',
      type: 'parallel',
      context: { ...course, blend: steadyBlend(course.wanted) },
      on: { snr: passOn, interferer: passOn, drop: passOn },
      states: { script: config, control: controlRegion(), sky: skyRegion(sampleRateHz, clock) },
    } as never,
    { delays: { ...delays, ramp: ({ context }: Args) => until(rampEnd(context.blend)) } } as never,
  );
}
