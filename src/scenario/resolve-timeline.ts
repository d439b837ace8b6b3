// A timeline with every entry's time and state spelled out.
import type { Effects } from './effect-fields.js';
import { secondsOf } from './fields.js';
import { LIMITS } from './limits.js';
import { type KeyPath, ScenarioProblem } from './problem.js';
import { formatTime } from './units.js';
import type { GivenWeather, TimelineEntry } from './weather-schema.js';

type GivenEntry = NonNullable<GivenWeather['timeline']>[number];

/** The scenario's own spelling of names. Each refuses one that is not known. */
export interface Names {
  state(typed: string, path: KeyPath): string;
  /** `effects`, with its interferers' names. */
  switches<Given extends Effects>(effects: Given, path: KeyPath): Given;
}

export interface Timeline {
  timeline: TimelineEntry[];
  loop?: number;
  /** Where the last entry's `for` runs out, in a timeline that does not loop. */
  endS?: number;
}

const pathOf = (index: number, ...key: string[]): KeyPath => ['weather', 'timeline', index, ...key];

/** @param before the time of the entry before, and where its `for` runs out. */
function timeOf({ at }: GivenEntry, index: number, before?: { atS: number; endS?: number }): number {
  if (!before) return secondsOf(at ?? 0, 0);
  const atS = at === undefined ? before.endS : secondsOf(at, before.atS);
  if (atS === undefined) {
    throw new ScenarioProblem(
      pathOf(index, 'at'),
      'needs a time. Give it, or give the entry before a `for`.',
    );
  }
  if (atS !== (before.endS ?? atS)) {
    const reason = `is ${formatTime(atS)}, but the entry before lasts until ${formatTime(before.endS!)}.`;
    throw new ScenarioProblem(pathOf(index, 'at'), `${reason} Keep this \`at\` or that \`for\`.`);
  }
  if (atS <= before.atS) {
    const reason = `${formatTime(atS)} is not after the entry before it, at ${formatTime(before.atS)}.`;
    throw new ScenarioProblem(pathOf(index, 'at'), `${reason} Put the entries in order of time.`);
  }
  return atS;
}

function checkLoop(timeline: TimelineEntry[], loopS: number, sampleRateHz: number): void {
  const late = timeline.findIndex(({ at }) => at >= loopS);
  if (late >= 0) {
    const reason = `${formatTime(timeline[late].at)} is never reached, since the timeline loops at ${formatTime(loopS)}.`;
    throw new ScenarioProblem(pathOf(late, 'at'), `${reason} Lengthen weather.loop.`);
  }
  const shortestS = timeline.length / Math.min(LIMITS.eventsPerSecond, sampleRateHz);
  if (loopS < shortestS) {
    const limit = `The limit is ${LIMITS.eventsPerSecond} changes a second, and one a sample.`;
    throw new ScenarioProblem(
      ['weather', 'loop'],
      `is too short. ${limit} Use ${formatTime(shortestS)} or more.`,
    );
  }
}

export function resolveTimeline(
  { timeline: given = [], loop }: GivenWeather,
  names: Names,
  sampleRateHz: number,
): Timeline {
  if (given.length === 0) throw new ScenarioProblem(['weather', 'timeline'], 'is empty. Add an entry.');
  let before: { atS: number; endS?: number; state: string } | undefined;
  const timeline = given.map((entry, index): TimelineEntry => {
    if (entry.for === 0) throw new ScenarioProblem(pathOf(index, 'for'), 'is no time at all. Lengthen it.');
    if ((entry.state ?? entry.snrDb ?? entry.interferers ?? entry.drop) === undefined) {
      throw new ScenarioProblem(
        pathOf(index, 'state'),
        'needs a state’s name, or else snrDb, interferers or drop.',
      );
    }
    const at = timeOf(entry, index, before);
    const state =
      entry.state === undefined
        ? (before?.state ?? 'clear')
        : names.state(entry.state, pathOf(index, 'state'));
    before = { atS: at, endS: entry.for && secondsOf(`+${entry.for}`, at), state };
    if ((before.endS ?? at) > LIMITS.timeS) {
      throw new ScenarioProblem(
        pathOf(index),
        `is past the limit of ${LIMITS.timeS} s. Shorten the timeline.`,
      );
    }
    const resolved = Object.assign({ at, state }, names.switches(entry, pathOf(index)), { at, state });
    if (entry.for) delete resolved.for;
    return resolved;
  });
  const { endS } = before!;
  if (!loop) return { timeline, endS };
  const loopS = loop === true ? endS : loop;
  if (loopS === undefined) {
    throw new ScenarioProblem(
      ['weather', 'loop'],
      'needs a length. Write a time, or give the last entry a `for`.',
    );
  }
  if (loopS !== (endS ?? loopS)) {
    const reason = `is ${formatTime(loopS)}, but the last entry lasts until ${formatTime(endS!)}.`;
    throw new ScenarioProblem(['weather', 'loop'], `${reason} Write loop: true, or remove that \`for\`.`);
  }
  checkLoop(timeline, loopS, sampleRateHz);
  return { timeline, loop: loopS };
}
