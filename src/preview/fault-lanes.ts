// When each fault that comes and goes is at work.
import type { FaultCue } from '../faults/cues.js';
import type { FaultSpan } from '../faults/fault.js';
import { interfererNames } from '../faults/interferer-schema.js';
import { interferers } from '../faults/interferers.js';
import { faultsOf } from '../faults/list.js';
import type { Stretch } from '../faults/schedule.js';
import { stationSpans } from '../link/station/faults.js';
import type { Scenario } from '../scenario/schema.js';
import { Forecaster } from '../weather/forecast.js';

/** A fault with more than this many spans or cues in one column of the picture fills the rest of that column. */
const MAX_IN_COLUMN = 100;

export interface Lane {
  name: string;
  spans: { fromS: number; toS: number }[];
}

type Finder = (range: Stretch, cues: readonly FaultCue[]) => Iterable<FaultSpan>;

/** Each interferer is asked alone, so that a radar's pulses do not crowd out the others. */
function findersOf(scenario: Scenario): Finder[] {
  return faultsOf(scenario).flatMap(([fault, settings]): Finder[] => {
    if (fault !== (interferers as unknown))
      return [(range, cues) => fault.spans?.(settings, scenario, range, cues) ?? []];
    return interfererNames(scenario.interferers).map((name, index) => {
      const alone = scenario.interferers!.map((entry, at) =>
        at === index ? entry : { ...entry, on: false },
      );
      return (range, cues) => {
        const own = cues.flatMap(({ sample, interferers: switches = {} }) =>
          Object.hasOwn(switches, name) ? [{ sample, interferers: { [name]: switches[name] } }] : [],
        );
        return fault.spans!({ interferers: alone }, scenario, range, own);
      };
    });
  });
}

/** @param edges the first sample of each column, and then the end. */
export function faultLanes(scenario: Scenario, edges: readonly number[]): Lane[] {
  const { sampleRate, weather } = scenario;
  const lanes = new Map<string, Lane['spans']>();
  const joinS = (edges.at(-1)! - edges[0]) / edges.length / sampleRate / 2;
  const add = (name: string, fromS: number, toS: number): void => {
    if (!lanes.has(name)) lanes.set(name, []);
    const last = lanes.get(name)!.at(-1);
    if (last && fromS - last.toS < joinS) last.toS = Math.max(last.toS, toS);
    else lanes.get(name)!.push({ fromS, toS });
  };
  const [finders, forecaster] = [findersOf(scenario), new Forecaster(scenario)];
  const { loop = Infinity, timeline = [] } = weather;
  // A quick loop does in its first repeats all that it does in a column.
  const probeSamples = Math.ceil(Math.max(2, MAX_IN_COLUMN / (timeline.length || 1)) * loop * sampleRate);
  for (const [column, end] of edges.slice(1).entries()) {
    const range = { from: edges[column], to: Math.min(end, edges[column] + probeSamples) };
    const cues = forecaster.faultCues(range.from, range.to);
    for (const find of finders) {
      const seen = new Set<string>();
      let count = 0;
      for (const { name, from, to } of find(range, cues)) {
        add(name, Math.max(from, range.from) / sampleRate, Math.min(to, end) / sampleRate);
        seen.add(name);
        if (++count > MAX_IN_COLUMN) break;
      }
      if (count <= MAX_IN_COLUMN && (range.to === end || cues.length < 2)) continue;
      for (const name of seen) lanes.get(name)!.at(-1)!.toS = end / sampleRate;
    }
  }
  for (const span of stationSpans(scenario, edges[0] / sampleRate, edges.at(-1)! / sampleRate)) {
    add(span.name, span.fromS, span.toS);
  }
  return [...lanes].map(([name, spans]) => ({ name, spans }));
}
