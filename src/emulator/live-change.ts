import { FadecastError, messageOf } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { type ChangeContext, resolveChange } from '../scenario/changes.js';
import { isMap, moment, parseAt, section, time } from '../scenario/fields.js';
import { LIMITS } from '../scenario/limits.js';
import { type Change, changeSchema, type Scenario } from '../scenario/schema.js';
import { quote } from '../scenario/text.js';
import { formatTime } from '../scenario/units.js';
import type { ChangeTiming } from './types.js';

const timingSchema = section({ at: moment().optional(), ramp: time().optional() });

/** Where a change goes in the list: after all that fall on its sample or before. */
function placeOf(changes: readonly Change[], sample: number): number {
  return changes.findLastIndex((change) => change.sample <= sample) + 1;
}

/** The changes after `change` that build on its state, worked out again, by their places in the list. */
function refolded(scenario: Scenario, change: Change, models?: ModelSet): Map<number, Change> {
  const { changes, sampleRate } = scenario;
  const later = new Map<number, Change>();
  let { settings } = change;
  for (let index = placeOf(changes, change.sample); settings && index < changes.length; index++) {
    const next = changes[index];
    if (next.type !== 'state' || next.state !== change.state) continue;
    if (!next.patch) break;
    try {
      later.set(index, resolveChange(next, { scenario, models, settingsOf: () => settings! }, []));
    } catch (error) {
      const cause = `The change of ${next.state} at ${formatTime(next.sample / sampleRate)} could not follow this one`;
      throw new FadecastError('BAD_SCENARIO', `${cause}: ${messageOf(error)}`);
    }
    ({ settings } = later.get(index)!);
  }
  return later;
}

/** Puts a result of `liveChange` in its place. Changes take effect in the order of their samples, not of the calls. */
export function insertChange(scenario: Scenario, change: Change, models?: ModelSet): void {
  const { changes } = scenario;
  for (const [index, later] of refolded(scenario, change, models)) changes[index] = later;
  changes.splice(placeOf(changes, change.sample), 0, change);
}

/** Checks a verb's arguments, and gives the change that it asks for. `open` is the samples still to be made. */
export function liveChange(
  scenario: Scenario,
  open: { firstSample: number; endSample: number },
  fields: Record<string, unknown>,
  timing: ChangeTiming = {},
  models?: ModelSet,
): Change {
  const { changes, sampleRate } = scenario;
  if (timing !== null && !isMap(timing)) {
    throw new FadecastError(
      'BAD_USAGE',
      `The options must be an object such as { at: '5s' }, not ${quote(timing)}.`,
    );
  }
  const { at, ramp } = parseAt(timingSchema, timing);
  const sample = (typeof at === 'number' ? 0 : open.firstSample) + Math.round(Number(at ?? 0) * sampleRate);
  const timeOf = (index: number): string => formatTime(index / sampleRate);
  if (sample < open.firstSample) {
    const mend =
      'Name a later time, such as +5s for five seconds from now, or leave `at` out to change it now.';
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
  const settingsOf: ChangeContext['settingsOf'] = (state) =>
    changes.findLast((change) => change.settings && change.state === state && change.sample <= sample)
      ?.settings ?? scenario.states[state];
  const given = parseAt(changeSchema, { ...fields, sample, ramp });
  const change = resolveChange(given, { scenario, settingsOf, models }, []);
  // It is refused now if a later change could not follow it.
  refolded(scenario, change, models);
  return change;
}
