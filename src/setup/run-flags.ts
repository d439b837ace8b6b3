// The flags that every command with a scenario takes, as changes to that scenario.
import { insertChange, liveChange } from '../emulator/live-change.js';
import { FadecastError, messageOf } from '../errors.js';
import type { ScenarioDraft } from '../scenario/draft.js';
import { LIMITS } from '../scenario/limits.js';
import type { Scenario } from '../scenario/schema.js';
import { quote } from '../scenario/text.js';
import { parseCount, parseTime } from '../scenario/units.js';

/** As typed. */
export interface RunFlags {
  input?: string;
  inputFormat?: string;
  sampleRate?: string;
  carrier?: string;
  seed?: string;
  set?: string[];
  start?: string;
  startSample?: string;
  duration?: string;
  samples?: string;
  /** Events for the chart, as EVENT@TIME. */
  send?: string[];
}

/** Reads a flag's value, and names the flag if it cannot. */
export function parseFlag<Value>(flag: string, text: string, parse: (text: string) => Value): Value {
  try {
    return parse(text);
  } catch (error) {
    throw new FadecastError('BAD_USAGE', `${flag}: ${messageOf(error)}`);
  }
}

export function applyFlags(draft: ScenarioDraft, { set = [], sampleRate, carrier, seed }: RunFlags): void {
  for (const assignment of set) draft.assign(assignment);
  if (sampleRate !== undefined) draft.set('sampleRate', sampleRate, '--sample-rate');
  if (carrier !== undefined) draft.set('carrier', carrier, '--carrier');
  if (seed !== undefined) {
    const isInteger = Number.isSafeInteger(Number(seed)) && String(Number(seed)) === seed;
    draft.set('seed', isInteger ? Number(seed) : seed, '--seed');
  }
}

function samplesFrom(
  [timeFlag, time]: [string, string?],
  [countFlag, count]: [string, string?],
  sampleRateHz: number,
): number | undefined {
  if (time !== undefined && count !== undefined) {
    throw new FadecastError(
      'BAD_USAGE',
      `${timeFlag} and ${countFlag} say the same thing. Keep one of them.`,
    );
  }
  if (time === undefined && count === undefined) return undefined;
  const flag = time === undefined ? countFlag : timeFlag;
  const samples = parseFlag(flag, (time ?? count)!, (text) =>
    time === undefined ? parseCount(text) : Math.round(parseTime(text) * sampleRateHz),
  );
  const mostSamples = Math.min(LIMITS.sampleIndex, LIMITS.timeS * sampleRateHz);
  if (samples >= 0 && samples <= mostSamples) return samples;
  const most = time === undefined ? `${mostSamples}` : `${Math.floor(mostSamples / sampleRateHz)} s`;
  throw new FadecastError('BAD_USAGE', `${flag}: "${time ?? count}" is out of range. Use 0 to ${most}.`);
}

/** `scenario` with the start and the length that the flags ask for. */
export function withWindow(scenario: Scenario, flags: RunFlags): Scenario {
  const { sampleRate } = scenario;
  const startSample = samplesFrom(
    ['--start', flags.start],
    ['--start-sample', flags.startSample],
    sampleRate,
  );
  let samples = samplesFrom(['--duration', flags.duration], ['--samples', flags.samples], sampleRate);
  if (samples === undefined && startSample !== undefined && scenario.samples !== undefined) {
    // A saved run keeps its end.
    const endSample = (scenario.startSample ?? 0) + scenario.samples;
    samples = endSample - startSample;
    if (samples < 0) {
      const mend = 'Start earlier, or give a length with --duration or --samples.';
      throw new FadecastError(
        'START_PAST_END',
        `The start is past the scenario's end, sample ${endSample}. ${mend}`,
      );
    }
  }
  return {
    ...scenario,
    ...(startSample !== undefined && { startSample }),
    ...(samples !== undefined && { samples }),
  };
}

/** `scenario` with the events of `--send` among its changes. One may come before the stretch that is asked for. */
export function withEvents(scenario: Scenario, { send }: RunFlags): Scenario {
  if (!send) return scenario;
  const { startSample = 0, samples, duration = Infinity, sampleRate, changes } = scenario;
  const endSample = samples === undefined ? Math.round(duration * sampleRate) : startSample + samples;
  const sent = { ...scenario, changes: [...changes] };
  for (const typed of send) {
    parseFlag(`--send ${quote(typed)}`, typed, () => {
      const [, event, at] = /^(.+)@(.+)$/s.exec(typed) ?? [];
      if (!event) throw new Error('Write EVENT@TIME, such as locked@5s.');
      insertChange(sent, liveChange(sent, { firstSample: 0, endSample }, { type: 'event', event }, { at }));
    });
  }
  return sent;
}
