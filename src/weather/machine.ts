// The weather statechart. Region `sky` has the states, nested by their dotted names, so that `cloudy` is the
// parent of `partial` and `full`. Region `agenda` waits on the sample clock for the next cue, and raises it.
import { type AnyStateMachine, type AnyStateNodeConfig, assign, createMachine, enqueueActions } from 'xstate';
import type { Agenda, Cue } from './agenda.js';
import { type Blend, blendTowards, steadyBlend } from './blend.js';
import type { SampleClock } from './sample-clock.js';

export interface WeatherContext {
  /** Set on entering a state. */
  state: string;
  blend: Blend;
}

/** A change of weather carries its cue. After a seek it carries the blend instead. */
export interface EnterEvent {
  type: string;
  cue?: Cue;
  blend?: Blend;
}

/** To xstate, dots, `#` and `*` have meanings, and keys are properties of plain objects. */
function keyOf(name: string): string {
  const key = name.replace(/[^a-z\d]/gi, (char) => `_${char.charCodeAt(0)}_`);
  return key in Object.prototype ? `${key}_` : key;
}

const enterType = (state: string): string => `enter_${keyOf(state)}`;

export function enter(state: string, how: Pick<EnterEvent, 'cue' | 'blend'>): EnterEvent {
  return { type: enterType(state), ...how };
}

/** Sent when the agenda's next sample has moved. */
export const REPLAN = { type: 'replan' };

/** The node for `names`, which share their first `depth` parts. */
function skyNode(names: string[], depth: number): AnyStateNodeConfig {
  const children = new Map<string, string[]>();
  for (const name of names) {
    const part = name.split('.').at(depth);
    // A state that is also a parent, like `rain` beside `rain.heavy`, is its own child `_`.
    const key = part === undefined ? '_' : keyOf(part);
    children.set(key, [...(children.get(key) ?? []), name]);
  }
  if (children.size === 1 && children.has('_')) {
    return { id: enterType(names[0]), entry: assign({ state: names[0] }) };
  }
  const states = [...children].map(([key, members]) => [key, skyNode(members, depth + 1)] as const);
  return { initial: states[0][0], states: Object.fromEntries(states) };
}

export function weatherMachine(stateNames: string[], agenda: Agenda, clock: SampleClock): AnyStateMachine {
  const { variant } = agenda;
  const beginRamp = assign({
    blend: ({ context, event }) => {
      const { cue, blend } = event as EnterEvent;
      return blend ?? blendTowards((context as WeatherContext).blend, cue!);
    },
  });
  const raiseCue = enqueueActions(({ enqueue }) => {
    const cue = agenda.take();
    if (cue) enqueue.raise(enter(cue.variant.state, { cue }));
  });
  const transitions = stateNames.map(enterType).map((id) => [id, { target: `#${id}`, actions: beginRamp }]);
  // The first name at each level is the initial one.
  const sky = skyNode([...new Set([variant.state, ...stateNames])], 0);
  const wait = { target: 'waiting', reenter: true };
  return createMachine(
    {
      id: 'weather',
      type: 'parallel',
      context: { state: variant.state, blend: steadyBlend(variant) },
      states: {
        sky: { ...sky, on: Object.fromEntries(transitions) },
        agenda: {
          initial: 'waiting',
          states: { waiting: { after: { untilCue: { ...wait, actions: raiseCue } }, on: { replan: wait } } },
        },
      },
    } as never,
    { delays: { untilCue: () => agenda.nextSample - clock.nowSample } },
  );
}
