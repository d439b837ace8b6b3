import { FadecastError } from '../errors.js';
import { resolveChange } from '../scenario/changes.js';
import { parseAt, section, time } from '../scenario/fields.js';
import { LIMITS } from '../scenario/limits.js';
import { type Change, changeSchema, type Scenario } from '../scenario/schema.js';
import { formatTime } from '../scenario/units.js';
import type { ChangeTiming } from './types.js';

const timingSchema = section({ at: time().optional(), ramp: time().optional() });

/** Where a change goes in the list: after all that fall on its sample or before. */
export function placeOf(changes: readonly Change[], sample: number): number {
  return changes.findLastIndex((change) => change.sample <= sample) + 1;
}

/** Checks a verb's arguments, and gives the change that it asks for. `open` is the samples still to be made. */
export function liveChange(
  scenario: Scenario,
  open: { firstSample: number; endSample: number },
  fields: Record<string, unknown>,
  timing: ChangeTiming = {},
): Change {
  const { changes, sampleRate } = scenario;
  const { at, ramp } = parseAt(timingSchema, timing);
  const sample = at === undefined ? open.firstSample : Math.round(at * sampleRate);
  const timeOf = (index: number): string => formatTime(index / sampleRate);
  if (sample < open.firstSample) {
    const mend = 'Name a later time, or leave `at` out to change it now.';
    throw new FadecastError(
      'TOO_LATE',
      `The stream is past ${timeOf(sample)}, at ${timeOf(open.firstSample)}. ${mend}`,
    );
  }
  if (at !== undefined && sample >= open.endSample) {
    throw new FadecastError(
      'PAST_END',
      `The stream ends at ${timeOf(open.endSample)}. Name an earlier time.`,
    );
  }
  if (changes.length >= LIMITS.changes) {
    const mend = 'Save its scenario and start another.';
    throw new FadecastError(
      'TOO_MANY_CHANGES',
      `A run takes at most ${LIMITS.changes} live changes. ${mend}`,
    );
  }
  const settingsOf = (state: string): Scenario['states'][string] =>
    changes.findLast((change) => change.settings && change.state === state && change.sample <= sample)
      ?.settings ?? scenario.states[state];
  return resolveChange(parseAt(changeSchema, { ...fields, sample, ramp }), scenario, settingsOf, []);
}
