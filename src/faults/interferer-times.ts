// When an interferer sends.
import type { FaultCue } from './cues.js';
import type { FaultRun } from './fault.js';
import { interfererNames, type InterfererSettings } from './interferer-schema.js';
import { disjoint, periodicStarts, randomStarts, reaching, type Stretch } from './schedule.js';

/** The parts of `range` in which the interferer `name` is switched on. */
function* switchedOn(
  name: string,
  atFirst: boolean,
  range: Stretch,
  cues: readonly FaultCue[],
): Generator<Stretch> {
  let [from, isOn] = [range.from, atFirst];
  for (const { sample, interferers: switches } of cues) {
    if (sample >= range.to) break;
    if (!switches || !Object.hasOwn(switches, name) || switches[name] === isOn) continue;
    if (isOn && sample > from) yield { from, to: sample };
    [from, isOn] = [Math.max(range.from, sample), switches[name]];
  }
  if (isOn) yield { from, to: range.to };
}

/** Whether each interferer is switched on at a sample. */
export function switchesAt(
  entries: readonly InterfererSettings[],
  sample: number,
  cues: readonly FaultCue[],
): Record<string, boolean> {
  const isOn = (name: string, index: number): boolean =>
    !switchedOn(name, entries[index].on ?? true, { from: sample, to: sample + 1 }, cues).next().done;
  return Object.fromEntries(interfererNames(entries).map((name, index) => [name, isOn(name, index)]));
}

/** When it sends: in its bursts, while it is switched on. Random bursts lie on a grid of their length, as LTE's do. */
export function sending(
  { on = true, bursts }: InterfererSettings,
  name: string,
  { seed, sampleRate }: FaultRun,
): (range: Stretch, cues: readonly FaultCue[]) => Iterable<Stretch> {
  if (!bursts) return (range, cues) => switchedOn(name, on, range, cues);
  const [first, samples] = [bursts.at ?? 0, bursts.length].map((seconds) => Math.round(seconds * sampleRate));
  const starts = bursts.every
    ? periodicStarts(first, bursts.every * sampleRate)
    : randomStarts(seed, `bursts ${name}`, {
        first,
        slotSamples: samples,
        meanSamples: bursts.meanInterval! * sampleRate,
      });
  return function* (range, cues) {
    for (const part of switchedOn(name, on, range, cues))
      yield* disjoint(reaching(starts, samples, part), part);
  };
}
