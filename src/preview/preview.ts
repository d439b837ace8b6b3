// A whole run as curves against time, in a fixed number of columns.
import { SILENT } from '../errors.js';
import { BUILT_IN_MODELS } from '../fading/models/index.js';
import { describeFaults } from '../faults/report.js';
import { createLinkEffects } from '../link/effects.js';
import { stationFaults } from '../link/station/faults.js';
import type { Scenario } from '../scenario/schema.js';
import { faultLanes, type Lane } from './fault-lanes.js';
import { LevelReader } from './levels.js';

/** The curves are read at about this many instants, at each row of measured weather, and as each spell ends. */
const GRID_POINTS = 4000;
/** Past this many in a run, only the first spells after each instant are read. */
const MAX_SPELL_ENDS = 250_000;
const SPELL_ENDS_PER_POINT = 20;

const QUANTITIES = ['gainDb', 'fadeDb', 'snrDb', 'elevationDeg', 'dopplerHz', 'offsetHz'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** The least and the greatest value in each column, so that nothing brief is lost. NaN where there is none. */
export interface Trace {
  low: number[];
  high: number[];
}

export interface Preview {
  scenario: Scenario;
  fromS: number;
  toS: number;
  /** Absent for a quantity that the scenario does not have. */
  traces: Partial<Record<Quantity, Trace>>;
  /** The state that fills most of each column. */
  columnStates: string[];
  /** Each state's share of the time. A ramp counts for the state that it leads to. */
  shares: Map<string, number>;
  lanes: Lane[];
  /** The faults in words, steady ones too. */
  faults: string[];
}

/** In order: the instants of one column at which the link is read. */
function instantsIn(from: number, to: number, count: number, rows: number[]): number[] {
  const grid = Array.from({ length: count }, (_, index) => Math.floor(from + ((to - from) * index) / count));
  return [...new Set([...grid, ...rows, to - 1])].sort((a, b) => a - b);
}

/** `from` is before `to`, and both are finite. */
export function previewOf(
  scenario: Scenario,
  from: number,
  to: number,
  width: number,
  models = BUILT_IN_MODELS,
): Preview {
  const { sampleRate, receiver = {}, weather } = scenario;
  const columns = Math.min(width, to - from);
  const edges = Array.from({ length: columns + 1 }, (_, index) =>
    Math.round(from + ((to - from) * index) / columns),
  );
  const link = createLinkEffects(scenario, SILENT);
  const reader = new LevelReader(scenario, models, link);
  const { frequencyOffsetHz = 0, frequencyDriftHzPerS = 0 } = receiver;
  const rows = (weather.measured?.timesS ?? []).map((timeS) => Math.round(timeS * sampleRate));
  const traces: Preview['traces'] = {};
  const shares = new Map<string, number>();
  let [spellEnds, row] = [0, 0];

  function note(column: number, values: Partial<Record<Quantity, number>>): void {
    for (const quantity of QUANTITIES) {
      const value = values[quantity]!;
      if (!Number.isFinite(value)) continue;
      const { low, high } = (traces[quantity] ??= {
        low: Array(columns).fill(NaN),
        high: Array(columns).fill(NaN),
      });
      if (!(low[column] <= value)) low[column] = value;
      if (!(high[column] >= value)) high[column] = value;
    }
  }

  function readColumn(column: number): string {
    const [first, end] = [edges[column], edges[column + 1]];
    const ownRows: number[] = [];
    for (; rows[row] < end; row++) if (rows[row] >= first) ownRows.push(rows[row]);
    const spent = new Map<string, number>();
    let since = first;
    const spend = (until: number): void => {
      spent.set(reader.state, (spent.get(reader.state) ?? 0) + until - since);
      since = until;
    };
    reader.moveTo(first);
    for (const sample of instantsIn(first, end, Math.ceil(GRID_POINTS / columns), ownRows)) {
      const timeS = sample / sampleRate;
      const most = Math.max(SPELL_ENDS_PER_POINT, MAX_SPELL_ENDS - spellEnds);
      for (let count = 0; reader.nextSample <= sample && count < most; count++, spellEnds++) {
        const next = reader.nextSample;
        note(column, reader.at(next - 1, timeS));
        spend(next);
        reader.moveTo(next);
      }
      if (reader.nextSample <= sample) since = sample;
      reader.moveTo(sample);
      const { elevationDeg, dopplerHz } = link?.geometry(timeS) ?? {};
      note(column, {
        ...reader.at(sample, timeS),
        elevationDeg,
        dopplerHz: link?.delayS && elevationDeg! >= 0 ? dopplerHz : NaN,
        offsetHz:
          frequencyOffsetHz || frequencyDriftHzPerS ? frequencyOffsetHz + frequencyDriftHzPerS * timeS : NaN,
      });
    }
    spend(end);
    // What was read stands for the whole column.
    const read = [...spent.values()].reduce((sum, samples) => sum + samples);
    for (const [state, samples] of spent) {
      shares.set(state, (shares.get(state) ?? 0) + ((samples / read) * (end - first)) / (to - from));
    }
    return [...spent].reduce((most, entry) => (entry[1] > most[1] ? entry : most))[0];
  }

  const columnStates = Array.from({ length: columns }, (_, column) => readColumn(column));
  const faults = [
    ...describeFaults(scenario).flatMap(({ label, lines }) => lines.map((line) => `${label}: ${line}`)),
    ...stationFaults(scenario).map(({ name, words }) => `${name}: ${words}`),
  ];
  const lanes = faultLanes(scenario, edges);
  return {
    scenario,
    fromS: from / sampleRate,
    toS: to / sampleRate,
    traces,
    columnStates,
    shares,
    lanes,
    faults,
  };
}
